package bms.history;

import bms.api.FailureException;
import bms.api.Health;
import bms.api.Part;
import bms.api.device.Counters;
import bms.api.history.DailyHealth;
import bms.api.history.History;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import bms.history.store.BankTable;
import bms.history.store.BlackBoxTable;
import bms.history.store.BoundedTable;
import bms.history.store.EventTable;
import bms.history.store.HealthTable;
import bms.history.store.HistoryDatabase;
import bms.history.store.PendingBlackBox;
import bms.history.store.SampleResolution;
import bms.history.store.SampleTables;
import bms.history.store.SizeBudget;
import bms.history.store.SqlConnection;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers snapshots in memory, and writes them in batches. The two never wait for each other. */
final class HistoryRecorder implements Part, AutoCloseable {
  static final String NAME = "history";
  private static final Logger LOG = LoggerFactory.getLogger(HistoryRecorder.class);
  private static final long RETRY_NANOS = Clock.toNanos(5);

  /** The least time between two commits, however many events there are. */
  private static final long LEAST_NANOS = Clock.toNanos(1);

  private static final long TICK_NANOS = Clock.toNanos(0.25);

  final Counters<HistoryCounter> counters = new Counters<>(HistoryCounter.class);
  final HistoryDatabase database;
  private final String place;
  private final Clock clock;
  private final Map<String, PackBuffer> buffers = new ConcurrentHashMap<>();
  private final AtomicBoolean urgent = new AtomicBoolean();
  private @Nullable Job writer;
  private volatile HistorySettings settings;
  private volatile String failure = "";
  private volatile String damage = "";

  /** Zero until the first commit has asked the file. */
  private volatile long sizeBytes;

  private volatile SampleResolution finest = SampleResolution.SECOND;
  private long flushedNanos;

  HistoryRecorder(Path folder, HistorySettings settings, Clock clock) {
    this.settings = settings;
    this.clock = clock;
    Path file = folder.resolve("history.db");
    // A simulation's folder may have a random name, and its output must repeat.
    place =
        clock instanceof Scheduler it && it.isSimulated() ? "the run's folder" : file.toString();
    database = new HistoryDatabase(file, this::damaged);
    flushedNanos = clock.nanos();
  }

  synchronized void start(Scheduler scheduler) {
    writer =
        scheduler.job(
            "bms-history",
            job -> {
              long step = scheduler.shortestPeriodNanos();
              finest = SampleResolution.finestFor(Clock.toSeconds(step));
              tick();
              return OptionalLong.of(clock.nanos() + Math.max(TICK_NANOS, step));
            });
    writer.wake();
  }

  void configure(HistorySettings next) {
    settings = next;
  }

  private void damaged(String message) {
    damage = message;
    LOG.warn("{}", message);
  }

  void accept(Snapshot snapshot) {
    Instant zero = clock.wallTime().minusNanos(clock.nanos());
    if (settings.enabled()
        && buffers
            .computeIfAbsent(snapshot.name(), name -> new PackBuffer(name, counters))
            .add(snapshot, zero, finest)) {
      urgent.set(true);
    }
  }

  /** Writes, if it is time to. */
  synchronized void tick() {
    long pause =
        !failure.isEmpty()
            ? RETRY_NANOS
            : urgent.get() ? LEAST_NANOS : Clock.toNanos(settings.flushSeconds()) * finest.seconds;
    if (clock.nanos() - flushedNanos >= pause) {
      flush();
    }
  }

  /** Writes what waits, before a query. After a failed write it waits for the regular retry. */
  synchronized void catchUp() {
    if (failure.isEmpty()) {
      flush();
    }
  }

  private synchronized void flush() {
    urgent.set(false);
    flushedNanos = clock.nanos();
    Map<PackBuffer, PackBuffer.Batch> batches = new LinkedHashMap<>();
    buffers.values().forEach(buffer -> batches.put(buffer, buffer.take(flushedNanos)));
    batches.values().removeIf(PackBuffer.Batch::isEmpty);
    if (batches.isEmpty()) {
      return;
    }
    try {
      Map<PendingBlackBox, Long> numbers = new HashMap<>();
      database.write(sql -> store(sql, batches.values(), numbers));
      numbers.forEach((trip, number) -> trip.number = number);
      batches.forEach(PackBuffer::stored);
      counters.add(HistoryCounter.COMMITS);
      failure = "";
    } catch (FailureException e) {
      batches.forEach(PackBuffer::failed);
      counters.add(HistoryCounter.FAILED_COMMITS);
      if (!failure.equals(e.getMessage())) {
        LOG.warn("{}", e.getMessage());
      }
      failure = String.valueOf(e.getMessage());
    }
  }

  private boolean store(
      SqlConnection sql, Collection<PackBuffer.Batch> batches, Map<PendingBlackBox, Long> numbers)
      throws SQLException {
    boolean newDay = false;
    for (PackBuffer.Batch batch : batches) {
      SampleTables.add(sql, batch.pack(), batch.samples());
      for (DailyHealth row : batch.health()) {
        newDay |= HealthTable.add(sql, batch.pack(), row);
      }
      for (PendingBlackBox.Draft draft : batch.boxes()) {
        numbers.put(draft.trip(), BlackBoxTable.put(sql, draft));
      }
      BankTable.put(sql, batch.pack(), batch.strings());
    }
    storeEvents(sql, batches, numbers);
    long bytes = SizeBudget.settle(sql, settings.sizeBytes());
    if (newDay || bytes != sizeBytes) {
      HealthTable.trim(sql, bytes);
    }
    sizeBytes = bytes;
    SampleTables.trim(sql, bytes);
    EventTable.TABLE.trim(sql, bytes);
    BlackBoxTable.TABLE.trim(sql, bytes);
    if (sql.number("PRAGMA page_count").orElse(0) * BoundedTable.PAGE_BYTES > bytes) {
      sql.run("PRAGMA incremental_vacuum");
    }
    return true;
  }

  /**
   * In the order in which they happened, since a bank's and its strings' events are read in the
   * order of writing.
   */
  private static void storeEvents(
      SqlConnection sql, Collection<PackBuffer.Batch> batches, Map<PendingBlackBox, Long> numbers)
      throws SQLException {
    List<PackBuffer.PendingEvent> events =
        batches.stream()
            .flatMap(batch -> batch.pendingEvents().stream())
            .sorted(Comparator.comparingLong(it -> it.event().timeNanos()))
            .toList();
    for (PackBuffer.PendingEvent pending : events) {
      OptionalLong box =
          pending.continues()
              ? EventTable.lastBox(sql, pending.event())
              : pending.trip().map(numbers::get).map(OptionalLong::of).orElse(OptionalLong.empty());
      EventTable.add(sql, new History.Entry(pending.event(), pending.simulated(), box));
    }
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Health health() {
    if (!failure.isEmpty()) {
      return new Health(Health.Status.FAILED, failure);
    } else if (!settings.enabled()) {
      // A history that is turned off counts as healthy, so that no alert on the metric device_ok
      // fires.
      return new Health(Health.Status.OK, "set enabled = true in bms.history.cfg to record");
    }
    return damage.isEmpty() ? Health.OK : new Health(Health.Status.DEGRADED, damage);
  }

  @Override
  public String description() {
    long bytes = settings.sizeBytes().orElse(sizeBytes);
    return settings.enabled()
        ? "records in " + place + (bytes == 0 ? "" : ", up to " + bytes / 1_000_000 + " MB")
        : "records nothing, since it is not enabled";
  }

  @Override
  public boolean simulated() {
    return false;
  }

  @Override
  public Map<String, Long> counters() {
    return counters.byName();
  }

  @Override
  public synchronized void close() {
    if (writer != null) {
      writer.stop();
    }
    flush();
    buffers.clear();
    database.close();
  }
}
