package bms.views.report;

import bms.api.Value;
import bms.api.gauge.CellHealth;
import bms.api.gauge.Estimate;
import bms.api.history.DailyHealth;
import bms.api.pack.ServiceLife;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** The charts of a pack's whole life. */
final class TrendSection {
  /** One of a cell's estimates. */
  private interface CellFigure extends Function<CellHealth, Optional<Estimate>> {
    default double of(CellHealth cell) {
      return apply(cell).map(Estimate::value).orElse(Double.NaN);
    }
  }

  private final List<DailyHealth> days;
  private final TrendAxis axis;

  private TrendSection(List<DailyHealth> days) {
    this.days = days;
    axis = new TrendAxis(days);
  }

  /** A bank has no single cells and no service life, so its empty charts are left out. */
  static void write(List<DailyHealth> days, boolean bank, Html html) {
    html.open("section").element("h2", "Trends");
    if (days.isEmpty()) {
      html.element("p", "Not known: there is no daily record of this pack.");
    } else {
      TrendSection section = new TrendSection(days);
      html.open("div class=charts");
      section.charts().stream()
          .filter(chart -> !(bank && chart.isEmpty()))
          .forEach(chart -> chart.write(html));
      html.close("div");
      section.writeNotes(html);
    }
    html.close("section");
  }

  private List<TrendChart> charts() {
    double[] capacity = each(DailyHealth::capacityAh);
    double largest = Arrays.stream(capacity).filter(it -> it > 0).max().orElse(1);
    return List.of(
        cells("Capacity, Ah", 0.1 * largest, CellHealth::capacityAh, -1)
            .line("whole", "the pack", capacity),
        new TrendChart("Equivalent full cycles", axis, 1)
            .line("whole", "counted so far", each(TrendSection::cycles)),
        cells("Resistance, % of the median cell", 40, CellHealth::resistancePercent, 1),
        new TrendChart("Resistance, % of the gauge's profile", axis, 40)
            .line("whole", "the pack", each(DailyHealth::resistancePercent)),
        cells("Self-discharge, % a day", 0.4, CellHealth::selfDischargePercentPerDay, 1),
        cells("Charge offset, %", 4, CellHealth::chargeOffsetPercent, -1),
        new TrendChart("Spread of the cell voltages, mV", axis, 20)
            .line(
                "whole", "the day's widest", extremes(1, day -> 1000 * day.spreadVolts().orNaN())),
        new TrendChart("Temperature, °C", axis, 10)
            .band(
                "coldest to hottest sensor",
                extremes(-1, day -> day.lowestCelsius().orNaN()),
                extremes(1, day -> day.highestCelsius().orNaN())));
  }

  /** A curve's last day is partial and would look mild, so it includes the day before. */
  private double[] extremes(int sign, ToDoubleFunction<DailyHealth> figure) {
    double[] numbers = numbers(figure);
    for (int i = 1; i < numbers.length; i++) {
      boolean ends = i == numbers.length - 1 || axis.isBreak(i + 1);
      if (ends && !axis.isBreak(i) && sign * numbers[i - 1] > sign * numbers[i]) {
        numbers[i] = numbers[i - 1];
      }
    }
    return numbers;
  }

  private static Value cycles(DailyHealth day) {
    return day.serviceLife().map(ServiceLife::equivalentFullCycles).orElse(Value.NOT_OFFERED);
  }

  /** All cells as a band, and the one that is now highest, or with a negative sign lowest. */
  private TrendChart cells(String title, double leastRange, CellFigure figure, int sign) {
    TrendChart chart =
        new TrendChart(title, axis, leastRange)
            .band(
                "all cells",
                numbers(day -> known(day, figure).min().orElse(Double.NaN)),
                numbers(day -> known(day, figure).max().orElse(Double.NaN)));
    days.get(days.size() - 1).cells().stream()
        .filter(cell -> figure.apply(cell).isPresent())
        .max(Comparator.comparingDouble(cell -> sign * figure.of(cell)))
        .map(CellHealth::cell)
        .ifPresent(
            number ->
                chart.line(
                    "cell",
                    "cell " + number + (sign < 0 ? ", now lowest" : ", now highest"),
                    numbers(
                        day ->
                            number <= day.cells().size()
                                ? figure.of(day.cells().get(number - 1))
                                : Double.NaN)));
    return chart;
  }

  private void writeNotes(Html html) {
    html.note(
        "A point is a day, or several in a long record: the last estimate of that time, and the"
            + " extremes of spread and temperature. The last point's extremes take in the point"
            + " before.");
    if (!axis.isDated()) {
      html.note(
          "The gateway's calendar was unset or went back, so the charts count days of recording.");
    }
    for (int i = 0; i < days.size(); i++) {
      if (axis.isChange(i)) {
        html.note(
            "Dashed line, " + axis.label(axis.placeOfChange(i)) + ": " + days.get(i).change());
      }
    }
  }

  private static DoubleStream known(DailyHealth day, CellFigure figure) {
    return day.cells().stream().mapToDouble(figure::of).filter(Double::isFinite);
  }

  private double[] each(Function<DailyHealth, Value> figure) {
    return numbers(day -> figure.apply(day).orNaN());
  }

  private double[] numbers(ToDoubleFunction<DailyHealth> figure) {
    return days.stream().mapToDouble(figure).toArray();
  }
}
