package bms.transport.linux.libc;

import bms.transport.linux.sys.Block;
import bms.transport.linux.sys.Descriptor;
import bms.transport.linux.sys.Errno;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.Socket;
import bms.transport.linux.sys.SystemException;
import com.sun.jna.Native;
import java.lang.ref.Reference;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A file descriptor. Calls take the read lock and closing takes the write lock, so that no call can
 * reach the next file that gets the same number.
 */
final class LibcDescriptor implements Descriptor, Socket {
  private static final boolean WIDE = Native.POINTER_SIZE == Long.BYTES;

  private final int fd;
  private final Kernel kernel;
  private final ReadWriteLock closeLock = new ReentrantReadWriteLock();
  private @Nullable Block pollfd;
  private boolean closed;

  LibcDescriptor(int fd, Kernel kernel) {
    this.fd = fd;
    this.kernel = kernel;
    LibcBinding.retain();
  }

  private int call(IntSupplier function) throws SystemException {
    closeLock.readLock().lock();
    try {
      int result = closed ? -1 : function.getAsInt();
      if (result < 0) {
        throw new SystemException(closed ? Errno.EBADF.number() : Native.getLastError());
      }
      return result;
    } finally {
      closeLock.readLock().unlock();
    }
  }

  @Override
  public int ioctl(int request, Block argument) throws SystemException {
    try {
      return control(request, argument.address());
    } finally {
      Reference.reachabilityFence(argument);
    }
  }

  @Override
  public int ioctl(int request, int value) throws SystemException {
    return control(request, value);
  }

  private int control(int request, long argument) throws SystemException {
    return call(
        () ->
            WIDE
                ? Libc.ioctl(fd, Integer.toUnsignedLong(request), argument)
                : Libc.ioctl(fd, request, (int) argument));
  }

  @Override
  public void lock() throws SystemException {
    call(() -> Libc.flock(fd, Libc.LOCK_EX | Libc.LOCK_NB));
  }

  @Override
  public synchronized boolean poll(int timeoutMillis) throws SystemException {
    if (pollfd == null) {
      pollfd = kernel.allocate(Libc.POLLFD_BYTES);
      pollfd.bytes().putInt(0, fd).putShort(Libc.POLLFD_EVENTS, Libc.POLLIN);
    }
    long address = pollfd.address();
    try {
      if (call(
              () ->
                  WIDE
                      ? Libc.poll(address, 1L, timeoutMillis)
                      : Libc.poll((int) address, 1, timeoutMillis))
          == 0) {
        return false;
      }
    } catch (SystemException e) {
      if (e.errno() == Errno.EINTR) {
        return false;
      }
      throw e;
    }
    if ((pollfd.bytes().getShort(Libc.POLLFD_REVENTS) & Libc.POLLIN) == 0) {
      throw new SystemException(Errno.ENODEV.number());
    }
    return true;
  }

  @Override
  public int read(Block into) throws SystemException {
    int size = into.bytes().capacity();
    try {
      return call(
          () ->
              WIDE
                  ? (int) Libc.read(fd, into.address(), (long) size)
                  : Libc.read(fd, (int) into.address(), size));
    } finally {
      Reference.reachabilityFence(into);
    }
  }

  @Override
  public void bind(byte[] address) throws SystemException {
    call(() -> Libc.bind(fd, address, address.length));
  }

  @Override
  public void setOption(int level, int name, int value) throws SystemException {
    call(() -> Libc.setsockopt(fd, level, name, new int[] {value}, Integer.BYTES));
  }

  @Override
  public void getOption(int level, int name, int[] values) throws SystemException {
    call(() -> Libc.getsockopt(fd, level, name, values, new int[] {values.length * Integer.BYTES}));
  }

  @Override
  public void write(Block datagram) throws SystemException {
    int size = datagram.bytes().capacity();
    try {
      call(
          () ->
              WIDE
                  ? (int) Libc.write(fd, datagram.address(), (long) size)
                  : Libc.write(fd, (int) datagram.address(), size));
    } finally {
      Reference.reachabilityFence(datagram);
    }
  }

  @Override
  public boolean receive(Block header) throws SystemException {
    try {
      return call(() -> receiveCount(header.address())) == 1;
    } finally {
      Reference.reachabilityFence(header);
    }
  }

  /** An empty socket is too common to be worth an exception. */
  private int receiveCount(long header) {
    if ((WIDE ? Libc.recvmsg(fd, header, 0) : Libc.recvmsg(fd, (int) header, 0)) >= 0) {
      return 1;
    }
    return Native.getLastError() == Errno.EAGAIN.number() ? 0 : -1;
  }

  @Override
  public void close() {
    closeLock.writeLock().lock();
    try {
      if (!closed) {
        closed = true;
        Libc.close(fd);
        LibcBinding.release();
      }
    } finally {
      closeLock.writeLock().unlock();
    }
  }
}
