package bms.core.runtime.recording;

import bms.api.Fault;
import bms.api.Health;
import bms.api.Level;
import bms.api.Named;
import bms.api.Value;
import bms.api.config.PartReferences.Reference;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.pack.Connection;
import bms.api.pack.Ratings;
import bms.api.pack.Snapshot;
import bms.core.fault.FaultTable;
import bms.core.measure.Measurements;
import bms.core.snapshot.Circuit;
import bms.core.snapshot.PackSnapshot;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Records that take the place of values which are no records, or hold more than a cycle needs. */
final class SubstituteRecords {
  /** A record from which the value can be restored. */
  interface Substitute {
    Object original();
  }

  private record Row<T>(Class<T> type, Class<?> substitute, Function<T, Substitute> convert) {
    Substitute of(Object value) {
      return convert.apply(type.cast(value));
    }
  }

  private static final List<Row<?>> ROWS =
      List.of(
          new Row<>(Reading.class, Scan.class, Scan::of),
          new Row<>(Measurements.class, Measured.class, Measured::of),
          new Row<>(Snapshot.class, OtherString.class, OtherString::of),
          new Row<>(Reference.class, PartName.class, it -> new PartName(it.key(), it.name())),
          new Row<>(Instant.class, Time.class, it -> new Time(it.getEpochSecond(), it.getNano())),
          new Row<>(LocalDate.class, Day.class, it -> new Day(it.toEpochDay())),
          new Row<>(Path.class, FileName.class, it -> new FileName("" + it.getFileName())),
          new Row<>(Optional.class, Maybe.class, it -> new Maybe(((Optional<?>) it).orElse(null))),
          new Row<>(
              OptionalInt.class, MaybeInt.class, it -> new MaybeInt(it.isPresent(), it.orElse(0))),
          new Row<>(
              OptionalLong.class,
              MaybeLong.class,
              it -> new MaybeLong(it.isPresent(), it.orElse(0))),
          new Row<>(
              OptionalDouble.class,
              MaybeDouble.class,
              it -> new MaybeDouble(it.isPresent(), it.orElse(0))));

  private static final Map<Class<?>, Optional<Row<?>>> BY_CLASS = new ConcurrentHashMap<>();

  private SubstituteRecords() {}

  private static Optional<Row<?>> rowFor(Class<?> type) {
    return BY_CLASS.computeIfAbsent(
        type, it -> ROWS.stream().filter(row -> row.type().isAssignableFrom(it)).findFirst());
  }

  /** The class that is recorded for this one. */
  static Class<?> typeFor(Class<?> type) {
    Optional<Row<?>> row = rowFor(type);
    return row.isPresent() ? row.get().substitute() : type;
  }

  /** What is recorded for this value: its substitute, or itself. */
  static Object of(Object value) {
    Optional<Row<?>> row = rowFor(value.getClass());
    return row.isPresent() ? row.get().of(value) : value;
  }

  record Scan(
      long timeNanos,
      List<Value> cellVolts,
      List<Value> temperaturesCelsius,
      Value packVolts,
      Value amperes,
      Value socPercent,
      Value sohPercent,
      Map<Figure, Value> figures,
      String identity,
      Set<Integer> balancing,
      List<Fault> alarms)
      implements Substitute {
    private static final List<Figure> FIGURES = List.of(Figure.values());

    static Scan of(Reading reading) {
      Map<Figure, Value> figures = new EnumMap<>(Figure.class);
      for (Figure figure : FIGURES) {
        if (reading.figure(figure).isOffered()) {
          figures.put(figure, reading.figure(figure));
        }
      }
      return new Scan(
          reading.timeNanos(),
          reading.cellVolts(),
          reading.temperaturesCelsius(),
          reading.packVolts(),
          reading.amperes(),
          reading.socPercent(),
          reading.sohPercent(),
          figures,
          reading.identity(),
          reading.balancing(),
          reading.alarms());
    }

    @Override
    public Reading original() {
      Reading.Builder reading = Reading.at(timeNanos);
      figures.forEach(reading::figure);
      return reading
          .cellVolts(cellVolts)
          .temperaturesCelsius(temperaturesCelsius)
          .packVolts(packVolts)
          .amperes(amperes)
          .socPercent(socPercent)
          .sohPercent(sohPercent)
          .identity(identity)
          .balancing(balancing)
          .alarms(alarms)
          .build();
    }
  }

  /** Measurements without their extremes, which follow from the reading. */
  record Measured(
      Reading reading, Health health, boolean delivering, int cells, long currentLagNanos)
      implements Substitute {
    static Measured of(Measurements it) {
      return new Measured(
          it.reading(), it.health(), it.delivering(), it.cells(), it.currentLagNanos());
    }

    @Override
    public Measurements original() {
      return new Measurements(reading, health, delivering, cells, currentLagNanos);
    }
  }

  /**
   * What a string needs to know of another string in its bank. The cells are left out, since they
   * would multiply the recording's size.
   */
  record OtherString(
      String name,
      Snapshot.State state,
      Value packVolts,
      Connection connection,
      Circuit circuit,
      Ratings ratings,
      List<String> faultKinds)
      implements Substitute {
    static OtherString of(Snapshot string) {
      Circuit circuit = string instanceof PackSnapshot own ? own.circuit() : Circuit.SWITCHED;
      return new OtherString(
          string.name(),
          string.state(),
          string.reading().packVolts(),
          string.connection(),
          circuit,
          string.ratings(),
          string.faults().stream().map(Fault::kind).toList());
    }

    @Override
    public Snapshot original() {
      return PackSnapshot.ofOtherString(
          name,
          state,
          Reading.at(0).packVolts(packVolts).build(),
          connection,
          circuit,
          ratings,
          faultKinds.stream()
              .map(kind -> new Fault(kind, Level.WARNING, OptionalInt.empty(), ""))
              .map(FaultTable::deviceAlarm)
              .toList());
    }
  }

  /** A replay looks no part up, so it needs no type. */
  record PartName(String key, String name) implements Substitute {
    @Override
    public Reference original() {
      return new Reference(key, Named.class, name);
    }
  }

  /** A replay opens no file, and a recording is passed on, so the folder is left out. */
  record FileName(String name) implements Substitute {
    @Override
    public Path original() {
      return Path.of(name);
    }
  }

  record Time(long seconds, long nanos) implements Substitute {
    @Override
    public Instant original() {
      return Instant.ofEpochSecond(seconds, nanos);
    }
  }

  record Day(long sinceEpoch) implements Substitute {
    @Override
    public LocalDate original() {
      return LocalDate.ofEpochDay(sinceEpoch);
    }
  }

  record Maybe(@Nullable Object value) implements Substitute {
    @Override
    public Optional<?> original() {
      return Optional.ofNullable(value);
    }
  }

  record MaybeInt(boolean present, int value) implements Substitute {
    @Override
    public OptionalInt original() {
      return present ? OptionalInt.of(value) : OptionalInt.empty();
    }
  }

  record MaybeLong(boolean present, long value) implements Substitute {
    @Override
    public OptionalLong original() {
      return present ? OptionalLong.of(value) : OptionalLong.empty();
    }
  }

  record MaybeDouble(boolean present, double value) implements Substitute {
    @Override
    public OptionalDouble original() {
      return present ? OptionalDouble.of(value) : OptionalDouble.empty();
    }
  }
}
