package bms.serial.battery.codec;

import static bms.serial.battery.codec.Alarm.CELL_SPREAD;
import static bms.serial.battery.codec.Alarm.COLD;
import static bms.serial.battery.codec.Alarm.HOT;
import static bms.serial.battery.codec.Alarm.LOW_SOC;
import static bms.serial.battery.codec.Alarm.OTHER;
import static bms.serial.battery.codec.Alarm.PACK_OV;
import static bms.serial.battery.codec.Alarm.PACK_UV;
import static bms.serial.battery.codec.Alarm.STARTER;
import static bms.serial.battery.codec.AlarmBits.warnings;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import bms.api.Absence;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.serial.BatteryData;
import bms.api.serial.BatteryData.Place;
import bms.api.serial.BatteryData.Temperature;
import bms.api.serial.Query;
import bms.api.serial.Query.Need;
import bms.api.serial.SerialProtocol;
import bms.api.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Component;

/** Victron's shunts, which send blocks of text fields every second. */
@Component
public final class VeDirectProtocol implements SerialProtocol {
  private static final Traits TRAITS =
      new Traits(
          "Victron shunt",
          Kind.SHUNT,
          List.of(19_200),
          List.of(),
          0,
          Clock.toNanos(2.5),
          "Use a VE.Direct cable; the one for RS-232 needs DTR or RTS high.");

  /** A colon as the checksum is followed by CR or another colon, so it never matches. */
  private static final Pattern HEX_MESSAGE = Pattern.compile(":[0-9A-Fa-f]{3,}+\n");

  private static final Pattern CHECKSUM = Pattern.compile("\r\nChecksum\t.", Pattern.DOTALL);
  private static final Pattern FIELD = Pattern.compile("([!-~]+)\t([ -~]*)");
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,10}");

  /** Finds a serial number by its label, or by its form in case the label is damaged. */
  private static final Pattern SERIAL = Pattern.compile("(?<=SER#\t)[^\r]*|HQ[0-9]{4}[0-9A-Z]*");

  private static final String LINE = "\r\n";

  /** A shunt's alarms have levels of the owner's choice and switch nothing, so they only warn. */
  private static final List<AlarmBits> FLAGS =
      List.of(warnings(0, PACK_UV, PACK_OV, LOW_SOC, STARTER, STARTER, COLD, HOT, CELL_SPREAD));

  @Override
  public String name() {
    return "vedirect";
  }

  @Override
  public Traits traits() {
    return TRAITS;
  }

  /** Listening may begin within a block, and a history block may come before the next. */
  @Override
  public List<Query> queries(int address) {
    return List.of(new Query("live block", new byte[0], 480, Need.ESSENTIAL));
  }

  @Override
  public Decoder decoder() {
    return new BlockDecoder();
  }

  /** Hex messages can hold the serial number too. */
  @Override
  public byte[] publishable(byte[] request, byte[] heard) {
    StringBuilder shown = new StringBuilder();
    for (String piece : pieces(heard)) {
      String blank = SERIAL.matcher(piece).replaceAll(it -> " ".repeat(it.group().length()));
      if (CHECKSUM.matcher(piece).find()) {
        int last = blank.length() - 1;
        int mended = blank.charAt(last) + piece.chars().sum() - blank.chars().sum();
        blank = blank.substring(0, last) + (char) (mended & 0xFF);
      }
      String[] lines = blank.split(LINE, -1);
      shown.append(Replies.withoutTexts(lines[0]));
      for (String line : Arrays.copyOfRange(lines, 1, lines.length)) {
        boolean whole = FIELD.matcher(line).matches() || CHECKSUM.matcher(LINE + line).matches();
        shown.append(LINE).append(whole ? line : Replies.withoutTexts(line));
      }
    }
    return shown.toString().getBytes(ISO_8859_1);
  }

  /** The text without hex messages, cut after each checksum. The last piece has none. */
  private static List<String> pieces(byte[] heard) {
    String text = HEX_MESSAGE.matcher(new String(heard, ISO_8859_1)).replaceAll("");
    List<String> pieces = new ArrayList<>();
    int start = 0;
    for (Matcher end = CHECKSUM.matcher(text); end.find(); start = end.end()) {
      pieces.add(text.substring(start, end.end()));
    }
    pieces.add(text.substring(start));
    return pieces;
  }

  /** The fields of a piece, which may begin with stray bytes or the rest of a broken block. */
  private static Map<String, String> fields(String piece) {
    int live = piece.lastIndexOf(LINE + "PID\t");
    for (int start : new int[] {piece.indexOf(LINE), live, piece.lastIndexOf(LINE + "H1\t")}) {
      Map<String, String> fields = start < 0 ? Map.of() : soundFields(piece.substring(start));
      if (!fields.isEmpty()) {
        return fields;
      }
    }
    return Map.of();
  }

  private static Map<String, String> soundFields(String block) {
    int end = block.lastIndexOf(LINE + "Checksum\t");
    if (block.chars().sum() % 256 != 0 || end < LINE.length()) {
      return Map.of();
    }
    Map<String, String> fields = new HashMap<>();
    for (String line : block.substring(LINE.length(), end).split(LINE, -1)) {
      Matcher field = FIELD.matcher(line);
      if (!field.matches() || fields.put(field.group(1), field.group(2)) != null) {
        return Map.of();
      }
    }
    return fields;
  }

  private static final class BlockDecoder implements Decoder {
    private Map<String, String> live = Map.of();
    private Map<String, String> history = Map.of();

    /** A history block alone is no reading, so listening goes on until there is a live one. */
    @Override
    public Outcome take(byte[] request, byte[] heard) {
      List<String> pieces = pieces(heard);
      Map<String, String> newLive = Map.of();
      Map<String, String> newHistory = Map.of();
      boolean damaged = false;
      for (String piece : pieces.subList(0, pieces.size() - 1)) {
        Map<String, String> fields = fields(piece);
        damaged |= fields.isEmpty();
        newLive = fields.containsKey("V") && fields.containsKey("I") ? fields : newLive;
        newHistory = fields.containsKey("H4") ? fields : newHistory;
      }
      if (newLive.isEmpty() && (live.isEmpty() || newHistory.isEmpty())) {
        return damaged ? Replies.BAD_CHECKSUM : Outcome.INCOMPLETE;
      }
      live = newLive.isEmpty() ? live : newLive;
      history = newHistory.isEmpty() ? history : newHistory;
      return Outcome.TAKEN;
    }

    @Override
    public List<BatteryData> batteries() {
      BatteryData battery = new BatteryData();
      battery
          .values()
          .packVolts(number(live, "V", 1000))
          .amperes(number(live, "I", 1000))
          .socPercent(number(live, "SOC", 10))
          .figure(Figure.CYCLES, number(history, "H4", 1));
      double minutes = number(live, "TTG", 1).orNaN();
      if (minutes >= 0) {
        battery.values().figure(Figure.SECONDS_TO_EMPTY, Value.of(60 * minutes));
      }
      Value celsius = number(live, "T", 1);
      if (celsius.isOffered()) {
        battery.setTemperatures(
            List.of(
                celsius.isValid()
                    ? Sensors.temperature(Place.CELL, celsius.get())
                    : new Temperature(Place.CELL, celsius)));
      }
      long reasons = (long) number(live, "AR", 1).orNaN();
      AlarmBits.readAll(FLAGS, reasons, battery);
      if (battery.reading(0).alarms().isEmpty() && "ON".equalsIgnoreCase(live.get("Alarm"))) {
        OTHER.raise(battery, false);
      }
      describe(battery);
      return live.isEmpty() ? List.of() : List.of(battery);
    }

    private void describe(BatteryData battery) {
      String model = live.getOrDefault("BMV", "");
      battery.addDetail("manufacturer", "Victron Energy");
      battery.addDetail("device_name", model.matches("[0-9].*") ? "BMV-" + model : model);
      battery.addDetail("product_id", live.getOrDefault("PID", ""));
      battery.addDetail("firmware_version", live.getOrDefault("FW", ""));
      battery.addDetail("serial", live.getOrDefault("SER#", ""));
    }

    /** Three dashes stand for a value that the shunt does not have now. */
    private static Value number(Map<String, String> fields, String label, double perUnit) {
      String text = fields.get(label);
      if (text == null) {
        return Value.NOT_OFFERED;
      }
      return NUMBER.matcher(text).matches()
          ? Value.of(Long.parseLong(text) / perUnit)
          : Value.missing(Absence.NOT_READ);
    }
  }
}
