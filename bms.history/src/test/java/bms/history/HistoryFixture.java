package bms.history;

import bms.api.Fault;
import bms.api.Health;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.gauge.CellHealth;
import bms.api.gauge.StringHealth;
import bms.api.history.History;
import bms.api.history.Timeline;
import bms.api.log.LogRow;
import bms.api.pack.Event;
import bms.api.pack.Limits;
import bms.api.pack.ServiceLife;
import bms.api.pack.Snapshot;
import bms.api.pack.Totals;
import bms.history.store.SqlConnection;
import bms.scheduler.EventScheduler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A pack whose scans a test makes, and the history that takes them. */
final class HistoryFixture implements AutoCloseable {
  static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  final EventScheduler clock = new EventScheduler();
  final Path file;
  final HistoryRecorder recorder;
  final History history;
  final double[] cells;
  double amperes = -10;
  List<Fault> latches = List.of();
  List<Fault> faults = List.of();
  String kind = "cell-overvoltage";
  String message = "'; =1+1 é";
  double capacityAh = Double.NaN;
  List<CellHealth> health = List.of();
  Optional<ServiceLife> life = Optional.empty();

  HistoryFixture(Path folder, int cellCount, int megabytes) {
    file = folder.resolve("history.db");
    // Far from zero, so that code which mistakes a time for a duration shows.
    clock.advance(86_400);
    clock.setWallTime(START);
    recorder =
        new HistoryRecorder(
            folder, new HistorySettings(true, OptionalLong.of(megabytes * 1_000_000L), 60), clock);
    history = new HistoryQueries(recorder);
    cells = new double[cellCount];
    Arrays.fill(cells, 3.7);
  }

  void scan(Level... events) {
    recorder.accept(snapshot(events));
  }

  Snapshot snapshot(Level... events) {
    Reading reading =
        Reading.at(clock.nanos())
            .cellVolts(Arrays.stream(cells).mapToObj(Value::of).toList())
            .temperaturesCelsius(
                IntStream.range(0, cells.length / 3).mapToObj(i -> Value.of(20 + i)).toList())
            .packVolts(Value.of(Arrays.stream(cells).sum()))
            .amperes(Value.of(amperes))
            .figure(Figure.FULL_AH, Value.of(capacityAh))
            .build();
    return new FakeSnapshot(
        reading,
        latches,
        faults,
        new StringHealth(health, Optional.empty(), Optional.empty(), List.of()),
        life,
        Stream.of(events)
            .map(
                level ->
                    new Event(
                        clock.nanos(),
                        clock.wallTime(),
                        "rack",
                        kind,
                        level,
                        OptionalInt.of(2),
                        message,
                        Value.of(4.3)))
            .toList());
  }

  /** Scans at this period, with the writer's ticks between. */
  void run(double seconds, double period) {
    for (long i = Math.round(seconds / period); i > 0; i--) {
      scan();
      clock.advance(period);
      recorder.tick();
    }
  }

  List<LogRow> export() throws Exception {
    List<LogRow> rows = new ArrayList<>();
    history.export(
        "rack", Instant.EPOCH, START.plusSeconds(1_000_000_000), (row, simulated) -> rows.add(row));
    return rows;
  }

  /** The times are seconds from the start. */
  Timeline timeline(long from, long to, int width, Integer... picked) throws Exception {
    return history.timeline(
        "rack", START.plusSeconds(from), START.plusSeconds(to), width, List.of(picked));
  }

  /** A view of the snapshot in which the named methods return the given answers. */
  static Snapshot edited(Snapshot snapshot, Map<String, Object> answers) {
    return (Snapshot)
        Proxy.newProxyInstance(
            Snapshot.class.getClassLoader(),
            new Class<?>[] {Snapshot.class},
            (self, method, arguments) ->
                answers.containsKey(method.getName())
                    ? answers.get(method.getName())
                    : method.invoke(snapshot, arguments));
  }

  long count(String counter) {
    return recorder.counters().get(counter);
  }

  /** As another program would see the file. */
  SqlConnection outsider() throws SQLException {
    return new SqlConnection(
        new org.sqlite.SQLiteConfig().createConnection("jdbc:sqlite:" + file.toUri()));
  }

  long number(String query) throws SQLException {
    try (SqlConnection sql = outsider()) {
      return sql.number(query).orElse(0);
    }
  }

  @Override
  public void close() {
    recorder.close();
  }

  private record FakeSnapshot(
      Reading reading,
      List<Event> events,
      String name,
      State state,
      boolean simulated,
      String device,
      Health deviceHealth,
      boolean mayCharge,
      boolean mayDischarge,
      Limits limits,
      bms.api.pack.Connection connection,
      Totals totals,
      List<Fault> latches,
      List<Fault> faults,
      Map<String, String> settings,
      StringHealth cellHealth,
      Optional<ServiceLife> serviceLife)
      implements Snapshot {
    FakeSnapshot(
        Reading reading,
        List<Fault> latches,
        List<Fault> faults,
        StringHealth health,
        Optional<ServiceLife> life,
        List<Event> events) {
      this(
          reading,
          events,
          "rack",
          State.OK,
          true,
          "rack",
          Health.OK,
          true,
          true,
          Limits.UNKNOWN,
          bms.api.pack.Connection.NONE,
          Totals.ZERO,
          latches,
          faults,
          Map.of("overvoltageTripVolts", "4.25"),
          health,
          life);
    }
  }
}
