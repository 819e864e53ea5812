package bms.transport.i2cdev;

import bms.api.device.Counters;
import bms.api.transport.SmBus;
import bms.api.transport.SmBusException;
import bms.api.transport.SmBusException.Kind;
import bms.api.transport.SoftSmBus;
import bms.transport.i2cdev.I2cdevKeys.Method;
import bms.transport.linux.sys.Errno;
import bms.transport.linux.sys.SystemException;

/**
 * Sends each transaction as the kernel's SMBus call where the adapter has it, and else as plain I2C
 * with the framing and PEC done here. A method that the adapter has refused becomes the second
 * choice.
 */
final class TransactionRouter implements SmBus {
  private interface Call<R> {
    R run() throws SystemException;
  }

  private interface Transaction<R> {
    R run() throws SmBusException;
  }

  private final I2cdevSettings busSettings;
  private final I2cdevIoctls ioctls;
  private final Counters<I2cdevCounter> counters;
  private final SmBus soft;

  /** The adapter's functions, as {@code CAN_*} bits, that have become the second choice. */
  private volatile int demoted;

  private boolean blocksWork;

  TransactionRouter(
      I2cdevSettings busSettings, I2cdevIoctls ioctls, Counters<I2cdevCounter> counters) {
    this.busSettings = busSettings;
    this.ioctls = ioctls;
    this.counters = counters;
    soft = new SoftSmBus(busSettings.name(), false, this::plain);
  }

  @Override
  public String name() {
    return busSettings.name();
  }

  I2cdevIoctls ioctls() {
    return ioctls;
  }

  /** Says by which method words and blocks are read. Safe on any thread. */
  String ways() {
    return "words by "
        + way(I2cdevAbi.CAN_READ_WORD)
        + ", blocks by "
        + way(I2cdevAbi.CAN_READ_BLOCK);
  }

  private String way(int function) {
    if (offers(function, true) && !isDemoted(function)) {
      return "SMBus calls";
    } else if (hasPlainI2c() || ioctls.can(I2cdevAbi.CAN_READ_BYTES)) {
      return "plain I2C";
    }
    return offers(function, false) ? "SMBus calls without PEC" : "no means";
  }

  @Override
  public int readWord(int address, int command, boolean pec) throws SmBusException {
    return route(
        I2cdevAbi.CAN_READ_WORD,
        pec,
        () -> ioctls.readWord(command, pec),
        () -> soft.readWord(address, command, pec));
  }

  @Override
  public void writeWord(int address, int command, int word, boolean pec) throws SmBusException {
    if (word >>> Short.SIZE != 0) {
      throw new IllegalArgumentException(word + " is no word");
    }
    route(
        I2cdevAbi.CAN_WRITE_WORD,
        pec,
        () -> {
          ioctls.writeWord(command, word, pec);
          return word;
        },
        () -> {
          soft.writeWord(address, command, word, pec);
          return word;
        });
  }

  @Override
  public void writeBlock(int address, int command, byte[] bytes, boolean pec)
      throws SmBusException {
    if (bytes.length > LONGEST_BLOCK) {
      throw new IllegalArgumentException(bytes.length + " bytes are too many for a block");
    }
    route(
        I2cdevAbi.CAN_WRITE_BLOCK,
        pec,
        () -> {
          ioctls.writeBlock(command, bytes, pec);
          return bytes;
        },
        () -> {
          soft.writeBlock(address, command, bytes, pec);
          return bytes;
        });
  }

  /**
   * Some adapters time out on every block, and a battery may do so to refuse one: a plain read
   * tells which it is. The kernel also refuses an empty block, which a plain read takes.
   */
  @Override
  public byte[] readBlock(int address, int command, boolean pec) throws SmBusException {
    boolean byKernel =
        offers(I2cdevAbi.CAN_READ_BLOCK, pec) && !isDemoted(I2cdevAbi.CAN_READ_BLOCK);
    Transaction<byte[]> plainly = () -> soft.readBlock(address, command, pec);
    try {
      byte[] block =
          route(I2cdevAbi.CAN_READ_BLOCK, pec, () -> ioctls.readBlock(command, pec), plainly);
      blocksWork |= byKernel;
      return block;
    } catch (SmBusException e) {
      boolean suspect = !blocksWork && (e.kind() == Kind.TIMEOUT || I2cErrors.is(Errno.EIO, e));
      if (!byKernel
          || busSettings.method() != Method.AUTO
          || !(suspect || e.kind() == Kind.BAD_COUNT)) {
        throw e;
      }
      try {
        byte[] block = plainly.run();
        if (suspect) {
          demote(I2cdevAbi.CAN_READ_BLOCK);
        }
        return block;
      } catch (SmBusException second) {
        throw isRefusal(second) ? e : second;
      }
    }
  }

  private <R> R route(int function, boolean pec, Call<R> call, Transaction<R> plainly)
      throws SmBusException {
    if (offers(function, pec)) {
      return either(function, () -> counted(I2cdevCounter.SMBUS_CALLS, call), plainly);
    }
    try {
      return plainly.run();
    } catch (SmBusException e) {
      // An adapter that lacks only PEC must let a driver find that out, and go on without.
      boolean reads = function == I2cdevAbi.CAN_READ_WORD || function == I2cdevAbi.CAN_READ_BLOCK;
      throw reads && isRefusal(e) && offers(function, false)
          ? new SmBusException(Kind.BAD_PEC, String.valueOf(e.getMessage()))
          : e;
    }
  }

  /** An adapter may refuse only some lengths or one direction, so neither way is ever dropped. */
  private <R> R either(int function, Transaction<R> usual, Transaction<R> other)
      throws SmBusException {
    boolean swapped = isDemoted(function);
    try {
      return (swapped ? other : usual).run();
    } catch (SmBusException e) {
      if (!isRefusal(e)) {
        throw e;
      }
    }
    demote(function);
    return (swapped ? usual : other).run();
  }

  /** Only EOPNOTSUPP promises that nothing was sent, so that a write is not made twice. */
  private static boolean isRefusal(SmBusException failure) {
    return I2cErrors.is(Errno.EOPNOTSUPP, failure);
  }

  private byte[] plain(int address, byte[] sent, int receive) throws SmBusException {
    return hasPlainI2c()
        ? either(
            I2cdevAbi.CAN_I2C,
            () ->
                counted(I2cdevCounter.I2C_TRANSFERS, () -> ioctls.transfer(address, sent, receive)),
            () -> raw(sent, receive))
        : raw(sent, receive);
  }

  /** An adapter that knows only SMBus can often still move up to 32 raw bytes after a command. */
  private byte[] raw(byte[] sent, int receive) throws SmBusException {
    if (receive > 0 && receive <= LONGEST_BLOCK && ioctls.can(I2cdevAbi.CAN_READ_BYTES)) {
      return counted(I2cdevCounter.I2C_TRANSFERS, () -> ioctls.readBytes(sent[0], receive));
    } else if (receive == 0
        && sent.length <= 1 + LONGEST_BLOCK
        && ioctls.can(I2cdevAbi.CAN_WRITE_BYTES)) {
      return counted(
          I2cdevCounter.I2C_TRANSFERS,
          () -> {
            ioctls.writeBytes(sent);
            return new byte[0];
          });
    }
    throw I2cErrors.refusal(
        "it has "
            + ioctls.abilities()
            + (busSettings.method() == Method.AUTO ? "" : "; try method = auto"));
  }

  private <R> R counted(I2cdevCounter count, Call<R> call) throws SmBusException {
    counters.add(count);
    try {
      return call.run();
    } catch (SystemException e) {
      throw I2cErrors.of(e);
    }
  }

  /** Checks for PEC here, since Linux accepts the PEC ioctl even for an adapter that ignores it. */
  private boolean offers(int function, boolean pec) {
    return busSettings.method() != Method.I2C
        && ioctls.can(function)
        && (!pec || ioctls.can(I2cdevAbi.CAN_PEC));
  }

  private boolean hasPlainI2c() {
    return busSettings.method() != Method.SMBUS && ioctls.can(I2cdevAbi.CAN_I2C);
  }

  private boolean isDemoted(int function) {
    return (demoted & function) != 0;
  }

  private synchronized void demote(int function) {
    if (!isDemoted(function)) {
      demoted |= function;
      counters.add(I2cdevCounter.FALLBACKS);
    }
  }
}
