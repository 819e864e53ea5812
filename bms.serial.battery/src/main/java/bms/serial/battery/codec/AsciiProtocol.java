package bms.serial.battery.codec;

import static bms.serial.battery.codec.Alarm.CHARGE_OC;
import static bms.serial.battery.codec.Alarm.DISCHARGE_OC;
import static bms.serial.battery.codec.Alarm.OTHER;
import static bms.serial.battery.codec.Alarm.PACK_OV;
import static bms.serial.battery.codec.Alarm.PACK_UV;
import static bms.serial.battery.codec.Alarm.UNUSED;
import static bms.serial.battery.codec.Field.Quantity.SOC;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.serial.BatteryData;
import bms.api.serial.Query;
import bms.api.serial.Query.Need;
import bms.api.serial.SerialProtocol;
import bms.api.time.Clock;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** What the protocols of the ASCII family have in common. Each adds its tables. */
abstract class AsciiProtocol implements SerialProtocol {
  static final int MEASUREMENTS = 0x42;
  static final int ALARMS = 0x44;
  static final int MAKER = 0x51;
  static final int LIMITS = 0x92;
  static final int VERSION_TEXT = 0xC1;
  static final int SERIAL_TEXT = 0xC2;
  static final int ALL_PACKS = 0xFF;
  static final int MAKER_BYTES = 32;
  static final int SERIAL_BYTES = 40;
  static final long GAP_NANOS = Clock.toNanos(0.05);
  static final long TIMEOUT_NANOS = Clock.toNanos(0.5);

  /** Pylontech's request for a serial number, which only another program's capture can hold. */
  private static final int MODULE_SERIAL = 0x93;

  private static final int SHORTEST_SERIAL = 8;

  /** Printable characters in hex, as a damaged frame with a serial number has them. */
  private static final Pattern HEX_TEXT = Pattern.compile("(?:[2-7][0-9A-Fa-f]){4,}+");

  private static final Pattern DAMAGED_FRAME = Pattern.compile("~[0-9A-F]*+(?s:.?)[0-9A-F]*+\r?");

  private final int version;

  AsciiProtocol(int version) {
    this.version = version;
  }

  /** The requests to one address, about the pack of this number or about {@link #ALL_PACKS}. */
  abstract List<Query> queriesFor(int address, int pack);

  /** The length of the tail of 42 with which these bytes begin, or -1. */
  abstract int measurementTail(Bytes tail);

  /** The length of the tail of 44 with which these bytes begin, or -1. */
  abstract int alarmTail(Bytes tail);

  abstract void readMeasurements(PackRecord pack, BatteryData battery);

  abstract void readAlarms(Bytes tail, BatteryData battery);

  /** Whether this can be the INFO of the reply to a command other than 42 and 44. */
  abstract boolean fits(int command, Bytes info);

  /**
   * Reads the replies to commands other than 42 and 44. They concern only the battery that was
   * asked.
   */
  abstract void readOthers(Map<Integer, Bytes> replies, BatteryData battery);

  /** Whether the reply to this request may bear any address. */
  boolean isAnsweredByAny(AsciiFrame request) {
    return false;
  }

  @Override
  public List<Query> queries(int address) {
    return queriesFor(address, address);
  }

  @Override
  public List<Query> stackQueries(int address) {
    return queriesFor(address, ALL_PACKS);
  }

  @Override
  public OptionalInt addressOf(byte[] request) {
    return request(request).stream().mapToInt(AsciiFrame::address).findAny();
  }

  @Override
  public Decoder decoder() {
    return new AsciiDecoder(this, true);
  }

  @Override
  public Decoder sharedBusDecoder() {
    return new AsciiDecoder(this, false);
  }

  @Override
  public byte[] publishable(byte[] request, byte[] heard) {
    int command = request(request).map(AsciiFrame::code).orElse(0);
    boolean asksSerial = command == SERIAL_TEXT || command == MODULE_SERIAL;
    StringBuilder shown = new StringBuilder();
    for (String piece : new String(heard, ISO_8859_1).split("(?=~)|(?<=\r)", -1)) {
      Optional<AsciiFrame> frame = AsciiFrame.sound(Bytes.copyOf(piece.getBytes(ISO_8859_1)));
      if (frame.isEmpty()) {
        shown.append(asksSerial ? "" : withoutTexts(piece));
      } else if (mayHoldSerial(command, asksSerial, frame.get().info())) {
        shown.append(new String(blanked(frame.get()).characters().toArray(), ISO_8859_1));
      } else {
        shown.append(piece);
      }
    }
    return shown.toString().getBytes(ISO_8859_1);
  }

  private static String withoutTexts(String piece) {
    return DAMAGED_FRAME.matcher(piece).matches()
        ? HEX_TEXT.matcher(piece).replaceAll("")
        : Replies.withoutTexts(piece);
  }

  /** A serial number can follow any request, as the late reply to an earlier one. */
  private boolean mayHoldSerial(int command, boolean asksSerial, Bytes info) {
    boolean isModel = (command == MAKER || command == VERSION_TEXT) && fits(command, info);
    return info.length() >= SHORTEST_SERIAL && (asksSerial || (info.from(1).isText() && !isModel));
  }

  private static AsciiFrame blanked(AsciiFrame frame) {
    Bytes zeros = frame.info().zeroed(0, frame.info().length());
    return new AsciiFrame(frame.version(), frame.address(), frame.code(), zeros);
  }

  /**
   * Parses a request, and gives it this protocol's version. Some batteries answer a request of any
   * version, so only the reply's version tells the dialect.
   */
  Optional<AsciiFrame> request(byte[] request) {
    return AsciiFrame.unchecked(Bytes.copyOf(request))
        .map(it -> new AsciiFrame(version, it.address(), it.code(), it.info()));
  }

  /** The reply's length is given in bytes of INFO. */
  Query query(String meaning, int address, int command, Bytes info, int replyInfo, Need need) {
    return new Query(
        HexFormat.of().withUpperCase().toHexDigits((byte) command) + " " + meaning,
        new AsciiFrame(version, address, command, info).characters().toArray(),
        AsciiFrame.OVERHEAD + 2 * replyInfo,
        need);
  }

  /** The requests 42 and 44, with the lengths of their tails, for one battery or for all. */
  List<Query> packQueries(int address, int pack, int measurementTail, int alarmTail) {
    int packs = pack == ALL_PACKS ? 16 : 1;
    int values = 16 + 6;
    int measurements = 2 + packs * (2 + 2 * values + measurementTail);
    int alarms = 2 + packs * (2 + values + alarmTail);
    return List.of(
        query("measurements", address, MEASUREMENTS, Bytes.of(pack), measurements, Need.ESSENTIAL),
        query("alarms", address, ALARMS, Bytes.of(pack), alarms, Need.OPTIONAL));
  }

  Query makerQuery(int address) {
    return query("model and maker", address, MAKER, Bytes.of(), MAKER_BYTES, Need.IDENTITY);
  }

  static boolean isMaker(Bytes info) {
    return info.length() == MAKER_BYTES && info.slice(0, 10).isText();
  }

  static void readMaker(Map<Integer, Bytes> replies, BatteryData battery) {
    Bytes info = replies.get(MAKER);
    if (info != null) {
      battery.addDetail("manufacturer", info.from(12).text().replaceAll("-+$", ""));
      battery.addDetail("device_name", info.slice(0, 10).text());
      battery.addDetail("firmware_version", info.u8(10) + "." + info.u8(11));
    }
  }

  /** For a battery that tells only its capacities. */
  static void deriveSoc(BatteryData battery) {
    Reading reading = battery.reading(0);
    double share =
        reading.figure(Figure.REMAINING_AH).orNaN() / reading.figure(Figure.FULL_AH).orNaN();
    SOC.set(battery, Double.isFinite(share) ? Math.min(100, 100 * share) : Double.NaN);
  }

  /** Reads a state byte of 44. Only the flags say whether a protection acts, so it warns. */
  static void readState(int state, Alarm low, Alarm high, OptionalInt cell, BatteryData battery) {
    Alarm alarm =
        switch (state) {
          case 0 -> UNUSED;
          case 1 -> low;
          case 2 -> high;
          default -> OTHER;
        };
    alarm.raise(battery, false, cell);
  }

  /** The three states with which Pylontech's and PACE's tails of 44 begin. */
  static void readPackStates(Bytes tail, BatteryData battery) {
    readState(tail.u8(0), CHARGE_OC, CHARGE_OC, OptionalInt.empty(), battery);
    readState(tail.u8(1), PACK_UV, PACK_OV, OptionalInt.empty(), battery);
    readState(tail.u8(2), DISCHARGE_OC, DISCHARGE_OC, OptionalInt.empty(), battery);
  }
}
