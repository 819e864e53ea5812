package bms.serial.battery.codec;

import bms.api.Flow;
import bms.api.serial.Query;
import bms.api.serial.Query.Need;
import bms.api.serial.SerialProtocol;
import bms.api.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;

/** Daly's boards, in the protocol whose frames have thirteen bytes. */
@Component
public final class DalyProtocol implements SerialProtocol {
  static final int START = 0xA5;
  static final int FRAME_BYTES = 13;

  static final int RATING = 0x50;
  static final int TOTALS = 0x90;
  static final int CELL_EXTREMES = 0x91;
  static final int TEMPERATURE_EXTREMES = 0x92;
  static final int STATE = 0x93;
  static final int COUNTS = 0x94;
  static final int CELLS = 0x95;
  static final int TEMPERATURES = 0x96;
  static final int BALANCING = 0x97;
  static final int ALARMS = 0x98;
  static final int SWITCH_DISCHARGE = 0xD9;
  static final int SWITCH_CHARGE = 0xDA;

  /** A request's sender byte is this plus the number of the board that it asks. */
  private static final int HOST = 0x3F;

  private static final int BLUETOOTH = 0x80;

  private static final Traits TRAITS =
      new Traits(
          "Daly battery",
          Kind.BATTERY,
          List.of(9600),
          IntStream.rangeClosed(1, 16).boxed().toList(),
          Clock.toNanos(0.02),
          Clock.toNanos(0.5),
          "Wake the board with a current or its wake pin; newer models speak another protocol.");

  @Override
  public String name() {
    return "daly";
  }

  @Override
  public Traits traits() {
    return TRAITS;
  }

  /** The counts are asked for first, since they give the lengths of the lists. */
  @Override
  public List<Query> queries(int address) {
    return List.of(
        query("90 voltage, current and charge", address, TOTALS, 0, 1, Need.ESSENTIAL),
        query("93 state and MOSFETs", address, STATE, 0, 1, Need.ESSENTIAL),
        query("94 counts", address, COUNTS, 0, 1, Need.ESSENTIAL),
        query("95 cells", address, CELLS, 0, 6, Need.ESSENTIAL),
        query("96 temperatures", address, TEMPERATURES, 0, 1, Need.OPTIONAL),
        query("97 balancing", address, BALANCING, 0, 1, Need.OPTIONAL),
        query("98 alarms", address, ALARMS, 0, 1, Need.OPTIONAL),
        query("50 rated capacity", address, RATING, 0, 1, Need.IDENTITY));
  }

  @Override
  public List<Query> fallbackQueries(int address) {
    return List.of(
        query("91 highest and lowest cell", address, CELL_EXTREMES, 0, 1, Need.OPTIONAL),
        query("92 hottest and coldest sensor", address, TEMPERATURE_EXTREMES, 0, 1, Need.OPTIONAL));
  }

  @Override
  public Optional<Switching> switching() {
    return Optional.of(
        (address, mosfet, conducts, other) -> {
          int on = conducts ? 1 : 0;
          return List.of(
              mosfet == Flow.CHARGE
                  ? query("DA switch charging", address, SWITCH_CHARGE, on, 1, Need.ESSENTIAL)
                  : query(
                      "D9 switch discharging", address, SWITCH_DISCHARGE, on, 1, Need.ESSENTIAL));
        });
  }

  private static Query query(
      String meaning, int address, int command, int first, int frames, Need need) {
    Bytes request =
        withSum(Bytes.of(START, HOST + address, command, 8, first, 0, 0, 0, 0, 0, 0, 0));
    return new Query(meaning, request.toArray(), frames * FRAME_BYTES, need);
  }

  @Override
  public OptionalInt addressOf(byte[] request) {
    return board(Bytes.copyOf(request));
  }

  /** The board that a request is for. Empty for any other frame. */
  static OptionalInt board(Bytes frame) {
    int sender = isDelimited(frame) ? frame.u8(1) : 0;
    if (sender == BLUETOOTH) {
      return OptionalInt.of(1);
    }
    return sender > HOST && sender < BLUETOOTH
        ? OptionalInt.of(sender - HOST)
        : OptionalInt.empty();
  }

  @Override
  public Decoder decoder() {
    return new DalyDecoder();
  }

  /**
   * Blanks the replies to commands that the driver does not send, since some hold serial numbers.
   */
  @Override
  public byte[] publishable(byte[] request, byte[] heard) {
    return Replies.rewrite(
        heard,
        DalyProtocol::sound,
        frame -> isKnown(frame.u8(2)) ? frame : withSum(frame.slice(0, 12).zeroed(4, 8)),
        request.length > 2 && isKnown(request[2] & 0xFF));
  }

  static boolean isReading(int command) {
    return command == RATING || (command >= TOTALS && command <= ALARMS);
  }

  static boolean isOrder(int command) {
    return command == SWITCH_CHARGE || command == SWITCH_DISCHARGE;
  }

  private static boolean isKnown(int command) {
    return isReading(command) || isOrder(command);
  }

  static boolean isDelimited(Bytes bytes) {
    return bytes.has(0, FRAME_BYTES) && bytes.u8(0) == START && bytes.u8(3) == 8;
  }

  /** The sound frame with which the bytes begin. */
  static Optional<Bytes> sound(Bytes bytes) {
    return isDelimited(bytes) && bytes.startsWith(withSum(bytes.slice(0, FRAME_BYTES - 1)))
        ? Optional.of(bytes.slice(0, FRAME_BYTES))
        : Optional.empty();
  }

  private static Bytes withSum(Bytes bytes) {
    return bytes.plus(Bytes.of(bytes.sum()));
  }
}
