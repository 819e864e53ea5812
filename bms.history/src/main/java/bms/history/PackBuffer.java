package bms.history;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.device.Counters;
import bms.api.history.DailyHealth;
import bms.api.pack.Event;
import bms.api.pack.Snapshot;
import bms.history.store.EncodedScan;
import bms.history.store.IntervalSample;
import bms.history.store.PendingBlackBox;
import bms.history.store.SampleResolution;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What is not on the disk yet of one pack, and its last minute of scans. It never waits. */
final class PackBuffer {
  private static final int MOST_SAMPLES = 900;
  private static final int MOST_EVENTS = 2000;
  private static final int MOST_TRIPS = 32;
  private static final long JUMP_SECONDS = 5;

  /**
   * An event that waits for the disk.
   *
   * @param continues whether it tells of an earlier trip, and so leads to that one's box
   */
  record PendingEvent(
      Event event, boolean simulated, Optional<PendingBlackBox> trip, boolean continues) {}

  /** What one commit is to store. */
  record Batch(
      String pack,
      List<String> strings,
      List<IntervalSample> samples,
      List<DailyHealth> health,
      List<PendingEvent> pendingEvents,
      List<PendingBlackBox.Draft> boxes) {
    boolean isEmpty() {
      return samples.isEmpty() && health.isEmpty() && pendingEvents.isEmpty() && boxes.isEmpty();
    }
  }

  private final String pack;
  private final Counters<HistoryCounter> counters;
  private final Deque<EncodedScan> recent = new ArrayDeque<>();
  private final Deque<IntervalSample> samples = new ArrayDeque<>();
  private final List<PendingEvent> pendingEvents = new ArrayList<>();
  private final List<PendingBlackBox> trips = new ArrayList<>();
  private final HealthBuffer health = new HealthBuffer();
  private final InterruptionCheck interruptions = new InterruptionCheck();
  private List<Snapshot> strings = List.of();
  private List<Fault> previousFaults = List.of();
  private @Nullable Instant origin;

  PackBuffer(String pack, Counters<HistoryCounter> counters) {
    this.pack = pack;
    this.counters = counters;
  }

  /**
   * Returns whether something has come that should not wait for the next batch.
   *
   * @param zero what the calendar now says of the monotonic clock's origin
   */
  synchronized boolean add(Snapshot snapshot, Instant zero, SampleResolution finest) {
    EncodedScan scan = new EncodedScan(snapshot.timeNanos(), snapshot.reading());
    Instant time = zero.plusNanos(scan.nanos);
    boolean urgent = !snapshot.events().isEmpty();
    strings = snapshot.strings();
    Instant before = Objects.requireNonNullElse(origin, zero);
    boolean jumped = Duration.between(before, zero).abs().toSeconds() >= JUMP_SECONDS;
    if (jumped) {
      interruptions.calendarJumped();
    }
    // For a bank, its strings report the calendar's jump.
    if (jumped && strings.isEmpty()) {
      counters.add(HistoryCounter.CLOCK_JUMPS);
      String message =
          "the calendar jumped from "
              + before.plusNanos(scan.nanos).truncatedTo(ChronoUnit.SECONDS)
              + " to "
              + time.truncatedTo(ChronoUnit.SECONDS);
      LoggerFactory.getLogger(PackBuffer.class).warn("{}: {}", pack, message);
      queue(
          new PendingEvent(
              new Event(
                  scan.nanos,
                  time,
                  pack,
                  "clock-jump",
                  Level.WARNING,
                  OptionalInt.empty(),
                  message),
              snapshot.simulated(),
              Optional.empty(),
              false));
      urgent = true;
    }
    origin = zero;
    keepCycles(snapshot);
    for (PendingBlackBox trip : trips) {
      urgent |= trip.add(scan);
    }
    recent.add(scan);
    // A bank has no black boxes.
    long kept = snapshot.strings().isEmpty() ? PendingBlackBox.BEFORE_NANOS : 0;
    while (scan.nanos - recent.getFirst().nanos > kept) {
      recent.removeFirst();
    }
    queueEvents(snapshot);
    previousFaults = snapshot.faults();
    health.add(snapshot, time);
    sample(snapshot, time, finest);
    return urgent;
  }

  private void sample(Snapshot snapshot, Instant time, SampleResolution finest) {
    long gap = interruptions.secondsEndedBy(snapshot, time);
    if (snapshot.reading().hasValues()) {
      long start = Math.floorDiv(time.getEpochSecond(), finest.seconds) * finest.seconds;
      IntervalSample last = samples.peekLast();
      if (last == null || last.time != start || last.finest != finest) {
        samples.add(new IntervalSample(start, finest));
        dropOldest();
      }
      IntervalSample sample = samples.getLast();
      sample.add(snapshot.reading(), snapshot.simulated());
      sample.addFigures(snapshot);
      sample.addGap(gap);
    }
  }

  private void keepCycles(Snapshot snapshot) {
    long fromNanos = snapshot.timeNanos() - PendingBlackBox.BEFORE_NANOS;
    for (PendingBlackBox trip : trips) {
      fromNanos = trip.earlierNeed(fromNanos);
    }
    if (snapshot.recorder().isPresent()) {
      try {
        snapshot.recorder().get().keepFrom(fromNanos);
      } catch (RuntimeException e) {
        // A failed recording must not cost the scans and events.
        LoggerFactory.getLogger(PackBuffer.class).warn("{}: its cycles are not recorded", pack, e);
      }
    }
  }

  /** The trips of one cycle share a box. */
  private void queueEvents(Snapshot snapshot) {
    Predicate<Event> isNewTrip =
        event -> event.level() == Level.TRIP && !continuesTrip(event, snapshot);
    Optional<PendingBlackBox> trip =
        snapshot.events().stream()
            .filter(isNewTrip)
            .findFirst()
            .map(event -> new PendingBlackBox(event, snapshot, recent));
    if (trip.isPresent() && trips.size() == MOST_TRIPS) {
      counters.add(HistoryCounter.LOST_BLACK_BOXES);
      trip = Optional.empty();
    }
    trip.ifPresent(trips::add);
    for (Event event : snapshot.events()) {
      queue(
          new PendingEvent(
              event,
              snapshot.simulated(),
              isNewTrip.test(event) ? trip : Optional.empty(),
              continuesTrip(event, snapshot)));
    }
  }

  private boolean continuesTrip(Event event, Snapshot snapshot) {
    return event.level() == Level.TRIP
        && (isRestored(event, snapshot) || namesAnotherCell(event, snapshot));
  }

  /** A pack that starts tells of its saved latches again. A new box would not show their cause. */
  private boolean isRestored(Event event, Snapshot snapshot) {
    return recent.size() == 1
        && snapshot.latches().stream().anyMatch(latch -> latch.kind().equals(event.kind()));
  }

  /**
   * A trip that stands is told again whenever another cell becomes the worst. A box for each would
   * push the first, which shows the cause, out of the file.
   */
  private boolean namesAnotherCell(Event event, Snapshot snapshot) {
    List<Flow> before = stoppedBy(event.kind(), previousFaults);
    return !before.isEmpty() && before.containsAll(stoppedBy(event.kind(), snapshot.faults()));
  }

  /** One kind can trip once for each direction. */
  private static List<Flow> stoppedBy(String kind, List<Fault> faults) {
    return faults.stream()
        .filter(fault -> fault.level() == Level.TRIP && fault.kind().equals(kind))
        .map(Fault::stops)
        .toList();
  }

  /** If the queue is full, the first events of a problem are kept, since they show its cause. */
  private void queue(PendingEvent pendingEvent) {
    if (pendingEvents.size() < MOST_EVENTS) {
      pendingEvents.add(pendingEvent);
    } else {
      counters.add(HistoryCounter.LOST_EVENTS);
    }
  }

  private void dropOldest() {
    while (samples.size() > MOST_SAMPLES) {
      samples.removeFirst();
      samples.getFirst().addGap(IntervalSample.UNKNOWN_GAP);
      counters.add(HistoryCounter.LOST_SAMPLES);
    }
  }

  /** The caller must report back with {@link #stored} or {@link #failed}. */
  synchronized Batch take(long nowNanos) {
    Batch batch =
        new Batch(
            pack,
            strings.stream().map(Snapshot::name).toList(),
            List.copyOf(samples),
            health.take(),
            List.copyOf(pendingEvents),
            trips.stream().map(trip -> trip.draft(nowNanos)).toList());
    samples.clear();
    return batch;
  }

  synchronized void stored(Batch batch) {
    pendingEvents.subList(0, batch.pendingEvents().size()).clear();
    batch.boxes().stream()
        .filter(PendingBlackBox.Draft::complete)
        .forEach(draft -> trips.remove(draft.trip()));
  }

  synchronized void failed(Batch batch) {
    health.putBack(batch.health());
    for (int i = batch.samples().size() - 1; i >= 0; i--) {
      samples.addFirst(batch.samples().get(i));
    }
    dropOldest();
  }
}
