package bms.console.history;

import bms.api.Value;
import bms.api.command.Screen;
import bms.api.device.Reading;
import bms.api.history.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** What is charted, of the history and of a black box. */
enum ChartedQuantity {
  CELLS("Cells, V", "cell_V", 3),
  VOLTAGE("Voltage, V", "voltage_V", 2),
  CURRENT("Current, A", "current_A", 2),
  TEMPERATURE("Temperatures, °C", "temperature_C", 1),
  CHARGE("State of charge, %", "soc_percent", 1);

  final String title;
  final String key;
  final int decimals;

  ChartedQuantity(String title, String key, int decimals) {
    this.title = title;
    this.key = key;
    this.decimals = decimals;
  }

  Period.Range of(Period period) {
    return switch (this) {
      case CELLS -> period.cellVolts();
      case VOLTAGE -> period.volts();
      case CURRENT -> period.amperes();
      case TEMPERATURE -> period.celsius();
      case CHARGE -> period.socPercent();
    };
  }

  List<Value> of(Reading scan) {
    return switch (this) {
      case CELLS -> scan.cellVoltsAndExtremes();
      case VOLTAGE -> List.of(scan.packVolts());
      case CURRENT -> List.of(scan.amperes());
      case TEMPERATURE -> scan.temperaturesCelsius();
      case CHARGE -> List.of(scan.socPercent());
    };
  }

  /** The total voltage says little beside the cells', and would not fit a screen of 24 lines. */
  static List<String> charts(Function<ChartedQuantity, TextChart> chartOf, Screen screen) {
    List<String> lines = new ArrayList<>();
    for (ChartedQuantity each : values()) {
      if (each != VOLTAGE || lines.isEmpty()) {
        lines.addAll(chartOf.apply(each).lines(each.title, each.decimals, screen));
      }
    }
    return lines;
  }
}
