package bms.can.battery.decode;

import bms.api.transport.CanFrame;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** What the 48 V protocol tells of a battery beside its measurements: names, version, modules. */
final class LowVoltageTexts {
  /** Some batteries send numbers in place of a name. Those have fewer printable bytes in a row. */
  private static final int SHORTEST_NAME = 3;

  private final Map<Integer, CanFrame> frames = new HashMap<>();

  void accept(CanFrame frame) {
    frames.put(frame.id(), frame);
  }

  /**
   * Empty until the maker is known, or two readings of one battery could give different identities.
   */
  String identity() {
    return maker()
        .map(
            maker ->
                maker
                    + halves(0x370).map(name -> " " + name).orElse("")
                    + halves(0x380).map(serial -> " no. " + serial.replace(' ', '-')).orElse(""))
        .orElse("");
  }

  Map<String, String> details() {
    Map<String, String> details = new LinkedHashMap<>();
    maker().ifPresent(it -> details.put("manufacturer", it));
    halves(0x370).ifPresent(it -> details.put("device_name", it));
    halves(0x380).ifPresent(it -> details.put("serial", it));
    frame(0x35F, 4)
        .ifPresent(it -> details.put("firmware_version", it.unsigned(2) + "." + it.unsigned(3)));
    frame(0x359, 5)
        .map(it -> it.unsigned(4))
        .filter(modules -> modules > 0)
        .or(() -> frame(0x372, 2).filter(it -> it.unsigned(1) == 0).map(it -> it.unsigned(0)))
        .ifPresent(modules -> details.put("modules", modules.toString()));
    return details;
  }

  private Optional<CanFrame> frame(int id, int leastLength) {
    return Optional.ofNullable(frames.get(id)).filter(frame -> frame.length() >= leastLength);
  }

  /** Deye follows the letters with binary numbers. */
  private Optional<String> maker() {
    return frame(0x35E, 1).map(it -> printable(it).strip()).filter(it -> !it.isEmpty());
  }

  /**
   * A text that spans two frames. It is empty until both have come, since half would pass for
   * another battery's name.
   */
  private Optional<String> halves(int firstId) {
    return text(firstId)
        .filter(first -> first.length() >= SHORTEST_NAME)
        .flatMap(
            first ->
                first.length() < CanFrame.LONGEST
                    ? Optional.of(first)
                    : text(firstId + 1).map(second -> first + second))
        .map(String::strip)
        .filter(it -> !it.isEmpty());
  }

  private Optional<String> text(int id) {
    return frame(id, 0).filter(LowVoltageTexts::isText).map(LowVoltageTexts::printable);
  }

  private static boolean isText(CanFrame frame) {
    for (int i = printable(frame).length(); i < frame.length(); i++) {
      if (frame.unsigned(i) != 0) {
        return false;
      }
    }
    return true;
  }

  /** The bytes up to the first that is no printable ASCII. */
  static String printable(CanFrame frame) {
    StringBuilder text = new StringBuilder();
    for (int i = 0;
        i < frame.length() && frame.unsigned(i) >= ' ' && frame.unsigned(i) <= '~';
        i++) {
      text.append((char) frame.unsigned(i));
    }
    return text.toString();
  }
}
