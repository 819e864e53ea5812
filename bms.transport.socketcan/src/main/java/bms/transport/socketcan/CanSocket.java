package bms.transport.socketcan;

import bms.api.transport.CanFrame;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Block;
import bms.transport.linux.sys.Errno;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.Socket;
import bms.transport.linux.sys.SystemException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A raw socket on one interface. One thread may receive while another writes. */
final class CanSocket implements AutoCloseable {
  private static final int RECEIVE_BUFFER_BYTES = 8 << 20;

  private static final int CONTROL_BYTES = 64;
  private static final int ERROR_CLASSES =
      SocketcanAbi.ERROR_CONTROLLER
          | SocketcanAbi.ERROR_ACKNOWLEDGE
          | SocketcanAbi.ERROR_BUS_OFF
          | SocketcanAbi.ERROR_RESTARTED;

  /** What the socket hands over. */
  enum Kind {
    NOTHING,
    DATA,
    /** A frame of this socket, which the driver has sent. */
    ECHO,
    REMOTE_REQUEST,
    ERROR
  }

  private final Socket socket;
  private final int index;
  private final int wordBytes;
  private final Block outgoing;
  private final Block incoming;
  private final Block vector;
  private final Block control;
  private final Block header;
  private int drops;

  private CanSocket(Kernel kernel, Socket socket, int index) {
    this.socket = socket;
    this.index = index;
    outgoing = kernel.allocate(SocketcanAbi.FRAME_BYTES);
    incoming = kernel.allocate(SocketcanAbi.FRAME_BYTES);
    wordBytes = incoming.wordBytes();
    vector = kernel.allocate(2 * wordBytes);
    control = kernel.allocate(CONTROL_BYTES);
    header = kernel.allocate(SocketcanAbi.HEADER_WORDS * wordBytes);
  }

  /** It takes every identifier, since an echo too must pass the kernel's filters. */
  static CanSocket open(Kernel kernel, int index) throws TransportException {
    Socket socket = kernel.socket(SocketcanAbi.AF_CAN, SocketcanAbi.SOCK_RAW, SocketcanAbi.CAN_RAW);
    try {
      enlargeBuffer(socket);
      socket.setOption(SocketcanAbi.SOL_SOCKET, SocketcanAbi.SO_TIMESTAMPNS, 1);
      socket.setOption(SocketcanAbi.SOL_CAN_RAW, SocketcanAbi.RAW_RECV_OWN_MSGS, 1);
      socket.setOption(SocketcanAbi.SOL_CAN_RAW, SocketcanAbi.RAW_ERR_FILTER, ERROR_CLASSES);
      socket.bind(
          ByteBuffer.allocate(SocketcanAbi.ADDRESS_BYTES)
              .order(ByteOrder.nativeOrder())
              .putShort(0, (short) SocketcanAbi.AF_CAN)
              .putInt(SocketcanAbi.ADDRESS_INDEX, index)
              .array());
      CanSocket opened = new CanSocket(kernel, socket, index);
      opened.linkBlocks();
      return opened;
    } catch (SystemException | RuntimeException e) {
      socket.close();
      throw e;
    }
  }

  /** Without CAP_NET_ADMIN, the kernel cuts the size down to {@code net.core.rmem_max}. */
  private static void enlargeBuffer(Socket socket) throws SystemException {
    try {
      socket.setOption(SocketcanAbi.SOL_SOCKET, SocketcanAbi.SO_RCVBUFFORCE, RECEIVE_BUFFER_BYTES);
    } catch (SystemException e) {
      socket.setOption(SocketcanAbi.SOL_SOCKET, SocketcanAbi.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
    }
  }

  private void linkBlocks() {
    vector.putWord(0, incoming.address());
    vector.putWord(wordBytes, SocketcanAbi.FRAME_BYTES);
    header.putWord(SocketcanAbi.HEADER_VECTOR * wordBytes, vector.address());
    header.putWord(SocketcanAbi.HEADER_VECTOR_COUNT * wordBytes, 1);
    header.putWord(SocketcanAbi.HEADER_CONTROL * wordBytes, control.address());
  }

  int index() {
    return index;
  }

  void write(CanFrame frame) throws SystemException {
    outgoing
        .bytes()
        .putInt(0, frame.id())
        .put(SocketcanAbi.FRAME_LENGTH, (byte) frame.length())
        .putLong(SocketcanAbi.FRAME_DATA, 0)
        .put(SocketcanAbi.FRAME_DATA, frame.data());
    socket.write(outgoing);
  }

  /** Whether the interface's queue has a frame of ours. One that the driver has does not count. */
  boolean hasQueuedFrame() throws SystemException {
    return memory(SocketcanAbi.MEMINFO_UNSENT_BYTES) != 0;
  }

  /** How many frames have found the receive buffer full since the last call. */
  long takeDrops() throws SystemException {
    int before = drops;
    drops = memory(SocketcanAbi.MEMINFO_DROPS);
    return Integer.toUnsignedLong(drops - before);
  }

  private int memory(int figure) throws SystemException {
    int[] figures = new int[figure + 1];
    socket.getOption(SocketcanAbi.SOL_SOCKET, SocketcanAbi.SO_MEMINFO, figures);
    return figures[figure];
  }

  /** Returns early if a frame or an error waits. */
  void await(int millis) throws SystemException {
    try {
      socket.poll(millis);
    } catch (SystemException e) {
      // The poll reports any pending error as ENODEV. The next receive gives the real error.
      if (e.errno() != Errno.ENODEV) {
        throw e;
      }
    }
  }

  /** Takes the next frame, which the methods below then describe. */
  Kind receive() throws SystemException {
    header.putWord(SocketcanAbi.HEADER_CONTROL_LENGTH * wordBytes, CONTROL_BYTES);
    if (!socket.receive(header)) {
      return Kind.NOTHING;
    } else if ((rawId() & SocketcanAbi.ERROR_FLAG) != 0) {
      return Kind.ERROR;
    } else if ((rawId() & SocketcanAbi.REMOTE_FLAG) != 0) {
      return Kind.REMOTE_REQUEST;
    }
    int flags = header.bytes().getInt(SocketcanAbi.HEADER_FLAGS * wordBytes);
    return (flags & SocketcanAbi.MSG_CONFIRM) == 0 ? Kind.DATA : Kind.ECHO;
  }

  /** The identifier with its flags. In an error frame it holds the error classes. */
  int rawId() {
    return incoming.bytes().getInt(0);
  }

  int controllerStatus() {
    return incoming.bytes().get(SocketcanAbi.FRAME_DATA + 1);
  }

  CanFrame frame() {
    int length = Byte.toUnsignedInt(incoming.bytes().get(SocketcanAbi.FRAME_LENGTH));
    byte[] data = new byte[Math.min(length, CanFrame.LONGEST)];
    incoming.bytes().get(SocketcanAbi.FRAME_DATA, data);
    boolean extended = (rawId() & CanFrame.EXTENDED) != 0;
    return new CanFrame(extended ? rawId() : rawId() & SocketcanAbi.STANDARD_MASK, data);
  }

  /** When the kernel got it, since 1970. Seconds of 32 bits are taken as unsigned, for 2038. */
  long wallNanos() {
    int data = SocketcanAbi.controlData(wordBytes);
    return control.word(data) * 1_000_000_000 + control.word(data + wordBytes);
  }

  @Override
  public void close() {
    socket.close();
  }
}
