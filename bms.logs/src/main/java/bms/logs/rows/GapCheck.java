package bms.logs.rows;

import bms.api.Absence;
import bms.api.Value;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.Set;

/**
 * Finds intervals in which nothing was recorded, so that no current is counted over them. Only the
 * rows after a long interval tell a gap from a slower logging rate, so it holds a few back.
 */
final class GapCheck {
  /** How much an instrument knows of the time between two rows. */
  enum Recording {
    /** Our own headings, which promise a mean over the interval. Users' loggers write them too. */
    MEANS,
    /** A cycler holds the current for as long as its test time runs. */
    CONTROLLED,
    /** A row tells of its own moment only. */
    SAMPLES
  }

  private static final double SHORTEST_GAP_SECONDS = 180;

  /** A gap is this many times as long as the intervals around it. */
  private static final double GAP_RATIO = 5;

  /** How many intervals before and after a long one are compared with it. */
  private static final int NEIGHBOURS = 8;

  /** A new logging rate shows in at least this many further intervals. */
  private static final int FEWEST_AT_NEW_RATE = 3;

  /** A counter within this share of current times interval confirms that the current flowed. */
  private static final double COUNTER_TOLERANCE = 0.5;

  /** An export of the history may begin with only a few means from one of its coarse tables. */
  private static final Set<Double> HISTORY_SECONDS = Set.of(600.0, 3600.0, 21_600.0, 86_400.0);

  private static final double EARLIEST_UNIX_SECONDS = 1e9;

  private final Recording recording;
  private final boolean bdf;
  private final LogWarnings warnings;
  private final Deque<ParsedRow> ahead = new ArrayDeque<>();
  private final double[] recent = new double[NEIGHBOURS];
  private int oldest;
  private double lastAmperes;

  GapCheck(Recording recording, boolean bdf, LogWarnings warnings) {
    this.recording = recording;
    this.bdf = bdf;
    this.warnings = warnings;
  }

  /** Whether {@link #next} needs a further row, if the file has one. */
  boolean needsRow() {
    return ahead.isEmpty()
        || (ahead.getFirst().intervalSeconds() > SHORTEST_GAP_SECONDS
            && ahead.size() <= NEIGHBOURS);
  }

  void add(ParsedRow row) {
    ahead.add(row);
  }

  /** The oldest row, whose current is missing if its interval is a gap. */
  Optional<ParsedRow> next() {
    return Optional.ofNullable(ahead.poll()).map(this::checked);
  }

  private ParsedRow checked(ParsedRow row) {
    boolean gap = false;
    if (row.values().amperes().isValid() && row.intervalSeconds() > 0) {
      if (isUnusual(row)) {
        gap = !isVouchedFor(row);
      } else {
        recent[oldest] = row.intervalSeconds();
        oldest = (oldest + 1) % recent.length;
      }
    }
    ParsedRow checked = gap ? warnOfGap(row) : row;
    lastAmperes = row.amperesOrZero();
    return checked;
  }

  private boolean isUnusual(ParsedRow row) {
    double interval = row.intervalSeconds();
    if (interval <= SHORTEST_GAP_SECONDS) {
      return false;
    }
    double usual = Arrays.stream(recent).max().orElse(0);
    long after = ahead.stream().filter(each -> each.intervalSeconds() > 0).count();
    long slow =
        ahead.stream().filter(each -> GAP_RATIO * each.intervalSeconds() >= interval).count();
    boolean staysSlow = 2 * slow > after;
    if (usual == 0) {
      return after > 0 && !staysSlow && !isFromHistory(row);
    }
    boolean repeats =
        !ahead.isEmpty() && GAP_RATIO * ahead.getFirst().intervalSeconds() >= interval;
    if (repeats && Arrays.stream(recent).allMatch(it -> it == 0 || it > SHORTEST_GAP_SECONDS)) {
      // No fast rate has been shown, so the next interval is evidence enough.
      return false;
    }
    return interval > GAP_RATIO * usual && !(staysSlow && slow >= FEWEST_AT_NEW_RATE);
  }

  /**
   * Whether the row may come from an export of the gateway's history, which has Unix times or is in
   * the Battery Data Format.
   */
  private boolean isFromHistory(ParsedRow row) {
    return recording == Recording.MEANS
        && HISTORY_SECONDS.contains(row.intervalSeconds())
        && (bdf || row.values().timeSeconds() > EARLIEST_UNIX_SECONDS);
  }

  private boolean isVouchedFor(ParsedRow row) {
    double amperes = row.amperesOrZero();
    double counted = row.countedAmpereSeconds();
    if (amperes == 0 && lastAmperes == 0) {
      // Many loggers slow down at rest.
      return true;
    } else if (Double.isNaN(counted)) {
      return recording == Recording.CONTROLLED;
    }
    double expected = Math.abs(amperes) * row.intervalSeconds();
    return recording == Recording.CONTROLLED
        ? counted >= COUNTER_TOLERANCE * expected
        : Math.abs(counted - expected) <= COUNTER_TOLERANCE * expected;
  }

  private ParsedRow warnOfGap(ParsedRow row) {
    String length = ": " + Math.round(row.intervalSeconds()) + " s";
    if (readsAsMean(row)) {
      warnings.add(
          row.line(),
          "the current counts as the mean over a long gap; empty it if nothing was recorded",
          length);
      return row;
    }
    warnings.add(
        row.line(), "nothing was recorded before this row, and no charge is counted", length);
    return row.withAmperes(Value.missing(Absence.NOT_READ));
  }

  /**
   * Whether a long row's current is a true mean. In a thinned pulse test, one long row holds the
   * discharge between two rests. After a logger was off, the current also flows in a neighbouring
   * row. A current of 0 adds no charge either way.
   */
  private boolean readsAsMean(ParsedRow row) {
    boolean betweenRests =
        lastAmperes == 0 && !ahead.isEmpty() && ahead.getFirst().amperesOrZero() == 0;
    return recording == Recording.MEANS
        && Double.isNaN(row.countedAmpereSeconds())
        && (betweenRests || row.amperesOrZero() == 0);
  }
}
