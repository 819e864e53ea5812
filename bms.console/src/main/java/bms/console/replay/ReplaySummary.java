package bms.console.replay;

import bms.api.Value;
import bms.api.log.LogRow;
import bms.api.pack.Event;
import bms.console.blackbox.BoxReplay;
import bms.console.log.RunningExtreme;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What a replay has seen so far. It keeps totals and events, never rows. */
final class ReplaySummary {
  private static final double SECONDS_PER_HOUR = 3600;
  private static final BoxReplay.Outcome THROUGH_CHIPS =
      new BoxReplay.Outcome("chips", "through simulated chips and their driver", Set.of());

  final int cells;
  final boolean copied;
  final RunningExtreme lowestCell = RunningExtreme.lowest();
  final RunningExtreme highestCell = RunningExtreme.highest();
  final RunningExtreme lowestAmperes = RunningExtreme.lowest();
  final RunningExtreme highestAmperes = RunningExtreme.highest();
  final RunningExtreme lowestCelsius = RunningExtreme.lowest();
  final RunningExtreme highestCelsius = RunningExtreme.highest();
  final RunningExtreme cellDeviation = RunningExtreme.highest();
  final RunningExtreme celsiusDeviation = RunningExtreme.highest();

  BoxReplay.Outcome outcome = THROUGH_CHIPS;
  private final List<TimedEvent> events = new ArrayList<>();
  private final double startSeconds;
  private double endSeconds;
  private double ampereSeconds;
  private long rows;
  private long unmeasured;
  private Optional<WeakCell> emptiest = Optional.empty();

  /** An event at the time of the row that caused it. */
  record TimedEvent(double timeSeconds, Event event) {}

  ReplaySummary(int cells, boolean copied, double startSeconds) {
    this.cells = cells;
    this.copied = copied;
    this.startSeconds = startSeconds;
    endSeconds = startSeconds;
  }

  void add(LogRow recorded, LogRow measured, List<Value> sensorsCelsius, List<Event> happened) {
    double time = recorded.timeSeconds();
    rows++;
    if (measured.amperes().isValid()) {
      ampereSeconds += measured.amperes().get() * (time - endSeconds);
    }
    endSeconds = time;
    lowestAmperes.offer(measured.amperes(), time, 0);
    highestAmperes.offer(measured.amperes(), time, 0);
    for (Value celsius : sensorsCelsius.isEmpty() ? List.of(measured.celsius()) : sensorsCelsius) {
      lowestCelsius.offer(celsius, time, 0);
      highestCelsius.offer(celsius, time, 0);
    }
    celsiusDeviation.offer(deviation(recorded.celsius(), measured.celsius()), time, 0);
    for (int cell = 1; cell <= cells; cell++) {
      Value volts = measured.cellVolts().get(cell - 1);
      lowestCell.offer(volts, time, cell);
      highestCell.offer(volts, time, cell);
      cellDeviation.offer(deviation(recorded.cellVolts().get(cell - 1), volts), time, cell);
    }
    Optional.of(measured)
        .filter(any -> cells > 0)
        .flatMap(WeakCell::candidateIn)
        .filter(row -> emptiest.map(old -> row.medianVolts() <= old.medianVolts()).orElse(true))
        .ifPresent(row -> emptiest = Optional.of(row));
    happened.forEach(event -> add(time, event));
  }

  void add(double timeSeconds, Event event) {
    events.add(new TimedEvent(timeSeconds, event));
  }

  boolean isThroughChips() {
    return outcome.equals(THROUGH_CHIPS);
  }

  long rows() {
    return rows;
  }

  double durationSeconds() {
    return endSeconds - startSeconds;
  }

  /** The net charge that went in; not offered if no current was measured. */
  Value ampereHours() {
    boolean measured = lowestAmperes.value().isValid();
    return measured ? Value.of(ampereSeconds / SECONDS_PER_HOUR) : Value.NOT_OFFERED;
  }

  /** How many recorded voltages and temperatures the pack could not measure. */
  long unmeasured() {
    return unmeasured;
  }

  List<TimedEvent> events() {
    return events;
  }

  /** Whether the cells could be compared: they are not copies, and one row had them all. */
  boolean compared() {
    return !copied && emptiest.isPresent();
  }

  Optional<WeakCell> weakCell() {
    return emptiest.filter(row -> compared() && row.lagVolts() >= WeakCell.LEAST_LAG_VOLTS);
  }

  private Value deviation(Value recorded, Value measured) {
    if (recorded.isValid() && !measured.isValid()) {
      unmeasured++;
    }
    return measured.isValid() ? Value.of(Math.abs(measured.get() - recorded.get())) : measured;
  }
}
