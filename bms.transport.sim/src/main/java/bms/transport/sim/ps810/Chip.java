package bms.transport.sim.ps810;

import bms.api.BadInputException;
import bms.api.time.Clock;
import bms.api.transport.SmBus;
import bms.ps810.gauge.GaugeAlgorithm;
import bms.ps810.gauge.GaugeParameter;
import bms.ps810.gauge.GaugeProfile;
import bms.transport.sim.cells.Cell;
import bms.transport.sim.cells.CellString;
import bms.transport.sim.ps810.SleepControl.Option;
import bms.transport.sim.ps810.config.Ps810Settings;
import bms.transport.sim.ps810.protocol.DataFunction;
import bms.transport.sim.world.StateArchive;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The chip of one pack: it measures once a period, and holds the results for the host. */
final class Chip {
  private static final double PERIOD_HOURS = Clock.toSeconds(GaugeAlgorithm.PERIOD_NANOS) / 3600;
  private static final int NOT_DISCHARGING_MINUTES = 0xFFFF;

  final int serial;
  final SleepControl power;
  final GpioPins pins;
  final byte[] userData;

  private final Ps810Settings settings;
  private final GaugeProfile profile;
  private final CellString battery;
  private final ChallengeResponder responder;
  private final Adc adc;
  private final GaugeAlgorithm gauge;
  private double coinVolts;
  private double millivolts;
  private double milliamperes;
  private double celsius;
  private double coinMillivolts;
  private boolean justReset = true;
  private boolean justWoken;

  Chip(
      Ps810Settings settings,
      GaugeProfile profile,
      int serial,
      CellString battery,
      ChallengeResponder responder) {
    this.settings = settings;
    this.profile = profile;
    this.serial = serial;
    this.battery = battery;
    this.responder = responder;
    power = new SleepControl(settings);
    pins = new GpioPins(settings.gpio());
    adc = new Adc(settings.analog());
    userData = Arrays.copyOf(HexFormat.of().parseHex(settings.userData()), SmBus.LONGEST_BLOCK);
    coinVolts = settings.coinVolts();
    gauge = new GaugeAlgorithm(profile);
    if (settings.gauge().keySet().stream().noneMatch("InitialCap"::equalsIgnoreCase)) {
      gauge.setRelativePercent(settings.battery().socPercent());
    }
    battery.cell(1).drain(power.supplyAmperes(), 0);
    measure();
  }

  void setCoinVolts(double volts) {
    coinVolts = volts;
  }

  /** Ends a measurement period. */
  void period(long nanos) {
    PowerMode before = power.mode();
    if (before == PowerMode.RUN) {
      adc.countPeriod();
      measure();
      gauge.step(millivolts, millivolts, milliamperes, celsius);
      followRules(nanos);
      power.consider(millivolts, milliamperes == 0);
    } else if (before == PowerMode.BUS_INACTIVE && !power.isDeep()) {
      gauge.idle(PERIOD_HOURS, settings.sleepMilliamperes());
    } else {
      power.compare(battery.cell(1).volts());
    }
    if (power.mode() != before) {
      changeMode(nanos);
    }
  }

  /** Enters shelf sleep or wakes, as {@link SleepControl#dueNanos} has come. */
  void fallDue(long nanos) {
    power.fallDue();
    changeMode(nanos);
  }

  /** A signed datum comes with its sign. */
  int value(DataFunction function, long nanos) {
    return function.fit(
        switch (function) {
          case TEMPERATURE -> 10 * celsius;
          case VOLTAGE -> millivolts;
          case CURRENT -> milliamperes;
          case AVERAGE_CURRENT -> gauge.averageMilliamperes();
          case RELATIVE_STATE_OF_CHARGE -> gauge.relativePercent();
          case ABSOLUTE_STATE_OF_CHARGE -> 100 * gauge.remainingMah() / gauge.designMah();
          case REMAINING_CAPACITY -> gauge.remainingMah();
          case FULL_CHARGE_CAPACITY -> gauge.fullMah();
          case AVERAGE_TIME_TO_EMPTY -> minutesToEmpty();
          case BATTERY_STATUS -> status(nanos);
          case CYCLE_COUNT -> gauge.cycles();
          case DESIGN_CAPACITY -> gauge.designMah();
          case COIN_VOLTAGE -> coinMillivolts;
          case MANUFACTURE_DATE -> settings.date();
          case SERIAL_NUMBER -> serial;
          case MANUFACTURER_ID -> settings.manufacturerId();
          case DEVICE_ID -> settings.deviceId();
        });
  }

  void keep(StateArchive archive) {
    power.keep(archive.section("power"));
    pins.keep(archive.section("pins"));
    adc.keep(archive.section("converter"));
    keepGauge(archive);
    // What was edited in the configuration meanwhile wins over what was saved.
    if (archive.keep("configuredUserData", settings.userData()).equals(settings.userData())) {
      archive.keep("userData", userData);
    }
    if (archive.keep("configuredCoinVolts", settings.coinVolts()) == settings.coinVolts()) {
      coinVolts = archive.keep("coinVolts", coinVolts);
    }
    millivolts = archive.keep("millivolts", millivolts);
    milliamperes = archive.keep("milliamperes", milliamperes);
    celsius = archive.keep("celsius", celsius);
    coinMillivolts = archive.keep("coinMillivolts", coinMillivolts);
    justReset = archive.keep("justReset", justReset);
    justWoken = archive.keep("justWoken", justWoken);
    battery.cell(1).drain(power.supplyAmperes(), 0);
  }

  private void keepGauge(StateArchive archive) {
    Map<String, String> state = gauge.save();
    Map<String, String> kept = new HashMap<>();
    for (String key : archive.keep("gaugeKeys", List.copyOf(state.keySet()), it -> it, it -> it)) {
      kept.put(key, archive.keep("gauge." + key, state.getOrDefault(key, "")));
    }
    if (archive.restoring()) {
      try {
        gauge.restore(kept);
      } catch (BadInputException e) {
        throw new IllegalArgumentException(e.getMessage(), e);
      }
    }
  }

  private void measure() {
    Cell cell = battery.cell(1);
    double measured = adc.milliamperes(battery.amperes().get());
    milliamperes = Math.abs(measured) < profile.get(GaugeParameter.NULL_CURR) ? 0 : measured;
    millivolts = adc.cellMillivolts(cell.volts());
    celsius = adc.celsius(cell.celsius());
    coinMillivolts = settings.gpio().measuresCoin() ? adc.coinMillivolts(coinVolts) : 0;
  }

  private void changeMode(long nanos) {
    battery.cell(1).drain(power.supplyAmperes(), 0);
    if (power.mode() == PowerMode.RUN) {
      justWoken = true;
      measure();
    } else if (power.mode() == PowerMode.LOW_VOLTAGE_SLEEP
        && power.has(Option.EMPTY_AT_LOW_VOLTAGE)) {
      empty();
    }
    followRules(nanos);
  }

  /**
   * Empties the gauge. While FULLY_DISCHARGED is set it drains the rest instead, since setting the
   * percentage would clear that bit.
   */
  private void empty() {
    if (gauge.isFullyDischarged()) {
      gauge.idle(PERIOD_HOURS, gauge.remainingMah() / PERIOD_HOURS);
    } else {
      gauge.setRelativePercent(0);
    }
  }

  private void followRules(long nanos) {
    pins.follow(name -> argument(name, nanos));
    justReset = false;
    justWoken = false;
  }

  /** Rules have the temperature in degrees, as the example of section 6.2 does. */
  private int argument(String name, long nanos) {
    for (DataFunction function : DataFunction.values()) {
      if (function.label.equals(name)) {
        return function == DataFunction.TEMPERATURE ? (int) celsius : value(function, nanos);
      }
    }
    return flags();
  }

  private double minutesToEmpty() {
    OptionalDouble minutes = gauge.minutesToEmpty();
    return minutes.isPresent()
        ? Math.min(minutes.getAsDouble(), NOT_DISCHARGING_MINUTES - 1)
        : NOT_DISCHARGING_MINUTES;
  }

  /** Section 8.3.10. */
  private int status(long nanos) {
    return bit(7, true)
        | bit(6, !gauge.isCharging())
        | bit(5, gauge.isFullyCharged())
        | bit(4, gauge.isFullyDischarged())
        | bit(3, gauge.isTooHot(celsius))
        | bit(1, responder.isBusy(nanos))
        | bit(0, settings.gpio().measuresCoin() && coinMillivolts < settings.emptyCoinMillivolts());
  }

  /** The miscellaneous flags of section 6.2. */
  private int flags() {
    return bit(0, milliamperes > 0)
        | bit(1, milliamperes < 0)
        | bit(2, gauge.isCharging())
        | bit(3, justReset)
        | bit(5, justWoken)
        | bit(6, power.mode() == PowerMode.LOW_VOLTAGE_SLEEP)
        | bit(7, power.mode() == PowerMode.SHELF_SLEEP)
        | bit(8, power.mode() == PowerMode.BUS_INACTIVE);
  }

  private static int bit(int number, boolean set) {
    return set ? 1 << number : 0;
  }
}
