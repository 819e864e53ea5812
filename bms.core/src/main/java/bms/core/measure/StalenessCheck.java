package bms.core.measure;

import bms.api.Absence;
import bms.api.Health;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.time.Clock;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultRule;
import bms.core.fault.FaultTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * Knows when each value was last valid. A missing one warns at once, and trips when no reading has
 * been whole for the stale limit, so that an isolated bus error stops nothing.
 */
public final class StalenessCheck {
  private final long startNanos;
  private final boolean judgesGaps;
  private final Group cells;
  private final Group extremes;
  private final Group temperatures;
  private final Group total;
  private final Group current;
  private long deliveredNanos;
  private long wholeNanos;
  private long oldestNanos;
  private long lastStaleNanos;
  private boolean starting = true;
  private boolean seenWhole;
  private boolean tripped;

  /** Gaps between good readings are not judged where the caller decides when to read. */
  public StalenessCheck(long startNanos, boolean judgesGaps) {
    this.startNanos = startNanos;
    this.judgesGaps = judgesGaps;
    deliveredNanos = startNanos;
    wholeNanos = startNanos;
    cells = new Group("cell", true, startNanos);
    extremes = new Group("lowest or highest cell", false, startNanos);
    temperatures = new Group("temperature sensor", true, startNanos);
    total = new Group("pack voltage", false, startNanos);
    current = new Group("current", false, startNanos);
  }

  /** Whether the pack has had no complete reading yet, and the first is not overdue. */
  public boolean starting() {
    return starting;
  }

  /** The time of the last complete reading. */
  public long oldestNanos() {
    return oldestNanos;
  }

  public Optional<ActiveFault> judge(Measurements measurements, long nanos, long staleNanos) {
    Reading reading = measurements.reading();
    List<Value> volts = reading.cellVolts().isEmpty() ? List.of(reading.packVolts()) : List.of();
    StringJoiner missing = new StringJoiner("; ");
    long sampled = reading.timeNanos();
    long unseen = cells.see(reading.cellVolts(), sampled, missing);
    List<Value> told =
        List.of(
            reading.figure(Figure.LOWEST_CELL_VOLTS), reading.figure(Figure.HIGHEST_CELL_VOLTS));
    unseen = Math.max(unseen, extremes.see(told, sampled, missing));
    unseen = Math.max(unseen, temperatures.see(reading.temperaturesCelsius(), sampled, missing));
    unseen = Math.max(unseen, total.see(volts, sampled, missing));
    unseen = Math.max(unseen, current.see(List.of(reading.amperes()), sampled, missing));
    boolean whole = measurements.delivering() && missing.length() == 0;
    wholeNanos = whole ? sampled - measurements.currentLagNanos() : wholeNanos;
    if (judgesGaps) {
      // Values that go missing in turns never make a whole reading.
      unseen = Math.max(unseen, (measurements.delivering() ? sampled : nanos) - wholeNanos);
    }
    if (measurements.delivering()) {
      deliveredNanos = sampled;
      oldestNanos = sampled - unseen;
    } else {
      unseen = Math.max(unseen, nanos - deliveredNanos);
      oldestNanos = nanos - unseen;
    }
    Optional<ActiveFault> gap = gap(staleNanos);
    starting &= !whole && nanos - startNanos < staleNanos;
    seenWhole |= whole;
    // The start ends by the clock, a moment before the samples' times show the stale limit.
    tripped = unseen >= staleNanos || (!starting && !seenWhole);
    String reason = measurements.health().reason();
    if (starting) {
      return Optional.empty();
    } else if (gap.isPresent() && !tripped) {
      return gap;
    } else if (!measurements.delivering()) {
      return fault(FaultTable.STALE_DATA, reason.isEmpty() ? "the device gives no values" : reason);
    } else if (!whole) {
      return fault(FaultTable.SENSOR_FAULT, missing + (reason.isEmpty() ? "" : "; " + reason));
    }
    return measurements.health().status() == Health.Status.DEGRADED
        ? Optional.of(FaultTable.DEVICE_DEGRADED.raise(reason))
        : Optional.empty();
  }

  /** A gap in which no cycle ran, as when the process was frozen, shows only once it is over. */
  private Optional<ActiveFault> gap(long staleNanos) {
    long gap = Math.max(Math.max(cells.gap, temperatures.gap), Math.max(total.gap, current.gap));
    gap = Math.max(gap, extremes.gap);
    // An edit that lowers the limit does not apply to the period that was running.
    long limit = Math.max(staleNanos, lastStaleNanos);
    lastStaleNanos = staleNanos;
    if (!judgesGaps || starting || tripped || gap <= limit) {
      return Optional.empty();
    }
    return Optional.of(
        FaultTable.STALE_DATA.raise(
            String.format(
                Locale.ROOT,
                "%.2f s passed between two good readings; the limit is %.2f s",
                Clock.toSeconds(gap),
                Clock.toSeconds(limit))));
  }

  private Optional<ActiveFault> fault(FaultRule row, String message) {
    return Optional.of(tripped ? row.raise(message) : row.warn(message));
  }

  /** Values of one kind. One that appears late counts as unseen since the start. */
  private static final class Group {
    private final String noun;
    private final boolean numbered;
    private final long startNanos;
    private long[] seenNanos = new long[0];
    private int lastSize;

    /** The longest time since the last valid value, among those that are valid now. */
    long gap;

    Group(String noun, boolean numbered, long startNanos) {
      this.noun = noun;
      this.numbered = numbered;
      this.startNanos = startNanos;
    }

    /**
     * Lists the invalid values, and returns the longest time for which one of them has been
     * invalid.
     */
    long see(List<Value> values, long nanos, StringJoiner words) {
      int known = seenNanos.length;
      if (known < values.size()) {
        seenNanos = Arrays.copyOf(seenNanos, values.size());
        Arrays.fill(seenNanos, known, values.size(), startNanos);
      }
      long longest = 0;
      gap = 0;
      Map<Absence, List<Integer>> invalid = new EnumMap<>(Absence.class);
      for (int i = 0; i < values.size(); i++) {
        Value value = values.get(i);
        if (value.isValid() || !value.isOffered()) {
          gap = value.isValid() && i < lastSize ? Math.max(gap, nanos - seenNanos[i]) : gap;
          seenNanos[i] = nanos;
        } else {
          longest = Math.max(longest, nanos - seenNanos[i]);
          invalid.computeIfAbsent(value.absence().orElseThrow(), a -> new ArrayList<>()).add(i + 1);
        }
      }
      lastSize = values.size();
      invalid.forEach(
          (why, numbers) -> words.add(name(numbers) + ": " + Words.of(why).replace('-', ' ')));
      return longest;
    }

    private String name(List<Integer> numbers) {
      return numbered ? noun + (numbers.size() == 1 ? " " : "s ") + Words.ranges(numbers) : noun;
    }
  }
}
