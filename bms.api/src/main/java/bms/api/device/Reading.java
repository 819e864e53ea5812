package bms.api.device;

import bms.api.Absence;
import bms.api.Fault;
import bms.api.Value;
import bms.api.Words;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** What was measured at one time. Immutable. Whatever a builder leaves out is not offered. */
public final class Reading {
  private final long timeNanos;
  private final List<Value> cellVolts;
  private final List<Value> temperaturesCelsius;
  private final Value packVolts;
  private final Value amperes;
  private final Value socPercent;
  private final Value sohPercent;
  private final Map<Figure, Value> figures;
  private final String identity;
  private final Set<Integer> balancing;
  private final List<Fault> alarms;

  private Reading(Builder builder) {
    timeNanos = builder.timeNanos;
    cellVolts = builder.cellVolts;
    temperaturesCelsius = builder.temperaturesCelsius;
    packVolts = builder.packVolts;
    amperes = builder.amperes;
    socPercent = builder.socPercent;
    sohPercent = builder.sohPercent;
    figures = new EnumMap<>(builder.figures);
    identity = builder.identity;
    balancing = builder.balancing;
    alarms = builder.alarms;
  }

  /** Starts a reading that was sampled at this time on the {@link bms.api.time.Clock}. */
  public static Builder at(long timeNanos) {
    return new Builder(timeNanos);
  }

  public long timeNanos() {
    return timeNanos;
  }

  /** Cell 1 first. A cell that could not be read keeps its place. */
  public List<Value> cellVolts() {
    return cellVolts;
  }

  /**
   * The values among which the lowest and the highest cell are: the single cells, and then the
   * extremes that the device tells as figures.
   */
  public List<Value> cellVoltsAndExtremes() {
    Value lowest = figure(Figure.LOWEST_CELL_VOLTS);
    Value highest = figure(Figure.HIGHEST_CELL_VOLTS);
    if (!lowest.isOffered() && !highest.isOffered()) {
      return cellVolts;
    }
    return Stream.concat(cellVolts.stream(), Stream.of(lowest, highest).filter(Value::isOffered))
        .toList();
  }

  /**
   * The highest cell's voltage, or the lowest cell's if the sign is negative. The result is missing
   * if any value that could be the extreme is missing.
   */
  public Value extremeCellVolts(int sign) {
    Value extreme = figure(sign < 0 ? Figure.LOWEST_CELL_VOLTS : Figure.HIGHEST_CELL_VOLTS);
    for (Value cell : cellVolts) {
      if (extreme.isOffered() && !extreme.isValid()) {
        break;
      } else if (cell.isOffered() && !(sign * cell.orNaN() <= sign * extreme.orNaN())) {
        extreme = cell;
      }
    }
    return extreme;
  }

  /** Sensor 1 first. A sensor that could not be read keeps its place. */
  public List<Value> temperaturesCelsius() {
    return temperaturesCelsius;
  }

  public Value packVolts() {
    return packVolts;
  }

  /** Positive when charging. */
  public Value amperes() {
    return amperes;
  }

  /** The state of charge, from 0 to 100. */
  public Value socPercent() {
    return socPercent;
  }

  /** The state of health: the full capacity over the design capacity. It can exceed 100. */
  public Value sohPercent() {
    return sohPercent;
  }

  public Value figure(Figure figure) {
    return figures.getOrDefault(figure, Value.NOT_OFFERED);
  }

  /**
   * Which battery this is, where it can be exchanged: one line that differs between batteries.
   * Empty if the device does not know one, or none is there. Give it the form {@code MAKER MODEL
   * no. SERIAL of DATE}, and leave out each part that could not be read, with its label. Two that
   * contradict each other in no part are taken for one battery. {@code a battery without a name}
   * has no part at all.
   */
  public String identity() {
    return identity;
  }

  /** The numbers of the cells that are being bled. */
  public Set<Integer> balancing() {
    return balancing;
  }

  /** The device's own alarms, each for as long as the device raises it. */
  public List<Fault> alarms() {
    return alarms;
  }

  /** Whether it holds at least one number. */
  public boolean hasValues() {
    return packVolts.isValid()
        || amperes.isValid()
        || socPercent.isValid()
        || anyValid(cellVoltsAndExtremes())
        || anyValid(temperaturesCelsius);
  }

  private static boolean anyValid(List<Value> values) {
    for (Value value : values) {
      if (value.isValid()) {
        return true;
      }
    }
    return false;
  }

  public Builder toBuilder() {
    Builder builder = at(timeNanos);
    builder.figures.putAll(figures);
    return builder
        .cellVolts(cellVolts)
        .temperaturesCelsius(temperaturesCelsius)
        .packVolts(packVolts)
        .amperes(amperes)
        .socPercent(socPercent)
        .sohPercent(sohPercent)
        .identity(identity)
        .balancing(balancing)
        .alarms(alarms);
  }

  /** A reading of the same shape, in which everything offered is missing for this reason. */
  public Reading lost(long timeNanos, Absence why) {
    Builder builder = at(timeNanos);
    figures.forEach((figure, value) -> builder.figure(figure, lost(value, why)));
    return builder
        .cellVolts(cellVolts.stream().map(value -> lost(value, why)).toList())
        .temperaturesCelsius(temperaturesCelsius.stream().map(value -> lost(value, why)).toList())
        .packVolts(lost(packVolts, why))
        .amperes(lost(amperes, why))
        .socPercent(lost(socPercent, why))
        .sohPercent(lost(sohPercent, why))
        .build();
  }

  private static Value lost(Value value, Absence why) {
    return value.isOffered() ? Value.missing(why) : value;
  }

  /** Collects the values of a reading. Collections are copied. */
  public static final class Builder {
    private long timeNanos;
    private List<Value> cellVolts = List.of();
    private List<Value> temperaturesCelsius = List.of();
    private Value packVolts = Value.NOT_OFFERED;
    private Value amperes = Value.NOT_OFFERED;
    private Value socPercent = Value.NOT_OFFERED;
    private Value sohPercent = Value.NOT_OFFERED;
    private final Map<Figure, Value> figures = new EnumMap<>(Figure.class);
    private String identity = "";
    private Set<Integer> balancing = Set.of();
    private List<Fault> alarms = List.of();

    private Builder(long timeNanos) {
      this.timeNanos = timeNanos;
    }

    public Builder time(long sampledNanos) {
      timeNanos = sampledNanos;
      return this;
    }

    public Builder cellVolts(List<Value> values) {
      cellVolts = List.copyOf(values);
      return this;
    }

    public Builder temperaturesCelsius(List<Value> values) {
      temperaturesCelsius = List.copyOf(values);
      return this;
    }

    /** Only if it is measured: otherwise the pack adds up the cells. */
    public Builder packVolts(Value value) {
      packVolts = value;
      return this;
    }

    public Builder amperes(Value value) {
      amperes = value;
      return this;
    }

    public Builder socPercent(Value value) {
      socPercent = value;
      return this;
    }

    public Builder sohPercent(Value value) {
      sohPercent = value;
      return this;
    }

    public Builder figure(Figure figure, Value value) {
      figures.put(figure, Objects.requireNonNull(value));
      return this;
    }

    public Builder identity(String text) {
      identity = Words.printable(text);
      return this;
    }

    public Builder balancing(Collection<Integer> cells) {
      balancing = Set.copyOf(cells);
      return this;
    }

    public Builder alarms(List<Fault> faults) {
      alarms = List.copyOf(faults);
      return this;
    }

    public Reading build() {
      return new Reading(this);
    }
  }
}
