package bms.api.history;

import bms.api.BadInputException;
import bms.api.FailureException;
import bms.api.log.LogRow;
import bms.api.pack.Event;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The service that answers from what was recorded, up to this moment. Times are by the gateway's
 * calendar. Safe on any thread; a call may wait for the disk.
 */
@ProviderType
public interface History {
  /** The names of all packs that were recorded, also those that no longer run. */
  List<String> packs() throws FailureException;

  /** At most this many periods, in order. A time without samples has none. */
  List<Period> periods(String pack, Instant from, Instant to, int most) throws FailureException;

  /**
   * At most this many periods, and at least two must be allowed, from the second of {@code from} to
   * before that of {@code to}. The first and the last are cut to that time, though their values are
   * of whole stored intervals.
   *
   * @param cells the numbers of those that are wanted singly, from 1
   */
  Timeline timeline(String pack, Instant from, Instant to, int most, List<Integer> cells)
      throws FailureException;

  /**
   * Streams the means, each part as finely as it is still kept. A row's time is the Unix time at
   * which its interval ends, and its temperature the mean of the sensors. A row without values ends
   * each gap.
   */
  void export(String pack, Instant from, Instant to, Sink sink)
      throws BadInputException, FailureException, InterruptedException;

  /** The newest events, oldest first. */
  List<Entry> events(String pack, int most) throws FailureException;

  /**
   * The last events that were stored before a position, in the order of storing, whatever the
   * calendar said. {@link Long#MAX_VALUE} gives the newest.
   */
  List<Stored> events(EventFilter filter, long before, int most) throws FailureException;

  /**
   * All matching events. If there are too many, the time is divided into this many equal parts, and
   * only the first event of each part is returned.
   */
  List<Stored> eventsAcross(EventFilter filter, int most) throws FailureException;

  /** The kinds of this pack's stored events, sorted. */
  List<String> eventKinds(String pack) throws FailureException;

  /** The strings that a bank had when it was last recorded. Any other pack has none. */
  List<String> strings(String bank) throws FailureException;

  /** The trip of each black box that is kept, oldest first. */
  List<Entry> trips() throws FailureException;

  Optional<BlackBox> blackBox(long number) throws FailureException;

  /**
   * A pack's health day by day, in the order of recording, whatever the calendar said. Neighbours
   * are merged until there are no more than this many, or three; the first and the last never are.
   */
  default List<DailyHealth> health(String pack, int most) throws FailureException {
    return List.of();
  }

  /** Takes the rows of an export. */
  @FunctionalInterface
  interface Sink {
    /** All rows have the same number of cells. */
    void take(LogRow row, boolean simulated) throws BadInputException, FailureException;
  }

  /** A recorded event. Its monotonic time is not kept, and is zero. */
  record Entry(Event event, boolean simulated, OptionalLong blackBox) {}

  /** An event with its position, which is its own for good and rises in the order of storing. */
  record Stored(long position, Entry entry) {}
}
