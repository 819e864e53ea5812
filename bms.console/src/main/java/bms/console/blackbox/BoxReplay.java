package bms.console.blackbox;

import bms.api.BadInputException;
import bms.api.Named;
import bms.api.Value;
import bms.api.bench.CycleRecordings;
import bms.api.bench.PackFactory;
import bms.api.config.Settings;
import bms.api.device.Reading;
import bms.api.pack.Event;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.scheduler.EventScheduler;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Replays a black box: by its recording if that goes with the log, and else by the log's rows. */
public final class BoxReplay {
  private static final String CELLS = "cells";

  /**
   * How a log was replayed.
   *
   * @param method a word for scripts
   * @param given the kinds of the trips that were raised outside the cycle
   */
  public record Outcome(String method, String explanation, Set<String> given) {}

  /** The services that run a box's cycles again, or give its rows to a pack. */
  public record Services(
      CycleRecordings recordings, PackFactory packs, List<? extends Named> gauges) {}

  /** Where a replay's scans and events go. Their times are those of the log. */
  public record Output(Consumer<Reading> scans, BiConsumer<Long, Event> events) {}

  private final Path limitsFile;
  private final BoxLimits limits;
  private final BoxLog log;

  private BoxReplay(Path limitsFile, BoxLimits limits, BoxLog log) {
    this.limitsFile = limitsFile;
    this.limits = limits;
    this.log = log;
  }

  /** Empty unless both files have a black box's form. */
  public static Optional<BoxReplay> of(Path logFile, Path limitsFile) {
    return BoxLimits.of(limitsFile)
        .flatMap(limits -> BoxLog.of(logFile).map(log -> new BoxReplay(limitsFile, limits, log)));
  }

  /** How many cells have a column in the log. */
  public int cells() {
    return log.cells();
  }

  public double startSeconds() {
    return Clock.toSeconds(log.nanos().get(0));
  }

  /**
   * Replays the box.
   *
   * @param keys the limits to judge by
   * @param cells how many are in series, for a log that has only their total
   */
  public Outcome play(Services services, Map<String, Object> keys, OptionalInt cells, Output output)
      throws BadInputException, InterruptedException {
    String why = "the box has no recording";
    if (limits.hasRecording()) {
      Optional<CycleRecordings.Playback> playback = open(services.recordings());
      if (playback.isEmpty()) {
        why = "the recording is from a later bms";
      } else if (limits.goesWith(log.checksum())) {
        return playExactly(playback.get(), keys, output);
      } else {
        why = "the log differs from its recording";
      }
    }
    playRows(services, keys, cells, output);
    return new Outcome("rows", "not exact: " + why + ", so a pack was given its rows", Set.of());
  }

  private Optional<CycleRecordings.Playback> open(CycleRecordings recordings)
      throws BadInputException {
    try {
      return recordings.open(limits.recording());
    } catch (BadInputException e) {
      throw BoxLimits.error(limitsFile, e);
    }
  }

  private Outcome playExactly(
      CycleRecordings.Playback playback, Map<String, Object> keys, Output output)
      throws BadInputException, InterruptedException {
    Settings given = settings(keys);
    boolean own = comparable(given.texts()).equals(comparable(playback.settings()));
    Set<String> outside =
        playback.play(
            own ? Optional.empty() : Optional.of(given),
            output.scans(),
            event -> output.events().accept(event.timeNanos(), event));
    return new Outcome(
        "exact",
        "exact: the pack's cycles ran on what they were given"
            + (own ? "" : ", under other limits"),
        outside);
  }

  private static Map<String, String> comparable(Map<String, String> settings) {
    Map<String, String> keys = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    keys.putAll(settings);
    keys.remove(CELLS);
    return keys;
  }

  private void playRows(
      Services services, Map<String, Object> keys, OptionalInt cells, Output output)
      throws BadInputException, InterruptedException {
    List<Reading> rows = log.readings();
    long first = rows.get(0).timeNanos();
    RowDevice device =
        new RowDevice(Clock.toSeconds(rows.get(rows.size() - 1).timeNanos() - first) / rows.size());
    Map<String, Object> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    all.putAll(keys);
    all.put("device", device.name());
    if (log.cells() == 0) {
      all.put(CELLS, cellsInSeries(cells, rows));
    }
    EventScheduler clock = new EventScheduler();
    long zero = clock.nanos() - first;
    PackFactory.PrivatePack pack =
        services
            .packs()
            .create(
                settings(all),
                Stream.<Named>concat(Stream.of(device), services.gauges().stream()).toList(),
                clock);
    for (Reading row : rows) {
      clock.sleepUntil(zero + row.timeNanos());
      device.show(row.toBuilder().time(clock.nanos()).build());
      Snapshot snapshot = pack.cycle();
      output.scans().accept(snapshot.reading().toBuilder().time(row.timeNanos()).build());
      snapshot.events().forEach(event -> output.events().accept(row.timeNanos(), event));
    }
  }

  /**
   * If no source gives the count, the trip was not by a voltage, so the fewest cells within the
   * limit will do.
   */
  private String cellsInSeries(OptionalInt asked, List<Reading> rows) throws BadInputException {
    Settings own = settings(new TreeMap<>(BoxLimits.keys(limitsFile, limitsFile.toString())));
    if (asked.isPresent() || own.has(CELLS)) {
      return Long.toString(
          asked.isPresent() ? asked.getAsInt() : Math.round(own.number(CELLS).orElseThrow()));
    }
    double highest =
        rows.stream()
            .map(Reading::packVolts)
            .filter(Value::isValid)
            .mapToDouble(Value::get)
            .max()
            .orElse(0);
    double limit =
        own.number("overvoltageTripVolts")
            .orElseThrow(
                () -> own.error(CELLS, "the box has only a total voltage, so give --cells"));
    return Long.toString(Math.max(1, (long) Math.ceil(highest / limit)));
  }

  private static Settings settings(Map<String, Object> keys) {
    return Settings.of(PackFactory.TYPE, "replay", keys);
  }
}
