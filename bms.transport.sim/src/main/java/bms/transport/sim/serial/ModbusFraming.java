package bms.transport.sim.serial;

import java.util.BitSet;
import java.util.Map;
import java.util.Optional;

/** Modbus RTU as a JK-PB speaks it: its register addresses count bytes. */
enum ModbusFraming implements Framing {
  MODBUS;

  private static final int READ = 0x03;
  private static final int WRITE = 0x10;
  private static final int LAST_ADDRESS = 247;
  private static final int MOST_REGISTERS = 125;

  /** The length of a read request, and of the acknowledgement of a write. */
  private static final int SHORT_FRAME = 8;

  /** Before a read's data stand the address, the function and the count. */
  private static final int DATA = 3;

  @Override
  public Optional<Request> parse(byte[] request) {
    return request.length >= SHORT_FRAME && (request[1] == READ || request[1] == WRITE)
        ? Optional.of(new Request(request[0] & 0xFF, HEX.formatHex(request, 1, request.length - 2)))
        : Optional.empty();
  }

  @Override
  public boolean isSound(byte[] frame) {
    return crc(frame, 0, frame.length) == 0;
  }

  @Override
  public boolean hasAddress(int address) {
    return address >= 1 && address <= LAST_ADDRESS;
  }

  /** The acknowledgement of a write may follow a block of data that bears no address. */
  @Override
  public byte[] readdress(byte[] reply, String command, int address) {
    int from = HEX.parseHex(command)[0] == WRITE ? Math.max(0, reply.length - SHORT_FRAME) : 0;
    int end = reply.length - 2;
    byte[] moved = reply.clone();
    if (end > from) {
      moved[from] = (byte) address;
      addCrc(moved, crc(reply, from, end) ^ crc(moved, from, end));
    }
    return moved;
  }

  /**
   * Puts the reply to a read together from those to other reads.
   *
   * @param recorded replies by their commands
   * @return empty unless sound replies hold every byte that is asked for
   */
  Optional<byte[]> assemble(Request request, Map<String, byte[]> recorded) {
    byte[] asked = HEX.parseHex(request.command());
    int count = 2 * Framing.word(asked, 3);
    if (asked[0] != READ || count == 0 || count > 2 * MOST_REGISTERS) {
      return Optional.empty();
    }
    byte[] reply = new byte[DATA + count + 2];
    BitSet covered = new BitSet();
    recorded.forEach(
        (command, frame) -> {
          byte[] read = HEX.parseHex(command);
          int length = 2 * Framing.word(read, 3);
          if (read[0] == READ && frame.length == DATA + length + 2 && isSound(frame)) {
            int shift = Framing.word(read, 1) - Framing.word(asked, 1);
            for (int at = Math.max(0, shift); at < Math.min(count, shift + length); at++) {
              reply[DATA + at] = frame[DATA + at - shift];
              covered.set(at);
            }
          }
        });
    reply[0] = (byte) request.address();
    reply[1] = READ;
    reply[2] = (byte) count;
    addCrc(reply, crc(reply, 0, DATA + count));
    return covered.cardinality() == count ? Optional.of(reply) : Optional.empty();
  }

  /** XORs a CRC into the frame's last two bytes, the low byte first. */
  private static void addCrc(byte[] frame, int crc) {
    frame[frame.length - 2] ^= (byte) crc;
    frame[frame.length - 1] ^= (byte) (crc >> 8);
  }

  private static int crc(byte[] bytes, int from, int to) {
    int crc = 0xFFFF;
    for (int i = from; i < to; i++) {
      crc ^= bytes[i] & 0xFF;
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        crc = (crc >> 1) ^ ((crc & 1) == 0 ? 0 : 0xA001);
      }
    }
    return crc;
  }
}
