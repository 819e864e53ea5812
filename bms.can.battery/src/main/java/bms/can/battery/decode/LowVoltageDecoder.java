package bms.can.battery.decode;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Value;
import bms.api.time.Clock;
import bms.api.transport.CanBus;
import bms.api.transport.CanFrame;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.DoublePredicate;

/**
 * The protocol of 48 V storage batteries, in the forms of Pylontech, SMA and Victron.
 *
 * <pre>{@code
 * BatteryDecoder battery = new LowVoltageDecoder(Deviations.NONE);
 * frames.forEach(it -> battery.accept(it.timeNanos(), it.frame()));
 * battery.quantities().forEach((quantity, latest) -> show(quantity.key(), latest.value()));
 * }</pre>
 *
 * <p>The temperatures are that of 356, and then the lowest and the highest of 373. Frames may be
 * short or padded.
 */
public final class LowVoltageDecoder implements BatteryDecoder {
  /**
   * How a battery differs from the protocol.
   *
   * @param extremes whether 373 holds the extreme cells
   */
  public record Deviations(double voltageMultiplier, double currentMultiplier, boolean extremes) {
    public static final Deviations NONE = new Deviations(1, 1, true);
  }

  private static final int UNUSED = 0xFFFF;
  private static final int UNUSED_SIGNED = 0x8000;
  private static final Set<Quantity> MAIN_FIELDS =
      Set.of(
          Quantity.VOLTS,
          Quantity.SOC,
          Quantity.SOH,
          Quantity.CHARGE_AMPERES_LIMIT,
          Quantity.DISCHARGE_AMPERES_LIMIT);
  private static final long CYCLE_NANOS = Clock.toNanos(1.2);
  private static final long END_OF_BURST_NANOS = Clock.toNanos(0.3);

  private final Deviations deviations;
  private final Map<Quantity, LatestValue> quantities = new EnumMap<>(Quantity.class);
  private final Map<Quantity, Double> implausible = new EnumMap<>(Quantity.class);
  private final LatestValue temperature = new LatestValue("frame 356", false);
  private final LatestValue coldest = new LatestValue("frame 373", false);
  private final LatestValue hottest = new LatestValue("frame 373", false);
  private final List<LatestValue> temperatures = new ArrayList<>();
  private final AlarmSource alarmBits = new AlarmSource("frame 359", false, Flow.BOTH);
  private final AlarmSource alarmPairs = new AlarmSource("frame 35A", false, Flow.BOTH);
  private final AlarmSource requests = new AlarmSource("frame 35C", false, Flow.BOTH);
  private final AlarmSource chargeRequest = new AlarmSource("frame 360", false, Flow.NONE);
  private final LowVoltageTexts texts = new LowVoltageTexts();

  public LowVoltageDecoder(Deviations deviations) {
    this.deviations = deviations;
    declare("351", true, Quantity.CHARGE_VOLTS_LIMIT);
    declare("351", true, Quantity.CHARGE_AMPERES_LIMIT, Quantity.DISCHARGE_AMPERES_LIMIT);
    declare("351", false, Quantity.DISCHARGE_VOLTS_LIMIT);
    declare("355", true, Quantity.SOC);
    declare("355", false, Quantity.SOH, Quantity.FINE_SOC);
    declare("356", true, Quantity.VOLTS, Quantity.AMPERES);
    declare("373", false, Quantity.LOWEST_CELL_VOLTS, Quantity.HIGHEST_CELL_VOLTS);
    declare("379", false, Quantity.DESIGN_AH);
  }

  private void declare(String frame, boolean expected, Quantity... carried) {
    for (Quantity quantity : carried) {
      quantities.put(quantity, new LatestValue("frame " + frame, expected));
    }
  }

  /** 300 to 3FF, so that a trace shows the inverter's frames too. */
  @Override
  public List<CanBus.Filter> filters() {
    return List.of(new CanBus.Filter(0x300, ~0xFF));
  }

  @Override
  public boolean accept(long nanos, CanFrame frame) {
    if (frame.length() == 0) {
      return false;
    }
    switch (frame.id()) {
      case 0x351 -> limits(nanos, frame);
      case 0x355 -> charge(nanos, frame);
      case 0x356 -> measurements(nanos, frame);
      case 0x359 -> {
        texts.accept(frame);
        if (frame.length() >= 2) {
          alarmBits.set(nanos, LowVoltageAlarm.ofBits(frame));
        }
      }
      case 0x35A -> {
        if (frame.length() >= 4) {
          alarmPairs.set(nanos, LowVoltageAlarm.ofPairs(frame, alarmPairs.raised()));
        }
      }
      case 0x35C -> requests.set(nanos, LowVoltageAlarm.ofRequests(frame.unsigned(0)));
      case 0x360 ->
          chargeRequest.set(
              nanos,
              frame.unsigned(0) == 0xFF ? List.of(LowVoltageAlarm.chargeRequest()) : List.of());
      case 0x373 -> extremes(nanos, frame);
      case 0x379 -> set(Quantity.DESIGN_AH, nanos, unsigned(frame, 0), ah -> ah > 0);
      case 0x35E, 0x35F, 0x370, 0x371, 0x372, 0x380, 0x381 -> texts.accept(frame);
      default -> {
        return false;
      }
    }
    return true;
  }

  private void limits(long nanos, CanFrame frame) {
    set(Quantity.CHARGE_VOLTS_LIMIT, nanos, unsigned(frame, 0) / 10, volts -> volts >= 0);
    set(Quantity.CHARGE_AMPERES_LIMIT, nanos, signed(frame, 2) / 10, amperes -> amperes >= 0);
    set(Quantity.DISCHARGE_AMPERES_LIMIT, nanos, signed(frame, 4) / 10, amperes -> amperes >= 0);
    set(Quantity.DISCHARGE_VOLTS_LIMIT, nanos, unsigned(frame, 6) / 10, volts -> volts > 0);
  }

  /** Padding leaves the optional fields zero. */
  private void charge(long nanos, CanFrame frame) {
    double whole = unsigned(frame, 0);
    set(Quantity.SOC, nanos, whole, percent -> percent <= 100);
    set(Quantity.SOH, nanos, unsigned(frame, 2), percent -> percent > 0 && percent <= 200);
    set(
        Quantity.FINE_SOC,
        nanos,
        unsigned(frame, 4) / 100,
        percent -> percent > 0 && percent <= 100 && Math.abs(percent - whole) <= 1);
  }

  private void measurements(long nanos, CanFrame frame) {
    double volts = signed(frame, 0) * deviations.voltageMultiplier() / 100;
    set(Quantity.VOLTS, nanos, volts, it -> it > 0);
    // Adding zero turns the -0.0 of a reversed rest into 0.0.
    double amperes = signed(frame, 2) * deviations.currentMultiplier() / 10 + 0.0;
    set(Quantity.AMPERES, nanos, amperes, Double::isFinite);
    setTemperature(temperature, nanos, signed(frame, 4) / 10, Double::isFinite);
  }

  /**
   * Only the highest voltage must be plausible for a cell, so that a dead lowest cell is not
   * filtered out.
   */
  private void extremes(long nanos, CanFrame frame) {
    if (!deviations.extremes()) {
      return;
    }
    double low = unsigned(frame, 0) / 1000;
    double high = unsigned(frame, 2) / 1000;
    boolean cells = low <= high && high >= 1.5 && high <= 5;
    set(Quantity.LOWEST_CELL_VOLTS, nanos, low, any -> cells);
    set(Quantity.HIGHEST_CELL_VOLTS, nanos, high, any -> cells);
    double cold = (unsigned(frame, 4) * 100 - 27_315) / 100;
    double hot = (unsigned(frame, 6) * 100 - 27_315) / 100;
    boolean kelvin = cold <= hot && cold >= -60 && hot <= 150;
    setTemperature(coldest, nanos, cold, any -> kelvin);
    setTemperature(hottest, nanos, hot, any -> kelvin);
  }

  private void set(Quantity quantity, long nanos, double number, DoublePredicate plausible) {
    Value value = value(number, plausible);
    latest(quantity).set(nanos, value);
    if (value.isValid() || Double.isNaN(number) || !MAIN_FIELDS.contains(quantity)) {
      implausible.remove(quantity);
    } else {
      implausible.put(quantity, number);
    }
  }

  /** The latest numbers in the main fields that were refused as implausible. */
  public Map<Quantity, Double> implausible() {
    return implausible;
  }

  private void setTemperature(
      LatestValue sensor, long nanos, double number, DoublePredicate plausible) {
    sensor.set(nanos, value(number, plausible));
    if (sensor.heard() && !temperatures.contains(sensor)) {
      temperatures.add(sensor == temperature ? 0 : temperatures.size(), sensor);
    }
  }

  private static Value value(double number, DoublePredicate plausible) {
    return plausible.test(number) ? Value.of(number) : Value.NOT_OFFERED;
  }

  private LatestValue latest(Quantity quantity) {
    return Objects.requireNonNull(quantities.get(quantity));
  }

  /** NaN if the frame lacks the field, or marks it as unused. */
  private static double unsigned(CanFrame frame, int at) {
    return frame.length() < at + 2 || word(frame, at) == UNUSED ? Double.NaN : word(frame, at);
  }

  private static double signed(CanFrame frame, int at) {
    return frame.length() < at + 2 || word(frame, at) == UNUSED_SIGNED
        ? Double.NaN
        : (short) word(frame, at);
  }

  private static int word(CanFrame frame, int at) {
    return frame.unsigned(at) | frame.unsigned(at + 1) << 8;
  }

  @Override
  public Map<Quantity, LatestValue> quantities() {
    return quantities;
  }

  @Override
  public List<LatestValue> cells() {
    return List.of();
  }

  @Override
  public List<LatestValue> temperatures() {
    return temperatures;
  }

  @Override
  public List<AlarmSource> alarms() {
    return List.of(alarmBits, alarmPairs, requests, chargeRequest);
  }

  @Override
  public String identity() {
    return texts.identity();
  }

  @Override
  public Map<String, String> details() {
    return texts.details();
  }

  @Override
  public List<String> doubts() {
    double volts = latest(Quantity.VOLTS).value().orNaN();
    double limit = latest(Quantity.CHARGE_VOLTS_LIMIT).value().orNaN();
    return volts < limit / 5
        ? List.of(
            "its voltage is %s V, but its charge voltage %s V; if it counts in 0.1 V, set voltageMultiplier = 10"
                .formatted(NumberText.number(volts), NumberText.number(limit)))
        : List.of();
  }

  /** Everything comes once a second, mostly in one burst. */
  @Override
  public boolean hasHeardAll(long listenedNanos, long quietNanos) {
    boolean alarms = alarmBits.latest().heard() || alarmPairs.latest().heard();
    return listenedNanos >= CYCLE_NANOS || (alarms && quietNanos >= END_OF_BURST_NANOS);
  }

  @Override
  public String meaning(CanFrame frame) {
    LowVoltageDecoder alone = new LowVoltageDecoder(deviations);
    if (!alone.accept(0, frame)) {
      return frame.id() >= 0x305 && frame.id() <= 0x307 ? "from an inverter" : "not used";
    }
    StringJoiner words = new StringJoiner(", ");
    alone.quantities.forEach(
        (quantity, latest) -> {
          if (latest.heard()) {
            words.add(quantity.key() + " " + NumberText.of(latest.value()));
          }
        });
    alone.temperatures.forEach(it -> words.add("temperature_C " + NumberText.of(it.value())));
    for (AlarmSource source : alone.alarms()) {
      source.raised().stream().map(Fault::message).forEach(words::add);
      if (source.latest().heard() && source.raised().isEmpty()) {
        words.add(source == alone.requests ? "may charge and discharge" : "nothing raised");
      }
    }
    alone.details().forEach((name, text) -> words.add(name + " " + text));
    return words.setEmptyValue("part of a name, or no value").toString();
  }
}
