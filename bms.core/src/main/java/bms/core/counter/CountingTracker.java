package bms.core.counter;

import bms.api.Absence;
import bms.api.BadInputException;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.gauge.Tracker;
import bms.api.time.Clock;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;

/**
 * Follows one battery for {@link CounterGauge}. At rest its charge must fit the cells' voltages.
 */
final class CountingTracker implements Tracker {
  private static final double REST_RATE = 0.01;
  private static final double REST_SECONDS = 1800;
  private static final double TAPER_RATE = 0.05;
  private static final double FULL_SECONDS = 30;
  private static final double AVERAGE_SECONDS = 60;

  /**
   * How far a real cell may lie from the typical curve. Where the curve is flat, the voltage
   * corrects little.
   */
  private static final double DOUBT_VOLTS = 0.015;

  private final RestCurve curve;
  private final double capacityAh;
  private final int cells;
  private final EmptyDetector empty;
  private double percent = Double.NaN;
  private double average = Double.NaN;
  private double averagedSeconds;
  private double restSeconds;
  private double fullSeconds;
  private boolean started;
  private long lastNanos;

  CountingTracker(RestCurve curve, double capacityAh, int cells) {
    this.curve = curve;
    this.capacityAh = capacityAh;
    this.cells = cells;
    empty = new EmptyDetector(curve.volts().get(0));
  }

  @Override
  public Reading update(Reading reading) {
    double seconds = started ? Clock.toSeconds(reading.timeNanos() - lastNanos) : 0;
    started = true;
    lastNanos = reading.timeNanos();
    List<Value> values =
        reading.cellVolts().isEmpty() ? List.of(reading.packVolts()) : reading.cellVolts();
    double share = reading.cellVolts().isEmpty() ? 1.0 / cells : 1;
    DoubleSummaryStatistics volts =
        values.stream().mapToDouble(value -> value.orNaN() * share).summaryStatistics();
    if (Double.isNaN(percent)) {
      percent = Double.isNaN(volts.getMin()) ? Double.NaN : curve.percent(volts.getMin());
    } else if (reading.amperes().isValid()) {
      count(reading.amperes().get(), seconds, volts);
    } else {
      restSeconds = 0;
    }
    if (Double.isNaN(percent)) {
      return Reading.at(lastNanos).socPercent(Value.missing(Absence.NOT_READ)).build();
    }
    return Reading.at(lastNanos)
        .socPercent(Value.of(percent))
        .figure(Figure.REMAINING_AH, Value.of(capacityAh * percent / 100))
        .figure(Figure.FULL_AH, Value.of(capacityAh))
        .figure(Figure.DESIGN_AH, Value.of(capacityAh))
        .figure(Figure.AVERAGE_AMPERES, averageAmperes(reading.amperes()))
        .build();
  }

  /** Without a current, the average would be that of the past. */
  private Value averageAmperes(Value amperes) {
    if (!amperes.isValid()) {
      return amperes;
    }
    return Double.isNaN(average) ? Value.NOT_OFFERED : Value.of(average);
  }

  private void count(double amperes, double seconds, DoubleSummaryStatistics volts) {
    double rate = amperes / capacityAh;
    // A new average covers only the time seen so far, or the first current would dominate it.
    averagedSeconds = Math.min(AVERAGE_SECONDS, averagedSeconds + seconds);
    average =
        Double.isNaN(average) || averagedSeconds == 0
            ? amperes
            : amperes + (average - amperes) * Math.exp(-seconds / averagedSeconds);
    percent = Math.max(0, Math.min(100, percent + 100 * rate * seconds / 3600));
    restSeconds = Math.abs(rate) < REST_RATE ? restSeconds + seconds : 0;
    fullSeconds =
        rate >= REST_RATE && rate < TAPER_RATE && volts.getMax() >= curve.fullVolts()
            ? fullSeconds + seconds
            : 0;
    if (empty.isEmpty(volts.getMin(), rate, seconds) && rate < REST_RATE) {
      percent = 0;
    } else if (fullSeconds >= FULL_SECONDS) {
      percent = 100;
    } else if (restSeconds >= REST_SECONDS && !Double.isNaN(volts.getMin())) {
      percent =
          Math.max(
              curve.percent(volts.getMin() - DOUBT_VOLTS),
              Math.min(curve.percent(volts.getMax() + DOUBT_VOLTS), percent));
    }
  }

  @Override
  public void setSocPercent(double known) {
    percent = known;
    restSeconds = 0;
    fullSeconds = 0;
  }

  @Override
  public Map<String, String> save() {
    return Map.of("version", "1", "soc_percent", Double.toString(percent));
  }

  @Override
  public void restore(Map<String, String> state) throws BadInputException {
    String text = state.getOrDefault("soc_percent", "");
    double saved = text.equals("NaN") ? Double.NaN : Words.number(text);
    if (!"1".equals(state.get("version")) || saved < 0 || saved > 100) {
      throw new BadInputException("the gauge's state is damaged, or from a later version");
    }
    setSocPercent(saved);
    started = false;
  }
}
