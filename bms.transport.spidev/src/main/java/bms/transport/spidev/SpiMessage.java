package bms.transport.spidev;

import bms.transport.linux.sys.Block;
import bms.transport.linux.sys.Descriptor;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.SystemException;
import java.util.Arrays;
import java.util.List;

/** The memory of one {@code SPI_IOC_MESSAGE}, used again for each. */
final class SpiMessage {
  /** The kernel rounds each transfer up to its DMA alignment, which is at most this, on arm64. */
  private static final int ALIGNMENT = 128;

  private final Block transfers;

  /**
   * Holds both the frames and the replies: the kernel copies the frames in before it writes
   * replies.
   */
  private final Block data;

  /** The frames cross into native memory and back in one copy each way. */
  private final byte[] staged;

  private int[] describedLengths = {};
  private int describedHertz;

  SpiMessage(Kernel kernel, int bytes) {
    transfers = kernel.allocate(SpidevAbi.MOST_TRANSFERS * SpidevAbi.TRANSFER_BYTES);
    data = kernel.allocate(bytes);
    staged = new byte[bytes];
  }

  int capacity() {
    return data.bytes().capacity();
  }

  /** How many of the first frames fit a kernel buffer of this size. The first is always tried. */
  static int fitting(List<byte[]> frames, int bufferBytes) {
    int count = 0;
    int used = 0;
    for (byte[] frame : frames) {
      used += (frame.length + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
      if (used > bufferBytes || count == SpidevAbi.MOST_TRANSFERS) {
        break;
      }
      count++;
    }
    return Math.max(1, count);
  }

  /** Adds the replies, and returns how many bytes the kernel left unsent. */
  int exchange(Descriptor device, List<byte[]> frames, int hertz, List<byte[]> replies)
      throws SystemException {
    int total = 0;
    boolean same = hertz == describedHertz && frames.size() == describedLengths.length;
    for (int i = 0; i < frames.size(); i++) {
      byte[] frame = frames.get(i);
      same = same && frame.length == describedLengths[i];
      System.arraycopy(frame, 0, staged, total, frame.length);
      total += frame.length;
    }
    if (!same) {
      describe(frames, hertz);
    }
    data.bytes().put(0, staged, 0, total);
    int sent = device.ioctl(SpidevAbi.message(frames.size()), transfers);
    data.bytes().get(0, staged, 0, total);
    int from = 0;
    for (int length : describedLengths) {
      replies.add(Arrays.copyOfRange(staged, from, from + length));
      from += length;
    }
    return total - sent;
  }

  /**
   * The kernel only reads the descriptions, so they hold for as long as the frames keep their
   * shape.
   */
  private void describe(List<byte[]> frames, int hertz) {
    describedHertz = hertz;
    describedLengths = new int[frames.size()];
    long address = data.address();
    for (int i = 0; i < frames.size(); i++) {
      int at = i * SpidevAbi.TRANSFER_BYTES;
      describedLengths[i] = frames.get(i).length;
      // On the last transfer, cs_change would mean the opposite: to keep the chip selected.
      transfers
          .bytes()
          .putLong(at + SpidevAbi.TX_BUFFER, address)
          .putLong(at + SpidevAbi.RX_BUFFER, address)
          .putInt(at + SpidevAbi.LENGTH, describedLengths[i])
          .putInt(at + SpidevAbi.SPEED, hertz)
          .put(at + SpidevAbi.BITS_PER_WORD, (byte) Byte.SIZE)
          .put(at + SpidevAbi.CS_CHANGE, (byte) (i + 1 < frames.size() ? 1 : 0));
      address += describedLengths[i];
    }
  }
}
