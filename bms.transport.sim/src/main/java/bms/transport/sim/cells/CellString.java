package bms.transport.sim.cells;

import bms.api.Value;
import bms.api.log.LogRow;
import bms.api.time.Clock;
import bms.transport.sim.world.SeededRandom;
import bms.transport.sim.world.StateArchive;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Cells in series under a load, or showing the rows of a log. Not safe for several threads. */
public final class CellString {
  private static final long LONGEST_STEP_NANOS = 1_000_000_000;

  /** {@link #keepUp} skips a shorter step: bus traffic calls it thousands of times a second. */
  private static final long IDLE_NANOS = 100_000_000;

  private final List<Cell> cells = new ArrayList<>();
  private final CellStringSettings settings;
  private final CellType cellType;
  private final Load load;
  private final @Nullable LogPlayback playback;
  private @Nullable Value recordedAmperes;
  private DoubleUnaryOperator circuit = DoubleUnaryOperator.identity();
  private @Nullable SharedCircuit shared;
  private double surroundingsKelvin;
  private double sourceVolts;
  private double seriesOhms;
  private double smallestAh;
  private double amperes;
  private long nanos;
  private long revision;

  /** A string of generic cells. */
  public CellString(CellStringSettings settings, @Nullable LogPlayback playback) {
    this(settings, CellType.generic(settings), playback);
  }

  public CellString(
      CellStringSettings settings, CellType cellType, @Nullable LogPlayback playback) {
    this.cellType = cellType;
    this.playback = playback;
    this.load = new Load(settings);
    this.settings = settings;
    fill(new SeededRandom(settings.seed(), "cells"));
  }

  /** Puts switches or a charger in between: they turn the load's current into the string's. */
  public void connectThrough(DoubleUnaryOperator between) {
    circuit = between;
  }

  /** Replaces the cells with new ones of the same settings. Each batch differs in its own way. */
  public void renew(int batch) {
    fill(new SeededRandom(settings.seed(), "cells" + batch));
  }

  private void fill(SeededRandom random) {
    cells.clear();
    for (int i = 0; i < settings.cells(); i++) {
      cells.add(new Cell(settings, cellType, random));
    }
    refresh();
  }

  public int size() {
    return cells.size();
  }

  /** Cell 1 is at the bottom of the string. */
  public Cell cell(int number) {
    if (number < 1 || number > size()) {
      throw new IllegalArgumentException("there is no cell " + number + " among " + size());
    }
    return cells.get(number - 1);
  }

  public Load load() {
    return load;
  }

  /** The current through the string, positive when charging. */
  public Value amperes() {
    return recordedAmperes == null ? Value.of(amperes) : recordedAmperes;
  }

  /** Whether it shows rows of a log, so that the load and the charge stand still. */
  public boolean isRecorded() {
    return recordedAmperes != null;
  }

  /** A number that changes whenever the voltages may have. */
  public long revision() {
    return revision;
  }

  /** Advances to this time, unless that is less than 0.1 s away. */
  public void keepUp(long toNanos) {
    if (shared != null) {
      shared.keepUp(toNanos);
    } else if (toNanos - nanos >= IDLE_NANOS) {
      advanceTo(toNanos);
    }
  }

  /** Advances to this time, unless it has passed. A shared circuit may stay slightly behind. */
  public void advanceTo(long toNanos) {
    if (shared != null) {
      // Conversions and sensors ask many times in each scan, and every string would move each time.
      shared.keepUp(toNanos);
      return;
    }
    while (nanos < toNanos) {
      long step = toNanos - nanos;
      if (!isRecorded()) {
        step = Math.min(step, LONGEST_STEP_NANOS);
        double seconds = Clock.toSeconds(step);
        for (Cell cell : cells) {
          cell.pass(amperes, seconds);
        }
      }
      nanos += step;
      refresh();
    }
  }

  /** Makes a change to cells or the load that takes effect at this time. */
  public void change(long atNanos, Runnable change) {
    if (shared != null) {
      shared.advanceTo(atNanos);
    }
    advanceTo(atNanos);
    change.run();
    refresh();
  }

  /** Hands time and current over to a circuit, or with null back to the string's own load. */
  public void share(@Nullable SharedCircuit circuit) {
    shared = circuit;
    surround(settings.ambientCelsius());
    refresh();
  }

  /** For a shared circuit: lets a current flow until a time. {@link #carry} must follow. */
  public void pass(double meanAmperes, double seconds, long toNanos, double surroundingsCelsius) {
    for (Cell cell : cells) {
      cell.pass(meanAmperes, seconds);
    }
    nanos = toNanos;
    surround(surroundingsCelsius);
  }

  /** Sets the temperature of the air around the cells. */
  public void surround(double celsius) {
    surroundingsKelvin = celsius - settings.ambientCelsius();
    linearise();
  }

  public double surroundingsCelsius() {
    return settings.ambientCelsius() + surroundingsKelvin;
  }

  /** Its voltage if the current stopped now. */
  public double sourceVolts() {
    return sourceVolts;
  }

  public double seriesOhms() {
    return seriesOhms;
  }

  /** The string's smallest capacitance, where its curve is steepest. This bounds a stable step. */
  public double leastFarads() {
    return 3600 * smallestAh / (OpenCircuitCurve.STEEPEST_VOLTS * size());
  }

  /** Sets the current of this instant, and with it the cells' voltages. */
  public void carry(double value) {
    amperes = value;
    for (Cell cell : cells) {
      cell.carry(value);
    }
    revision++;
  }

  /** Shows a row from now on; a single voltage goes to every cell. Use it in {@link #change}. */
  public void show(LogRow row) {
    List<Value> volts = row.cellVolts().isEmpty() ? List.of(row.volts()) : row.cellVolts();
    for (int i = 0; i < cells.size(); i++) {
      cells.get(i).show(volts.get(volts.size() == 1 ? 0 : i), row.celsius());
    }
    recordedAmperes = row.amperes();
  }

  /** A recording's position is not saved: it plays on to the restored time. */
  public void keep(StateArchive archive) {
    nanos = archive.keep("nanos", nanos);
    load.keep(archive.section("load"));
    for (int number = 1; number <= size(); number++) {
      cell(number).keep(archive.section("cell" + number));
    }
    refresh();
  }

  private void refresh() {
    if (playback != null) {
      playback.playTo(nanos, this::show);
    }
    linearise();
    if (shared != null) {
      shared.refresh();
    } else {
      carry(isRecorded() ? 0 : circuit.applyAsDouble(loadAmperes()));
    }
  }

  private void linearise() {
    sourceVolts = 0;
    seriesOhms = 0;
    smallestAh = Double.POSITIVE_INFINITY;
    for (Cell cell : cells) {
      cell.surround(surroundingsKelvin);
      cell.linearise();
      sourceVolts += cell.sourceVolts();
      seriesOhms += cell.seriesOhms();
      smallestAh = cell.capacityAh() < smallestAh ? cell.capacityAh() : smallestAh;
    }
  }

  private double loadAmperes() {
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    for (Cell cell : cells) {
      lowest = Math.min(lowest, cell.socPercent());
      highest = Math.max(highest, cell.socPercent());
    }
    return load.amperes(nanos, lowest, highest);
  }
}
