package bms.core.measure;

import bms.api.Absence;
import bms.api.Flow;
import bms.api.Health;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import java.util.List;
import java.util.OptionalInt;

/**
 * A pack as one cycle sees it: complete, and with nothing old or absurd.
 *
 * @param delivering whether the device gave at least one number
 * @param cells how many are in series; 0 if that is not known
 * @param currentLagNanos how much older than the reading a sensor's current is
 * @param extremes those of the reading, found once, since every rule asks for them
 */
public record Measurements(
    Reading reading,
    Health health,
    boolean delivering,
    int cells,
    long currentLagNanos,
    Extremes extremes) {
  /**
   * An extreme that the device reports counts as the worst single cell if the two are this near.
   */
  private static final double SAME_CELL_VOLTS = 0.01;

  record Extremes(
      Worst lowestCell, Worst highestCell, double meanCellVolts, Worst coldest, Worst hottest) {}

  public Measurements(
      Reading reading, Health health, boolean delivering, int cells, long currentLagNanos) {
    this(
        reading,
        health,
        delivering,
        cells,
        currentLagNanos,
        new Extremes(
            worst(reading.cellVolts(), -1),
            worst(reading.cellVolts(), 1),
            mean(reading.cellVolts()),
            worst(reading.temperaturesCelsius(), -1),
            worst(reading.temperaturesCelsius(), 1)));
  }

  /**
   * The worst of some values.
   *
   * @param number which cell or sensor has it; 0 if there is only a total, or {@link #UNNAMED}
   * @param complete whether none of them is missing
   */
  public record Worst(Value value, int number, boolean complete) {
    /** The number of an extreme cell of which the device tells only the voltage. */
    public static final int UNNAMED = -1;

    public OptionalInt cell() {
      return number <= 0 ? OptionalInt.empty() : OptionalInt.of(number);
    }
  }

  /** The highest cell, or with a negative sign the lowest, also by the extremes that are told. */
  public Worst cell(int sign) {
    Worst own = singleCellOrMean(sign);
    Value told = reading.figure(sign < 0 ? Figure.LOWEST_CELL_VOLTS : Figure.HIGHEST_CELL_VOLTS);
    if (!told.isOffered()) {
      return own;
    } else if (!told.isValid()) {
      return new Worst(own.value().isValid() ? own.value() : told, own.number(), false);
    }
    double lead = sign * (told.get() - own.value().orNaN());
    boolean named = own.number() > 0 && lead < SAME_CELL_VOLTS;
    return lead < 0 ? own : new Worst(told, named ? own.number() : Worst.UNNAMED, own.complete());
  }

  private Worst singleCellOrMean(int sign) {
    if (!reading.cellVolts().isEmpty()) {
      return sign < 0 ? extremes.lowestCell() : extremes.highestCell();
    }
    Value total = reading.packVolts();
    return single(
        !total.isValid() ? total : cells == 0 ? Value.NOT_OFFERED : Value.of(total.get() / cells));
  }

  public Worst temperature(int sign) {
    return delivering
        ? (sign < 0 ? extremes.coldest() : extremes.hottest())
        : single(Value.missing(Absence.NOT_READ));
  }

  /** The cell named is the one further from the mean. */
  public Worst spread() {
    Worst high = cell(1);
    Worst low = cell(-1);
    if (!high.value().isValid()) {
      return single(high.value());
    } else if (reading.cellVolts().isEmpty() || !low.value().isValid()) {
      Value highest = reading.extremeCellVolts(1);
      Value lowest = reading.extremeCellVolts(-1);
      return single(
          !highest.isValid()
              ? highest
              : !lowest.isValid() ? lowest : Value.of(highest.get() - lowest.get()));
    }
    double mean = extremes.meanCellVolts();
    Worst odd = high.value().get() - mean > mean - low.value().get() ? high : low;
    return new Worst(
        Value.of(high.value().get() - low.value().get()),
        odd.number(),
        high.complete() && low.complete());
  }

  /** The current in this direction; negative if it flows the other way. */
  public Worst current(Flow direction) {
    Value amperes = reading.amperes();
    if (!amperes.isValid()) {
      return single(delivering ? amperes : Value.missing(Absence.NOT_READ));
    }
    return single(Value.of(direction == Flow.CHARGE ? amperes.get() : -amperes.get()));
  }

  public boolean flows(Flow direction, double restAmperes) {
    Value amperes = current(direction).value();
    return amperes.isValid() && amperes.get() > restAmperes;
  }

  /** Whether every cell, sensor and current that is offered has been read. */
  public boolean isWhole() {
    return delivering
        && cell(1).complete()
        && cell(-1).complete()
        && temperature(1).complete()
        && current(Flow.CHARGE).complete();
  }

  public Measurements with(Reading other) {
    return new Measurements(other, health, delivering, cells, currentLagNanos);
  }

  private static Worst single(Value value) {
    return new Worst(value, 0, value.isValid() || !value.isOffered());
  }

  /** Of those that are valid; NaN if none is. */
  private static double mean(List<Value> values) {
    double sum = 0;
    int count = 0;
    for (Value value : values) {
      if (value.isValid()) {
        sum += value.get();
        count++;
      }
    }
    return sum / count;
  }

  private static Worst worst(List<Value> values, int sign) {
    Value worst = Value.NOT_OFFERED;
    int number = 0;
    boolean complete = true;
    for (int i = 0; i < values.size(); i++) {
      Value value = values.get(i);
      if (!value.isValid()) {
        complete &= !value.isOffered();
        worst = worst.isOffered() ? worst : value;
      } else if (!worst.isValid() || sign * value.get() > sign * worst.get()) {
        worst = value;
        number = i + 1;
      }
    }
    return new Worst(worst, number, complete);
  }
}
