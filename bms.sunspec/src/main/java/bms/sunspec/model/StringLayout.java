package bms.sunspec.model;

import bms.api.Value;
import bms.api.pack.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * One string, divided into modules.
 *
 * @param volts of its cells, placed by module, as the temperatures are where that is known
 */
record StringLayout(
    Snapshot pack, List<StringLayout.ModuleLayout> modules, Extremes volts, Extremes celsius) {
  /** One module. Its cells are balanced by their numbers within it. */
  record ModuleLayout(
      List<Value> cells, Set<Integer> balancing, Extremes volts, Extremes celsius) {}

  /**
   * Sensors are taken to lie along the string in order, if they divide evenly among its modules.
   */
  static StringLayout of(Snapshot pack, List<Value> cells, int cellsPerModule) {
    List<Value> sensors = pack.reading().temperaturesCelsius();
    int count = (cells.size() + cellsPerModule - 1) / cellsPerModule;
    int each = count > 0 && sensors.size() % count == 0 ? sensors.size() / count : 0;
    List<ModuleLayout> modules = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int below = i * cellsPerModule;
      List<Value> own = cells.subList(below, Math.min(cells.size(), below + cellsPerModule));
      Set<Integer> balancing =
          pack.reading().balancing().stream()
              .map(cell -> cell - below)
              .filter(cell -> cell >= 1 && cell <= own.size())
              .collect(Collectors.toSet());
      modules.add(
          new ModuleLayout(
              own,
              balancing,
              Extremes.of(own),
              Extremes.of(sensors.subList(i * each, (i + 1) * each))));
    }
    return new StringLayout(
        pack,
        modules,
        cells.isEmpty()
            ? toldExtremes(pack)
            : Extremes.over(modules, ModuleLayout::volts).withMean(Extremes.of(cells).mean()),
        each > 0 ? Extremes.over(modules, ModuleLayout::celsius) : Extremes.of(sensors).unplaced());
  }

  /** The extremes of a battery that reports no single cells. */
  private static Extremes toldExtremes(Snapshot pack) {
    double lowest = pack.reading().extremeCellVolts(-1).orNaN();
    double highest = pack.reading().extremeCellVolts(1).orNaN();
    double mean = pack.reading().packVolts().orNaN() / pack.ratings().cells();
    return Double.isFinite(lowest + highest + mean)
        ? new Extremes(lowest, Double.NaN, highest, Double.NaN, mean)
        : Extremes.NONE;
  }

  /** Without a reading, it is not known which cells are bled. */
  double balancing(Collection<Integer> cells) {
    return pack.reading().hasValues() && !modules.isEmpty() ? cells.size() : Double.NaN;
  }

  double soc() {
    return pack.reading().socPercent().orNaN();
  }

  double soh() {
    return pack.reading().sohPercent().orNaN();
  }

  /** A figure of the string at this place, or NaN if there is no place. */
  static double at(
      List<StringLayout> strings, double place, ToDoubleFunction<StringLayout> figure) {
    return Double.isNaN(place) ? Double.NaN : figure.applyAsDouble(strings.get((int) place - 1));
  }
}
