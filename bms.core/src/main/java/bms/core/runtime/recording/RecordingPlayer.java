package bms.core.runtime.recording;

import bms.api.BadInputException;
import bms.api.bench.CycleRecordings;
import bms.api.config.Settings;
import bms.api.device.Reading;
import bms.api.pack.Event;
import bms.core.Cycle;
import bms.core.CycleResult;
import bms.core.config.PackSettings;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.snapshot.EventJournal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives a recording's steps to a cycle. The recording holds no verdict of those steps. */
public final class RecordingPlayer implements CycleRecordings.Playback {
  /**
   * These faults judge how the hardware followed the outputs, which is known only for the recorded
   * levels.
   */
  private static final Set<String> OF_THE_OUTPUTS =
      Set.of(
          FaultTable.WELDED_CONTACTOR.kind(),
          FaultTable.PRECHARGE_FAILED.kind(),
          FaultTable.PRECHARGE_RETRY.kind(),
          FaultTable.CONTACTOR_CYCLING.kind(),
          FaultTable.CURRENT_WHILE_OPEN.kind(),
          FaultTable.OUTPUT_UNCONFIRMED.kind(),
          FaultTable.OUTPUT_LOST.kind(),
          "outputs-opened",
          "outputs-closed");

  private final Recording recording;
  private final Recording.Heading heading;

  private RecordingPlayer(Recording recording) throws BadInputException {
    this.recording = recording;
    ReadBudget budget = new ReadBudget();
    ValueReader first = recording.reader(0, budget);
    heading = first.next(Recording.Heading.class);
    first.next(Cycle.class);
    for (int block = 1; block < recording.blocks().size(); block++) {
      for (ValueReader steps = recording.reader(block, budget); steps.hasNext(); ) {
        steps.next(Step.class);
      }
    }
  }

  /**
   * See {@link CycleRecordings#open}. It reads the whole recording first, so that damage cannot end
   * a replay halfway.
   */
  public static Optional<CycleRecordings.Playback> open(byte[] bytes) throws BadInputException {
    Optional<Recording> recording = Recording.of(bytes);
    try {
      return recording.isEmpty()
          ? Optional.empty()
          : Optional.of(new RecordingPlayer(recording.get()));
    } catch (ValueReader.UnknownNameException e) {
      return Optional.empty();
    } catch (ReadBudget.ExceededException e) {
      throw new BadInputException("its recording holds too much to replay", e);
    } catch (RuntimeException e) {
      throw new BadInputException(String.valueOf(Recording.damaged().getMessage()), e);
    }
  }

  @Override
  public Map<String, String> settings() {
    return heading.settings();
  }

  @Override
  public Set<String> play(
      Optional<Settings> limits, Consumer<Reading> scans, Consumer<Event> events)
      throws BadInputException, InterruptedException {
    Run run = new Run(limits.isEmpty() ? null : PackSettings.of(limits.get()), scans, events);
    ReadBudget budget = new ReadBudget();
    for (int block = 1; block < recording.blocks().size(); block++) {
      for (ValueReader steps = recording.reader(block, budget); steps.hasNext(); ) {
        run.take(steps.next(Step.class));
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
      }
    }
    return run.given;
  }

  private ReplayedCycle restored(@Nullable PackSettings limits) throws BadInputException {
    ValueReader first = recording.reader(0, new ReadBudget());
    first.next(Recording.Heading.class);
    return new ReplayedCycle(first.next(Cycle.class), limits);
  }

  /** One pass. Under other limits a second cycle runs, and the first shows where the two part. */
  private final class Run {
    private final ReplayedCycle recorded = restored(null);
    private final ReplayedCycle shown;
    private final boolean otherLimits;
    private final Consumer<Reading> scans;
    private final Consumer<Event> events;
    private final Set<String> given = new TreeSet<>();
    private boolean parted;
    private List<ActiveFault> standing = List.of();
    private Instant wallTime = Instant.EPOCH;

    Run(@Nullable PackSettings limits, Consumer<Reading> scans, Consumer<Event> events)
        throws BadInputException {
      otherLimits = limits != null;
      shown = otherLimits ? restored(limits) : recorded;
      this.scans = scans;
      this.events = events;
    }

    void take(Step step) {
      Optional<CycleResult> result = shown.take(step);
      if (otherLimits) {
        Optional<Set<String>> lines = recorded.take(step).map(it -> it.levels().active());
        parted |= !lines.equals(result.map(it -> it.levels().active()));
      }
      if (step instanceof Step.Run run && result.isPresent()) {
        wallTime = run.input().wallTime();
        show(result.get(), run.input().notes());
      } else if (step instanceof Step.Failure failure) {
        ActiveFault fault = failure.fault();
        if (standing.stream().noneMatch(it -> it.key().equals(fault.key()) && it.isTrip())) {
          tell(EventJournal.event(heading.pack(), fault.fault(), failure.nanos(), wallTime));
          noteGiven(fault, failure.nanos());
        }
        standing = List.of(fault);
      }
    }

    private void show(CycleResult result, List<ActiveFault> notes) {
      long nanos = result.snapshot().timeNanos();
      if (isWithin(nanos)) {
        scans.accept(
            result.snapshot().reading().toBuilder().time(nanos - heading.tripNanos()).build());
      }
      notes.forEach(note -> noteGiven(note, nanos));
      standing = result.snapshot().activeFaults();
      result.snapshot().events().stream()
          .filter(event -> !parted || !OF_THE_OUTPUTS.contains(event.kind()))
          .forEach(this::tell);
    }

    private void noteGiven(ActiveFault fault, long nanos) {
      if (fault.isTrip() && isWithin(nanos)) {
        given.add(fault.fault().kind());
      }
    }

    /** Tighter limits may trip before the box begins, and that trip must be reported too. */
    private void tell(Event event) {
      long nanos = event.timeNanos();
      if (isWithin(nanos) || (otherLimits && nanos - heading.fromNanos() < 0)) {
        events.accept(
            new Event(
                nanos - heading.tripNanos(),
                event.wallTime(),
                event.pack(),
                event.kind(),
                event.level(),
                event.cell(),
                event.message(),
                event.value()));
      }
    }

    private boolean isWithin(long nanos) {
      return nanos - heading.fromNanos() >= 0 && nanos - heading.toNanos() <= 0;
    }
  }
}
