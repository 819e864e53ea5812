package bms.transport.sim.ps810.config;

import bms.api.BadInputException;
import bms.api.Chemistry;
import bms.api.Words;
import bms.api.config.Settings;
import bms.api.time.Clock;
import bms.ps810.gauge.GaugeProfile;
import bms.ps810.gauge.GaugeProfileParser;
import bms.transport.sim.cells.CellStringSettings;
import bms.transport.sim.cells.Load;
import bms.transport.sim.ps810.protocol.Keeloq;
import bms.transport.sim.ps810.protocol.Protocol;
import bms.transport.sim.sps.ReplyTiming;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Checked {@link Ps810Keys}.
 *
 * @param gauge the gauge's parameters by their names
 * @param userData in hexadecimal, without spaces
 */
public record Ps810Settings(
    String name,
    Protocol bus,
    boolean pullupLine,
    CellStringSettings battery,
    double coinVolts,
    Map<String, String> gauge,
    int serial,
    int date,
    int manufacturerId,
    int deviceId,
    String userData,
    Keeloq cipher,
    long keeloqNanos,
    boolean keeloqLowFirst,
    int spsWriteBit,
    ReplyTiming spsTiming,
    int powerModes,
    int sleepMillivolts,
    double sleepMilliamperes,
    int emptyCoinMillivolts,
    AdcSettings analog,
    GpioSettings gpio) {
  public static Ps810Settings of(Settings settings) throws BadInputException {
    Ps810Keys keys = settings.as(Ps810Keys.class);
    Ps810Settings checked =
        new Ps810Settings(
            settings.validName(),
            keys.bus(),
            keys.pullupLine(),
            new CellStringSettings(
                1,
                Chemistry.NMC,
                keys.seed(),
                settings.within("capacityAh", keys.capacityAh(), 0.1, 20),
                settings.within("socPercent", keys.socPercent(), 0, 100),
                0,
                settings.within("ambientCelsius", keys.ambientCelsius(), -40, 85),
                Load.of(settings, keys.load())),
            settings.within("coinVolts", keys.coinVolts(), 0, 5.5),
            gauge(settings, keys.gauge()),
            settings.within("serial", keys.serial(), 0, 0xFFFF),
            NumberParser.of(settings, "date", keys.date(), 0xFFFF),
            NumberParser.of(settings, "mfgId", keys.mfgId(), 0xFFFF),
            NumberParser.of(settings, "deviceId", keys.deviceId(), 0xFFFF),
            userData(settings, keys.userData()),
            cipher(settings, keys.key()),
            Clock.toNanos(settings.within("keeloqSeconds", keys.keeloqSeconds(), 0, 60)),
            keys.keeloqLowFirst(),
            settings.within("spsWriteBit", keys.spsWriteBit(), 0, 7),
            new ReplyTiming(
                settings.within("spsOneMicros", keys.spsOneMicros(), 32, 50),
                settings.within("spsZeroMicros", keys.spsZeroMicros(), 80, 145),
                settings.within("spsCycleMicros", keys.spsCycleMicros(), 190, 250),
                settings.within("spsResponseMicros", keys.spsResponseMicros(), 190, 320)),
            NumberParser.of(settings, "powerModes", keys.powerModes(), 0x1F),
            settings.within("sleepVPack", keys.sleepVPack(), 0, 4500),
            settings.within("pwrConsumSleep", keys.pwrConsumSleep(), 0, 255) / 256.0,
            settings.within("veodCoin", keys.veodCoin(), 0, 4500),
            AdcSettings.of(settings, keys),
            GpioSettings.of(settings, keys));
    checked.profile(settings.source() + ": gauge");
    return checked;
  }

  /** The source is what an error calls the parameters. */
  public GaugeProfile profile(String source) throws BadInputException {
    return GaugeProfileParser.parse(
        source, gauge, Optional.of(Chemistry.NMC), OptionalDouble.of(battery.capacityAh()));
  }

  public int userDataLength() {
    return userData.length() / 2;
  }

  public String pullupName() {
    return name + ".pullup";
  }

  public String pinName(int pin) {
    return name + ".gpio" + pin;
  }

  /** What a saved world must have been built from to be carried on. */
  public String shape() {
    return "bus=%s seed=%s serial=%s capacityAh=%s socPercent=%s gauge=%s"
        .formatted(bus, battery.seed(), serial, battery.capacityAh(), battery.socPercent(), gauge);
  }

  private static Map<String, String> gauge(Settings settings, String text)
      throws BadInputException {
    Map<String, String> parameters = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String entry : Stream.of(text.split(";")).filter(it -> !it.isBlank()).toList()) {
      String[] sides = entry.strip().split("\\s*=\\s*", 2);
      if (sides.length != 2) {
        throw settings.error(
            "gauge", Words.quote(sides[0]) + " is not Name=value, as in EODCap=0; FCCP=0");
      } else if (parameters.put(sides[0], sides[1]) != null) {
        throw settings.error("gauge", Words.quote(sides[0]) + " is set twice");
      }
    }
    // The gauge's parser would silently ignore a name that is also a key of the simulator.
    for (String key : parameters.keySet()) {
      if (Stream.of(Ps810Keys.class.getDeclaredMethods())
          .anyMatch(own -> own.getName().equalsIgnoreCase(key))) {
        throw settings.error("gauge", key + " is a key of its own; move it to its own line");
      }
    }
    return parameters;
  }

  private static String userData(Settings settings, String text) throws BadInputException {
    String digits = text.replace(" ", "");
    if (!digits.matches("(\\p{XDigit}{2}){1,32}")) {
      throw settings.error(
          "userData", Words.quote(text) + " is not 1 to 32 bytes in hexadecimal, such as 47 57");
    }
    return digits;
  }

  /** The error does not quote the key, since even a mistyped one gives most of the secret away. */
  private static Keeloq cipher(Settings settings, String text) throws BadInputException {
    if (!text.matches("\\p{XDigit}{16}")) {
      throw settings.error("key", "it is not 16 hexadecimal digits");
    }
    return new Keeloq(Long.parseUnsignedLong(text, 16));
  }
}
