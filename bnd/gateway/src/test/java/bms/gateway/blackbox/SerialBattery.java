package bms.gateway.blackbox;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;

/** A made-up battery of 15 cells that speaks Pylontech's protocol on RS-485. */
final class SerialBattery implements PackKind {
  private static final int MODULE_OVERVOLTAGE = 0x01;

  @Override
  public String name() {
    return "serial";
  }

  @Override
  public void build(TripScenario scenario, Condition then) {
    scenario
        .keys("bms.sim.serial", "captures = NAME-sound.json", "baud = 115200")
        .pack("cells = 15");
    scenario.keys("bms.serial.battery", "bus = NAME", "protocol = pylontech", "address = 2");
    scenario.file("NAME-sound.json", capture(Condition.SOUND, 0));
    if (!then.equals(Condition.SOUND)) {
      change(scenario, then, 0);
    }
  }

  private static void change(TripScenario scenario, Condition then, int status) {
    scenario.file("NAME.json", capture(then, status)).trouble("sim:capture NAME NAME.json");
  }

  /** The replies to the requests for values (0x42), alarms (0x44) and limits (0x92). */
  private static String capture(Condition now, int status) {
    double millivolts = 1000 * now.volts();
    String cells = word(3700).repeat(6) + word(millivolts) + word(3700).repeat(8);
    String sensors = word(2981).repeat(3) + word(2731 + 10 * now.celsius()) + word(2981);
    String totals = word(10 * now.amperes()) + word(14 * 3700 + millivolts) + "88B802C3500070";
    String alarms =
        "00020F" + "00".repeat(15) + "05" + "00".repeat(8) + "%02X06800000".formatted(status);
    return "{\"protocol\": \"pylontech\", \"address\": 2, \"exchanges\": [%s, %s, %s]}"
        .formatted(
            exchange("42", "00020F" + cells + "05" + sensors + totals),
            exchange("44", alarms),
            exchange("92", "02" + word(63_000) + word(45_000) + "00FAFF06C0"));
  }

  private static String word(double number) {
    return "%04X".formatted(Math.round(number) & 0xFFFF);
  }

  private static String exchange(String command, String info) {
    return "{\"request\": \"%s\", \"reply\": \"%s\"}"
        .formatted(frame(command, "02"), frame("00", info));
  }

  private static String frame(String code, String info) {
    int length = info.length();
    int lengthSum = -((length & 15) + (length >> 4 & 15) + (length >> 8)) & 15;
    String body = "200246" + code + word(lengthSum << 12 | length) + info;
    String frame = "~" + body + word(-body.chars().sum()) + "\r";
    return HexFormat.ofDelimiter(" ").formatHex(frame.getBytes(US_ASCII));
  }

  @Override
  public Map<String, Consumer<TripScenario>> ownTrips() {
    return Map.of(
        "stale-data", scenario -> scenario.trouble("sim:fault NAME silent"),
        "sensor-fault", scenario -> change(scenario, new Condition(3.7, 2000, 0), 0),
        "device-alarm", scenario -> change(scenario, Condition.SOUND, MODULE_OVERVOLTAGE));
  }

  @Override
  public Map<String, String> impossible() {
    String none = "no serial protocol has this alarm";
    return Map.of(
        "open-wire", "a faulty sense wire comes as sensor-fault",
        "authentication-failed", none,
        "balancing-stuck", none,
        "over-charged", none,
        "over-temperature", none,
        "undervoltage-detector", none,
        "bad-configuration", "it tells its cells, and a simulated one needs no ratings");
  }
}
