package bms.transport.sim.avr453.firmware;

import static bms.transport.sim.avr453.firmware.Memory.PAGE_BYTES;

import bms.transport.sim.avr453.config.BootLoaderLayout;
import bms.transport.sim.smbus.Breach.Rule;
import bms.transport.sim.world.StateArchive;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** The boot loader's buffer, and the commands that move bytes in and out of it (table 5-4). */
final class FlashProgrammer {
  static final int SUCCESS = 0;
  static final int BUSY = 1;
  static final int BAD_PARAMETER = 2;
  static final int CRC_ERROR = 3;
  static final int VERIFY_FAILED = 0xFF;

  private static final int HEADER_BYTES = 6;
  private static final long PAGE_NANOS = 4_500_000;
  private static final long EEPROM_BYTE_NANOS = 4_000_000;

  /** One command: the bytes of a block after its count, and a callback that records breaches. */
  record Order(long nanos, List<Integer> bytes, BiConsumer<Rule, String> blame) {
    int letter() {
      return bytes.get(0);
    }

    int offset() {
      return bytes.get(2);
    }

    int size() {
      return bytes.get(5);
    }

    int refuse(Rule rule, String sentence) {
      blame.accept(rule, sentence);
      return BAD_PARAMETER;
    }
  }

  private final BootLoaderLayout layout;
  private final Memory memory;
  private final byte[] buffer = new byte[PAGE_BYTES];
  private int chainOffset;
  private int chainLeft;
  private long doneNanos;

  /** The EEPROM bytes still to be written end just before this address. */
  private int eepromEnd;

  private int eepromLeft;
  private int bufferEnd;
  private boolean erasing;

  /** From an erase until the next Write enables it again (ATmega406 datasheet, 27.3.1). */
  private boolean applicationUnreadable;

  FlashProgrammer(BootLoaderLayout layout, Memory memory) {
    this.layout = layout;
    this.memory = memory;
  }

  boolean isBusy(long nanos) {
    return nanos < doneNanos;
  }

  /** Whether the next block is taken as data of an Insert, whatever it holds. */
  boolean isChaining() {
    return chainLeft > 0;
  }

  void advanceTo(long nanos) {
    while (eepromLeft > 0 && nanos >= doneNanos - (eepromLeft - 1) * EEPROM_BYTE_NANOS) {
      memory.eeprom[eepromEnd - eepromLeft] =
          erasing ? Memory.ERASED : buffer[(bufferEnd - eepromLeft) % PAGE_BYTES];
      eepromLeft--;
    }
  }

  /** Carries out I, E, W, P or V, or takes chained data, and returns the status. */
  int run(Order order) {
    List<Integer> bytes = order.bytes();
    if (isChaining()) {
      return append(bytes);
    }
    boolean flash = order.letter() != 'I' && bytes.size() > 1 && bytes.get(1) == 'F';
    if (bytes.size() < (flash ? HEADER_BYTES - 1 : HEADER_BYTES)) {
      return order.refuse(Rule.LENGTH, "the command lacks fields (table 5-4)");
    } else if (order.letter() == 'I') {
      return insert(order);
    }
    int address = layout.address(bytes.get(3), bytes.get(4));
    if (flash) {
      return flash(order, address);
    }
    return bytes.get(1) == layout.eepromLetter ? eeprom(order, address) : BAD_PARAMETER;
  }

  void keep(StateArchive archive) {
    archive.keep("buffer", buffer);
    chainOffset = archive.keep("chainOffset", chainOffset);
    chainLeft = archive.keep("chainLeft", chainLeft);
    doneNanos = archive.keep("doneNanos", doneNanos);
    eepromEnd = archive.keep("eepromEnd", eepromEnd);
    eepromLeft = archive.keep("eepromLeft", eepromLeft);
    bufferEnd = archive.keep("bufferEnd", bufferEnd);
    erasing = archive.keep("erasing", erasing);
    if (!archive.lacks("applicationUnreadable")) {
      applicationUnreadable = archive.keep("applicationUnreadable", applicationUnreadable);
    }
  }

  private int insert(Order order) {
    List<Integer> data = order.bytes().subList(HEADER_BYTES, order.bytes().size());
    int expected = Math.min(order.size(), layout.firstInsertBytes);
    if (order.size() == 0 || order.offset() + order.size() > PAGE_BYTES) {
      return order.refuse(Rule.OUT_OF_RANGE, "the Insert does not fit the buffer");
    } else if (data.size() != expected) {
      return order.refuse(Rule.LENGTH, "this Insert must carry " + expected + " bytes");
    }
    chainOffset = order.offset();
    chainLeft = order.size();
    return append(data);
  }

  private int append(List<Integer> data) {
    if (data.size() > chainLeft) {
      chainLeft = 0;
      return BAD_PARAMETER;
    }
    for (int each : data) {
      buffer[chainOffset++] = (byte) each;
    }
    chainLeft -= data.size();
    return SUCCESS;
  }

  private int flash(Order order, int address) {
    if (order.letter() == 'E' || order.letter() == 'W') {
      return burn(order, address - address % PAGE_BYTES);
    } else if (address + PAGE_BYTES > Memory.FLASH_BYTES) {
      return BAD_PARAMETER;
    } else if (order.letter() == 'V') {
      return Arrays.equals(readPage(address), buffer) ? SUCCESS : VERIFY_FAILED;
    } else if (address % PAGE_BYTES != 0) {
      return BAD_PARAMETER;
    }
    System.arraycopy(readPage(address), 0, buffer, 0, PAGE_BYTES);
    return SUCCESS;
  }

  /** The datasheet promises nothing of unreadable flash, so here every bit of it reads wrong. */
  private byte[] readPage(int address) {
    byte[] page = Arrays.copyOfRange(memory.flash, address, address + PAGE_BYTES);
    for (int i = 0; applicationUnreadable && i < PAGE_BYTES; i++) {
      page[i] = address + i < Memory.BOOT_SECTION ? (byte) ~page[i] : page[i];
    }
    return page;
  }

  private int burn(Order order, int page) {
    String place = "page 0x%04X".formatted(page);
    if (page >= Memory.FLASH_BYTES) {
      return order.refuse(Rule.OUT_OF_RANGE, place + " lies beyond the flash");
    } else if (page >= Memory.BOOT_SECTION) {
      order.blame().accept(Rule.BOOT_SECTION, place + " belongs to the boot loader");
    }
    applicationUnreadable = order.letter() == 'E';
    if (order.letter() == 'E') {
      Arrays.fill(memory.flash, page, page + PAGE_BYTES, Memory.ERASED);
    } else {
      // A host that missed the acknowledge may rightly send the same Write again.
      if (!memory.isErased(page, PAGE_BYTES) && !holdsBuffer(page) && !isBufferBlank()) {
        order.blame().accept(Rule.UNERASED_FLASH, place + " is written without an erase");
      }
      for (int i = 0; i < PAGE_BYTES; i++) {
        memory.flash[page + i] &= buffer[i];
      }
    }
    doneNanos = order.nanos() + PAGE_NANOS;
    return SUCCESS;
  }

  private boolean isBufferBlank() {
    return IntStream.range(0, PAGE_BYTES).allMatch(i -> buffer[i] == Memory.ERASED);
  }

  private boolean holdsBuffer(int address) {
    return Arrays.equals(memory.flash, address, address + PAGE_BYTES, buffer, 0, PAGE_BYTES);
  }

  private int eeprom(Order order, int address) {
    boolean erase = order.letter() == 'E';
    int size = order.size() == 0 ? 256 : order.size();
    if (address + size > Memory.EEPROM_BYTES
        || (!erase && order.offset() + order.size() > PAGE_BYTES)) {
      return order.refuse(Rule.OUT_OF_RANGE, "the bytes do not fit the EEPROM or the buffer");
    } else if (size > PAGE_BYTES) {
      order.blame().accept(Rule.OUT_OF_RANGE, "the size is not from 1 to 128");
    }
    if (erase || order.letter() == 'W') {
      erasing = erase;
      eepromEnd = address + size;
      bufferEnd = order.offset() + size;
      eepromLeft = size;
      doneNanos = order.nanos() + size * EEPROM_BYTE_NANOS;
      return SUCCESS;
    }
    for (int i = 0; i < size; i++) {
      int index = (order.offset() + i) % PAGE_BYTES;
      if (order.letter() == 'P') {
        buffer[index] = memory.eeprom[address + i];
      } else if (buffer[index] != memory.eeprom[address + i]) {
        return VERIFY_FAILED;
      }
    }
    return SUCCESS;
  }
}
