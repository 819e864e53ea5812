package bms.gauge.track;

import bms.api.Absence;
import bms.api.BadInputException;
import bms.api.Fault;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.gauge.Estimate;
import bms.api.gauge.StringHealth;
import bms.api.gauge.Tracker;
import bms.api.time.Clock;
import bms.gauge.model.Profile;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Gathers readings at any rate into steps for a {@link BatteryEstimator}, and reports its estimate.
 */
final class ModelTracker implements Tracker {
  private static final double STEP_SECONDS = 0.9;

  /** A gap in the current of up to this length is filled with the next current that is measured. */
  private static final double BRIDGED_SECONDS = 10;

  private static final double AVERAGE_SECONDS = 60;
  private static final double IDLE_RATE = 0.005;

  /** A load that pauses for longer has stopped, and there is no time to empty. */
  private static final double PAUSE_SECONDS = 3;

  private final Profile profile;
  private final double designAh;
  private final int cells;

  /** Turns the battery's amperes into those of the profile's cell. */
  private final double scale;

  private BatteryEstimator battery;
  private StringCharge charge;
  private List<Fault> outliers = List.of();
  private boolean started;
  private boolean seen;
  private long lastNanos;
  private double pendingSeconds;
  private double pendingCoulombs;
  private double blindSeconds;
  private double averageAmperes;
  private double averagedSeconds;
  private double idleSeconds;

  ModelTracker(Profile profile, double designAh, int cells) {
    this.profile = profile;
    this.designAh = designAh;
    this.cells = cells;
    scale = profile.capacityAh() / designAh;
    battery = new BatteryEstimator(profile, designAh);
    charge = StringCharge.of(battery, 0);
  }

  @Override
  public Reading update(Reading reading) {
    double seconds = started ? Math.max(0, Clock.toSeconds(reading.timeNanos() - lastNanos)) : 0;
    started = true;
    lastNanos = reading.timeNanos();
    CheckedReading sample = CheckedReading.of(reading, profile, scale, cells);
    if (Double.isNaN(sample.amperes())) {
      blindSeconds += seconds;
      return estimate(false);
    }
    if (blindSeconds > BRIDGED_SECONDS) {
      battery.lose(blindSeconds);
      averagedSeconds = 0;
    } else {
      seconds += blindSeconds;
    }
    blindSeconds = 0;
    average(sample.amperes(), seconds);
    boolean idle = Math.abs(sample.amperes()) < IDLE_RATE * profile.capacityAh();
    idleSeconds = idle ? idleSeconds + seconds : 0;
    pendingSeconds += seconds;
    pendingCoulombs += seconds * sample.amperes();
    if (pendingSeconds >= STEP_SECONDS || !seen) {
      double mean = pendingSeconds > 0 ? pendingCoulombs / pendingSeconds : sample.amperes();
      battery.take(pendingSeconds, mean, sample);
      seen = battery.isKnown();
      pendingSeconds = 0;
      pendingCoulombs = 0;
      assess();
    }
    return estimate(true);
  }

  /**
   * A new average covers only the time seen so far, so that the first current does not dominate it.
   */
  private void average(double amperes, double seconds) {
    boolean first = averagedSeconds == 0;
    averagedSeconds = Math.min(AVERAGE_SECONDS, averagedSeconds + seconds);
    double kept = first ? 0 : Math.exp(-seconds / averagedSeconds);
    averageAmperes = amperes + (averageAmperes - amperes) * kept;
  }

  private void assess() {
    charge = StringCharge.of(battery, Math.min(0, averageAmperes));
    outliers = battery.spread().outliers();
  }

  private Reading estimate(boolean hasCurrent) {
    Value missing = Value.missing(Absence.NOT_READ);
    Reading.Builder estimate =
        Reading.at(lastNanos)
            .sohPercent(Value.of(100 * charge.fullAh() / profile.capacityAh()))
            .figure(Figure.FULL_AH, Value.of(charge.fullAh() / scale))
            .figure(Figure.DESIGN_AH, Value.of(designAh))
            .figure(Figure.RESISTANCE_PERCENT, Value.of(100 * battery.filter().dropFactor()))
            .figure(Figure.AVERAGE_AMPERES, hasCurrent ? Value.of(averageAmperes / scale) : missing)
            .alarms(outliers);
    if (!battery.isKnown()) {
      return estimate.socPercent(missing).figure(Figure.SOC_SIGMA_PERCENT, missing).build();
    }
    double remaining =
        Math.max(0, Math.min(charge.fullAh(), charge.remainingAh() + pendingCoulombs / 3600));
    double usable = Math.max(0, remaining - charge.strandedAh());
    double sigma = Math.hypot(charge.sigma(), BatteryEstimator.unseen(blindSeconds));
    if (!hasCurrent) {
      estimate.figure(Figure.SECONDS_TO_EMPTY, missing);
    } else if (averageAmperes < -IDLE_RATE * profile.capacityAh() && idleSeconds < PAUSE_SECONDS) {
      estimate.figure(Figure.SECONDS_TO_EMPTY, Value.of(3600 * usable / -averageAmperes));
    }
    return estimate
        .socPercent(Value.of(100 * (remaining / charge.fullAh())))
        .figure(Figure.SOC_SIGMA_PERCENT, Value.of(100 * sigma))
        .figure(Figure.REMAINING_AH, Value.of(remaining / scale))
        .figure(Figure.USABLE_AH, Value.of(usable / scale))
        .build();
  }

  @Override
  public void setSocPercent(double percent) {
    CellKalmanFilter filter = battery.filter();
    double lackingAh = percent / 100 * charge.fullAh() - charge.remainingAh();
    battery.set(filter.soc() + lackingAh / battery.capacity.ah(filter), percent >= 99.5);
    pendingSeconds = 0;
    pendingCoulombs = 0;
    blindSeconds = 0;
    assess();
  }

  @Override
  public StringHealth cellHealth() {
    CellKalmanFilter filter = battery.filter();
    double meanAh = battery.capacity.ah(filter) / scale;
    return battery.spread().health(new Estimate(meanAh, meanAh * Math.sqrt(filter.gainVariance())));
  }

  @Override
  public void forgetCells(Set<Integer> numbers) {
    battery.forgetCells(numbers);
    assess();
  }

  @Override
  public Map<String, String> save() {
    return new SavedGaugeState(battery, pendingSeconds, pendingCoulombs, blindSeconds)
        .encode(designAh);
  }

  @Override
  public void restore(Map<String, String> state) throws BadInputException {
    SavedGaugeState saved = SavedGaugeState.decode(state, profile, designAh);
    battery = saved.battery();
    pendingSeconds = saved.pendingSeconds();
    pendingCoulombs = saved.pendingCoulombs();
    blindSeconds = saved.blindSeconds();
    started = false;
    seen = false;
    averagedSeconds = 0;
    assess();
  }
}
