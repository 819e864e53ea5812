package bms.core.measure;

import bms.api.Absence;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.core.config.ChemistryPreset;
import bms.core.config.PackSettings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes measurements of raw readings: complete, and with nothing old or absurd. */
public final class Validation {
  /** Extremes that were not sampled together may cross a little. Beyond that they are exchanged. */
  private static final double EXTREMES_OVERLAP_VOLTS = 0.02;

  /** The last reading with values. It shows what is missing while there is none. */
  private @Nullable Reading shape;

  private @Nullable PackSettings shapedSettings;

  public Measurements of(RawReadings raw, long nanos) {
    PackSettings settings = raw.settings();
    if (shapedSettings == null
        || settings.cells() != shapedSettings.cells()
        || !settings.device().equals(shapedSettings.device())) {
      shapedSettings = settings;
      shape = null;
    }
    Reading reading = raw.reading();
    Health health = raw.health();
    if (reading == null) {
      reading =
          lost(
              settings, nanos, health.status() == Status.FAILED ? Absence.STALE : Absence.NOT_READ);
    } else if (!reading.hasValues()) {
      int cells = reading.cellVolts().size();
      boolean shaped =
          (cells > 0 || reading.packVolts().isOffered())
              && (settings.cells() == 0 || settings.cells() == cells);
      Reading empty = shaped ? reading : lost(settings, nanos, Absence.NOT_READ);
      reading = empty.toBuilder().alarms(reading.alarms()).build();
    } else if (settings.cells() != 0
        && !reading.cellVolts().isEmpty()
        && reading.cellVolts().size() != settings.cells()) {
      health = wrongCells(settings, reading.cellVolts().size());
      reading = lost(settings, nanos, Absence.NOT_READ);
    } else if (reading.timeNanos() - nanos > 0
        || nanos - reading.timeNanos() > raw.timing().staleNanos()) {
      health = notCurrent(settings, health);
      reading = reading.lost(nanos, Absence.STALE);
    } else {
      int cells = reading.cellVolts().size();
      reading = plausible(trimmed(padded(reading), settings.balance().trimVolts()));
      health = cells == reading.cellVolts().size() ? health : fewerCells(settings, cells);
      shape = reading;
    }
    Reading.Builder whole = reading.toBuilder().packVolts(total(reading));
    if (raw.amperes().isOffered()) {
      boolean old =
          raw.amperes().isValid() && nanos - raw.amperesNanos() >= raw.timing().staleNanos();
      whole.amperes(old ? Value.missing(Absence.STALE) : amperes(raw.amperes()));
    }
    long lag = raw.amperes().isValid() ? Math.max(0, reading.timeNanos() - raw.amperesNanos()) : 0;
    return new Measurements(
        whole.build(), health, reading.hasValues(), cellCount(settings, reading), lag);
  }

  /** Makers give anything from the nominal to the full voltage as the design voltage. */
  private static int cellCount(PackSettings settings, Reading reading) {
    Value design = reading.figure(Figure.DESIGN_VOLTS);
    if (!reading.cellVolts().isEmpty()) {
      return reading.cellVolts().size();
    }
    return settings.cells() != 0 || !design.isValid()
        ? settings.cells()
        : (int)
            Math.max(0, design.get() / ChemistryPreset.of(settings.chemistry()).nominal() + 0.4);
  }

  private static Reading trimmed(Reading reading, List<Double> trims) {
    List<Value> cells = reading.cellVolts();
    if (trims.isEmpty() || trims.size() != cells.size()) {
      return reading;
    }
    return reading.toBuilder()
        .cellVolts(
            IntStream.range(0, cells.size())
                .mapToObj(
                    i ->
                        cells.get(i).isValid()
                            ? Value.of(cells.get(i).get() + trims.get(i))
                            : cells.get(i))
                .toList())
        .build();
  }

  private Reading lost(PackSettings settings, long nanos, Absence why) {
    if (shape != null) {
      return shape.lost(nanos, why);
    }
    Value missing = Value.missing(why);
    return Reading.at(nanos)
        .cellVolts(Collections.nCopies(settings.cells(), missing))
        .packVolts(missing)
        .build();
  }

  /**
   * Adds the cells that the pack has seen before and that the reading lacks, as when a new driver
   * counts a chain whose top is cut off. A reading without any cells is left as it is.
   */
  private Reading padded(Reading reading) {
    List<Value> cells = reading.cellVolts();
    if (shape == null || cells.isEmpty() || cells.size() >= shape.cellVolts().size()) {
      return reading;
    }
    List<Value> all = new ArrayList<>(cells);
    all.addAll(
        Collections.nCopies(
            shape.cellVolts().size() - cells.size(), Value.missing(Absence.NOT_READ)));
    return reading.toBuilder().cellVolts(all).build();
  }

  /** A device that repeats its last sample may give the reason in its health. */
  private static Health notCurrent(PackSettings settings, Health told) {
    boolean content = told.status() == Status.OK || told.status() == Status.DEGRADED;
    return new Health(
        content ? Status.FAILED : told.status(),
        "device "
            + settings.device()
            + " gives no current reading"
            + (told.reason().isEmpty() ? "" : ": " + told.reason()));
  }

  private static Health fewerCells(PackSettings settings, int cells) {
    return new Health(
        Status.DEGRADED,
        "the device now has "
            + cells
            + " cells; if that is meant, set cells="
            + cells
            + " in "
            + settings.source());
  }

  private static Health wrongCells(PackSettings settings, int cells) {
    return new Health(
        Status.BAD_CONFIGURATION,
        "device "
            + settings.device()
            + " has "
            + cells
            + " cells, but "
            + settings.source()
            + " says cells="
            + settings.cells());
  }

  /** The bounds are those of physics, not of a healthy pack: an abused cell must still be seen. */
  private static Reading plausible(Reading reading) {
    Reading.Builder builder = reading.toBuilder();
    boolean exchanged =
        reading.figure(Figure.LOWEST_CELL_VOLTS).orNaN()
            > reading.figure(Figure.HIGHEST_CELL_VOLTS).orNaN() + EXTREMES_OVERLAP_VOLTS;
    for (Figure extreme : List.of(Figure.LOWEST_CELL_VOLTS, Figure.HIGHEST_CELL_VOLTS)) {
      builder.figure(
          extreme,
          exchanged
              ? Value.missing(Absence.OUT_OF_RANGE)
              : within(reading.figure(extreme), -5, 20));
    }
    return builder
        .cellVolts(within(reading.cellVolts(), -5, 20))
        .temperaturesCelsius(within(reading.temperaturesCelsius(), -100, 1000))
        .amperes(amperes(reading.amperes()))
        .sohPercent(within(reading.sohPercent(), 0, 200))
        .socPercent(within(reading.socPercent(), 0, 100))
        .build();
  }

  private static Value amperes(Value value) {
    return within(value, -1e6, 1e6);
  }

  private static List<Value> within(List<Value> values, double least, double most) {
    return values.stream().map(value -> within(value, least, most)).toList();
  }

  private static Value within(Value value, double least, double most) {
    boolean absurd = value.isValid() && (value.get() < least || value.get() > most);
    return absurd ? Value.missing(Absence.OUT_OF_RANGE) : value;
  }

  /** The total is missing if any cell's voltage is missing. */
  private static Value total(Reading reading) {
    if (reading.packVolts().isOffered() || reading.cellVolts().isEmpty()) {
      return reading.packVolts();
    }
    double volts = 0;
    for (Value cell : reading.cellVolts()) {
      if (!cell.isValid()) {
        return cell;
      }
      volts += cell.get();
    }
    return Value.of(volts);
  }
}
