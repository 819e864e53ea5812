package bms.serial.battery.codec;

import bms.api.Flow;
import bms.api.serial.BatteryData;
import bms.api.serial.Query;
import bms.api.serial.Query.Need;
import bms.api.serial.SerialProtocol;
import bms.api.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;

/** JK's PB boards, in Modbus RTU. Their addresses count bytes, and not registers. */
@Component
public final class JkModbusProtocol implements SerialProtocol {
  private static final Traits TRAITS =
      new Traits(
          "JK battery on Modbus",
          Kind.BATTERY,
          List.of(115_200, 9600),
          IntStream.rangeClosed(1, 15).boxed().toList(),
          Clock.toNanos(0.05),
          Clock.toNanos(0.5),
          "Choose JK's Modbus protocol in its app, and an address other than 0.");

  private static final int READ = 0x03;
  private static final int WRITE = 0x10;
  private static final int EXCEPTION = 0x80;

  /**
   * A write to this address makes the board send its live values as a block, before the
   * acknowledgement.
   */
  private static final int SEND_BLOCK = 0x1620;

  private static final Bytes BLOCK_START = Bytes.of(0x55, 0xAA, 0xEB, 0x90, 0x02);
  private static final int BLOCK_BYTES = 300;

  @Override
  public String name() {
    return "jk-modbus";
  }

  @Override
  public Traits traits() {
    return TRAITS;
  }

  /**
   * The two replies must differ in length, since nothing else tells a late reply from the next one.
   */
  @Override
  public List<Query> queries(int address) {
    return List.of(
        read("1200 live values", address, JkMemory.LIVE, 97, Need.ESSENTIAL),
        read("106C cell count and enables", address, JkMemory.CELL_TOTAL, 6, Need.OPTIONAL));
  }

  /** The fallback is short reads, the only kind that recordings of real boards confirm. */
  @Override
  public List<Query> fallbackQueries(int address) {
    return List.of(
        read("1290 voltage", address, 0x1290, 5, Need.OPTIONAL),
        read("1200 cells 1 to 8", address, 0x1200, 8, Need.OPTIONAL),
        read("1210 cells 9 to 32 and their mask", address, 0x1210, 26, Need.OPTIONAL),
        read("128A MOSFET temperature", address, 0x128A, 1, Need.OPTIONAL),
        read("1298 current, temperatures and alarms", address, 0x1298, 6, Need.OPTIONAL),
        read("12A6 charge", address, 0x12A6, 4, Need.OPTIONAL),
        read("12AC capacity, wear and MOSFETs", address, 0x12AC, 11, Need.OPTIONAL));
  }

  private static Query read(String meaning, int address, int first, int registers, Need need) {
    Bytes request = withCrc(Bytes.of(address, READ).plusWord(first).plusWord(registers));
    return new Query(meaning, request.toArray(), 5 + 2 * registers, need);
  }

  @Override
  public Optional<Switching> switching() {
    return Optional.of(
        (address, mosfet, conducts, other) -> {
          int enable = mosfet == Flow.CHARGE ? JkMemory.CHARGE_ENABLE : JkMemory.DISCHARGE_ENABLE;
          Bytes head = Bytes.of(address, WRITE).plusWord(enable).plusWord(2);
          Bytes request = withCrc(head.plus(Bytes.of(4, 0, 0, 0, conducts ? 1 : 0)));
          return List.of(new Query("10 switch a MOSFET", request.toArray(), 8, Need.ESSENTIAL));
        });
  }

  @Override
  public OptionalInt addressOf(byte[] request) {
    return request(request).stream().mapToInt(it -> it.u8(0)).findAny();
  }

  private static Optional<Bytes> request(byte[] request) {
    return Optional.of(Bytes.copyOf(request))
        .filter(it -> it.length() >= 8 && (it.u8(1) == READ || it.u8(1) == WRITE));
  }

  @Override
  public Decoder decoder() {
    return new MemoryDecoder();
  }

  /** Keeps only settings and live values, since other addresses and blocks hold passwords. */
  @Override
  public byte[] publishable(byte[] request, byte[] heard) {
    int harmlessBytes =
        request(request)
            .filter(it -> it.u8(1) == READ && JkMemory.isPublic(it.u16(2), 2 * it.u16(4)))
            .map(it -> 2 * it.u16(4))
            .orElse(0);
    return Replies.rewrite(
        heard,
        bytes -> block(bytes).or(() -> delimited(bytes).filter(JkModbusProtocol::isSound)),
        frame ->
            frame.u8(1) == READ && frame.u8(2) != harmlessBytes
                ? withCrc(frame.slice(0, frame.length() - 2).zeroed(3, frame.u8(2)))
                : frame,
        false);
  }

  private static Bytes withCrc(Bytes bytes) {
    int crc = 0xFFFF;
    for (int i = 0; i < bytes.length(); i++) {
      crc ^= bytes.u8(i);
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
      }
    }
    return bytes.plus(Bytes.of(crc, crc >> 8));
  }

  private static boolean isSound(Bytes frame) {
    return frame.startsWith(withCrc(frame.slice(0, frame.length() - 2)));
  }

  /** The reply with which the bytes begin, be it sound or not. */
  private static Optional<Bytes> delimited(Bytes bytes) {
    int length =
        switch (bytes.length() < 5 ? 0 : bytes.u8(1)) {
          case READ -> 5 + bytes.u8(2);
          case WRITE -> 8;
          case READ | EXCEPTION, WRITE | EXCEPTION -> 5;
          default -> -1;
        };
    return bytes.has(0, length) ? Optional.of(bytes.slice(0, length)) : Optional.empty();
  }

  /** The sound block of live values with which the bytes begin. */
  private static Optional<Bytes> block(Bytes bytes) {
    return Optional.of(bytes)
        .filter(it -> it.startsWith(BLOCK_START) && it.has(0, BLOCK_BYTES))
        .map(it -> it.slice(0, BLOCK_BYTES))
        .filter(it -> (it.slice(0, BLOCK_BYTES - 1).sum() & 0xFF) == it.u8(BLOCK_BYTES - 1));
  }

  private static final class MemoryDecoder implements Decoder {
    private JkMemory memory = JkMemory.EMPTY;

    @Override
    public Outcome take(byte[] request, byte[] heard) {
      return request(request)
          .map(asked -> Replies.search(heard, bytes -> judge(asked, bytes)))
          .orElse(Replies.UNKNOWN_REQUEST);
    }

    /** A block bears no address, so it counts only with the acknowledgement that follows it. */
    private Outcome judge(Bytes request, Bytes bytes) {
      Optional<Bytes> block = block(bytes);
      Bytes reply = delimited(block.isPresent() ? bytes.from(BLOCK_BYTES) : bytes).orElse(null);
      if (reply == null) {
        return Outcome.INCOMPLETE;
      } else if (!isSound(reply)) {
        boolean begunRightly = reply.startsWith(request.slice(0, 2)) && !bytes.startsWith(request);
        return begunRightly ? Replies.BAD_CHECKSUM : Outcome.INCOMPLETE;
      } else if (reply.u8(0) != request.u8(0)) {
        return Replies.foreign(reply.u8(0));
      } else if (reply.u8(1) == (request.u8(1) | EXCEPTION)) {
        return Replies.refused("the board answers with Modbus exception " + reply.u8(2));
      } else if (request.u8(1) == READ) {
        return reply.u8(1) == READ && reply.u8(2) == 2 * request.u16(4)
            ? keep(request.u16(2), reply.slice(3, reply.u8(2)))
            : Replies.MISFIT;
      } else if (!reply.startsWith(request.slice(0, 6))) {
        return Replies.MISFIT;
      } else if (request.u16(2) != SEND_BLOCK) {
        return Outcome.TAKEN;
      }
      return block
          .map(it -> keep(JkMemory.LIVE, it.slice(6, BLOCK_BYTES - 7).asLittleEndian()))
          .orElse(Replies.BAD_CHECKSUM);
    }

    private Outcome keep(int first, Bytes data) {
      JkMemory more = memory.with(first, data);
      if (more.contradictsItself()) {
        return Replies.OTHER_CELL_COUNT;
      }
      memory = more;
      return Outcome.TAKEN;
    }

    @Override
    public List<BatteryData> batteries() {
      return memory.battery().stream().toList();
    }
  }
}
