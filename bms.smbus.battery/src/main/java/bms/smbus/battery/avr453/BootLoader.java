package bms.smbus.battery.avr453;

import bms.api.FailureException;
import bms.api.Words;
import bms.api.transport.SmBusException;
import bms.api.transport.SmBusException.Kind;
import bms.smbus.battery.protocol.SbsCommand;
import bms.smbus.battery.protocol.SmBusPort;
import bms.smbus.battery.protocol.ValueText;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** The boot loader's commands (AVR453, section 5.10). They go without PEC, which it mishandles. */
final class BootLoader {
  /** SMBus gives a battery half a second to start. */
  static final long START_NANOS = 500_000_000;

  private static final int HEADER = 6;
  private static final int LONGEST_PACKET = 32;

  /** What both layouts take in an Insert that is not chained. */
  private static final int SHORT_INSERT = 24;

  private static final long POLL_NANOS = 2_000_000;

  /** Writing 128 bytes of EEPROM takes about 1.1 s. */
  private static final long PATIENCE_NANOS = 2_000_000_000;

  /** The two layouts of a command frame. Atmel's firmware and its application note disagree. */
  enum Layout {
    /** Atmel's firmware, which sends an address with its low byte first. */
    FIRMWARE('E', 26),
    /** The application note, which sends the high byte first. */
    NOTE('N', 24);
    private final char eeprom;
    private final int firstInsert;

    Layout(char eeprom, int firstInsert) {
      this.eeprom = eeprom;
      this.firstInsert = firstInsert;
    }
  }

  enum Status {
    SUCCESS(0),
    BUSY(1),
    BAD_PARAMETER(2),
    CRC_ERROR(3),
    DIFFERENT(0xFF);

    private final int code;

    Status(int code) {
      this.code = code;
    }

    static Optional<Status> of(int code) {
      return Stream.of(values()).filter(status -> status.code == code).findFirst();
    }
  }

  private final SmBusPort port;
  private Layout layout = Layout.FIRMWARE;

  /** What the buffer is known to hold, which spares loading it for each blank page. */
  private byte[] buffer = {};

  BootLoader(SmBusPort port) {
    this.port = port;
  }

  SmBusPort port() {
    return port;
  }

  /**
   * Returns false if the application restarted instead, as Atmel's stock firmware does. Each such
   * restart zeroes the gauge and opens the FETs. So the request is repeated only if it failed on
   * the bus and the gauge still holds a charge: a failure alone proves nothing, since the
   * application may jump away before it has finished the transaction.
   */
  boolean activate() throws SmBusException, FailureException {
    for (int i = 0; i < SmBusPort.TRIES; i++) {
      boolean acknowledged = sendAtAnyRate(new byte[] {'A'});
      port.clock().pause(START_NANOS);
      if (Avr453Guards.isInBootLoader(port)) {
        return true;
      } else if (!Avr453Guards.runsAnApplication(port)) {
        break;
      } else if (acknowledged
          || Avr453Guards.word(port, SbsCommand.REMAINING.command).orElse(0) == 0) {
        return false;
      }
    }
    throw new FailureException("the battery does not enter its boot loader");
  }

  /**
   * Ends a chained Insert that an interruption left open, which would take our commands for data.
   * Each packet is one byte of such data, or else an Activate, which has no effect here.
   */
  void resynchronize() throws SmBusException {
    buffer = new byte[0];
    await();
    for (int i = SHORT_INSERT; i < FirmwareImage.PAGE; i++) {
      port.retrying(() -> send(new byte[] {'A'}));
    }
  }

  /**
   * Finds the byte order with the command Patch, which changes no memory, and refuses an address
   * that does not start a page. The bytes 80 01 start a page only if the low byte is first, and 01
   * 80 only if it is last.
   */
  void findLayout() throws SmBusException, FailureException {
    layout = Layout.FIRMWARE;
    Status low = command('P', 'F', 0x0180, FirmwareImage.PAGE);
    Status high = command('P', 'F', 0x8001, FirmwareImage.PAGE);
    buffer = new byte[0];
    if (low == Status.BAD_PARAMETER && high == Status.SUCCESS) {
      layout = Layout.NOTE;
    } else if (low != Status.SUCCESS || high != Status.BAD_PARAMETER) {
      throw new FailureException(
          "the boot loader follows neither known frame layout, so nothing was erased");
    }
  }

  void erasePage(int address) throws SmBusException {
    require(command('E', 'F', address, FirmwareImage.PAGE));
  }

  /**
   * After an erase the application's flash cannot be read until it is enabled again (ATmega406
   * datasheet, 27.3.1), which Atmel's boot loader does only in a Write. A blank one changes no bit.
   */
  void enableReading(int address) throws SmBusException {
    writePage(address, FirmwareImage.blank(FirmwareImage.PAGE));
  }

  /** The page must have been erased. */
  void writePage(int address, byte[] bytes) throws SmBusException {
    insertChained(bytes);
    require(command('W', 'F', address, FirmwareImage.PAGE));
  }

  void writeEeprom(int address, byte[] bytes) throws SmBusException {
    insertChained(bytes);
    require(command('W', layout.eeprom, address, bytes.length));
  }

  boolean pageHolds(int address, byte[] bytes) throws SmBusException {
    return holds('F', address, bytes);
  }

  boolean eepromHolds(int address, byte[] bytes) throws SmBusException {
    return holds(layout.eeprom, address, bytes);
  }

  void exit() throws SmBusException {
    sendAtAnyRate(header('X', 'F', 0, 0, 0, 0).array());
  }

  /**
   * Verify compares with the buffer, so the buffer is loaded anew, and in the other way than for
   * the write: a fault in one way of loading cannot hide itself.
   */
  private boolean holds(char memory, int address, byte[] bytes) throws SmBusException {
    if (!Arrays.equals(buffer, bytes)) {
      buffer = new byte[0];
      for (int offset = 0; offset < bytes.length; offset += SHORT_INSERT) {
        int size = Math.min(SHORT_INSERT, bytes.length - offset);
        send(header('I', 'F', offset, 0, size, size).put(bytes, offset, size).array());
        require(await());
      }
    }
    Status status = command('V', memory, address, bytes.length);
    buffer = status == Status.SUCCESS ? bytes : new byte[0];
    if (status != Status.DIFFERENT) {
      require(status);
    }
    return status == Status.SUCCESS;
  }

  private void insertChained(byte[] bytes) throws SmBusException {
    buffer = new byte[0];
    int first = Math.min(layout.firstInsert, bytes.length);
    send(header('I', 'F', 0, 0, bytes.length, first).put(bytes, 0, first).array());
    for (int offset = first; offset < bytes.length; offset += LONGEST_PACKET) {
      send(Arrays.copyOfRange(bytes, offset, Math.min(bytes.length, offset + LONGEST_PACKET)));
    }
    require(await());
  }

  private Status command(char letter, char memory, int address, int size) throws SmBusException {
    send(header(letter, memory, 0, address, size, 0).array());
    return await();
  }

  private ByteBuffer header(char letter, char memory, int offset, int address, int size, int data) {
    short ordered = layout == Layout.NOTE ? (short) address : Short.reverseBytes((short) address);
    ByteBuffer frame = ByteBuffer.allocate(HEADER + data);
    return frame
        .put((byte) letter)
        .put((byte) memory)
        .put((byte) offset)
        .putShort(ordered)
        .put((byte) size);
  }

  private byte[] send(byte[] packet) throws SmBusException {
    port.writeBlock(Avr453Guards.BOOT_COMMAND, "to the boot loader", packet);
    return packet;
  }

  /** Returns whether it was acknowledged. */
  private boolean sendAtAnyRate(byte[] packet) throws SmBusException {
    try {
      send(packet);
      return true;
    } catch (SmBusException e) {
      if (e.kind() == Kind.UNAVAILABLE) {
        throw e;
      }
      return false;
    }
  }

  /** A word read fetches count and status on any adapter, and never a byte that looks like PEC. */
  private Status await() throws SmBusException {
    long deadline = port.clock().nanos() + PATIENCE_NANOS;
    while (true) {
      Status status = port.retrying(this::status);
      if (status != Status.BUSY) {
        return status;
      } else if (port.clock().nanos() - deadline > 0) {
        throw new SmBusException(Kind.UNAVAILABLE, "the boot loader stays busy");
      }
      port.clock().pause(POLL_NANOS);
    }
  }

  private Status status() throws SmBusException {
    int word = port.readWord(Avr453Guards.BOOT_COMMAND, "the boot loader's status", false);
    return Status.of(word >> 8)
        .filter(any -> (word & 0xFF) == 1)
        .orElseThrow(
            () ->
                new SmBusException(
                    Kind.DISTURBED, ValueText.hex(word) + " is no status of the boot loader"));
  }

  private static void require(Status status) throws SmBusException {
    if (status != Status.SUCCESS) {
      throw new SmBusException(Kind.DISTURBED, "the boot loader answers " + Words.of(status));
    }
  }
}
