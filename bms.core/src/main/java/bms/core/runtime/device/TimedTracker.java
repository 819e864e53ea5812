package bms.core.runtime.device;

import bms.api.BadInputException;
import bms.api.device.Reading;
import bms.api.gauge.FuelGauge;
import bms.api.gauge.GaugeSetup;
import bms.api.gauge.StringHealth;
import bms.api.gauge.Tracker;
import bms.core.runtime.calls.TimedCalls;
import java.util.Map;
import java.util.Set;

/**
 * A gauge's tracker with a time limit on each call. It must not hold up the reader, since only the
 * reader can stop a cell's bleeding.
 */
record TimedTracker(FuelGauge gauge, Tracker tracker, TimedCalls calls) implements Tracker {
  static Tracker start(FuelGauge gauge, GaugeSetup setup, TimedCalls calls)
      throws BadInputException {
    return new TimedTracker(gauge, calls.call(gauge, () -> gauge.start(setup)), calls);
  }

  @Override
  public Reading update(Reading reading) {
    return calls.call(gauge, () -> tracker.update(reading));
  }

  @Override
  public void setSocPercent(double percent) {
    calls.run(gauge, () -> tracker.setSocPercent(percent));
  }

  @Override
  public StringHealth cellHealth() {
    return calls.call(gauge, tracker::cellHealth);
  }

  @Override
  public void forgetCells(Set<Integer> cells) {
    calls.run(gauge, () -> tracker.forgetCells(cells));
  }

  @Override
  public Map<String, String> save() {
    return calls.call(gauge, tracker::save);
  }

  @Override
  public void restore(Map<String, String> state) throws BadInputException {
    calls.run(gauge, () -> tracker.restore(state));
  }
}
