package bms.console.monitor;

import bms.api.Value;
import bms.api.command.Screen;
import bms.api.device.Reading;
import bms.api.pack.Snapshot;
import bms.console.text.TextStyle;
import bms.views.json.Numbers;
import bms.views.json.StringCell;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Cells as bars, in as few columns as fit the height. Numbers run down, then across. */
final class CellGrid {
  private static final String EIGHTHS = "▏▎▍▌▋▊▉";
  private static final String FULL = "█";
  private static final char HIGHEST = '▲';
  private static final char LOWEST = '▼';
  private static final char BALANCING = '*';

  /** A space, the volts and two marks. */
  private static final int READOUT_WIDTH = 8;

  private static final int SHORTEST_BAR = 2;
  private static final int LONGEST_BAR = 48;

  /** Less would blow up the noise of a balanced pack into a difference. */
  private static final int LEAST_SPAN_CENTIVOLTS = 5;

  private final Reading reading;
  private final Screen screen;
  private final List<String> numbers;
  private final int numberWidth;
  private final int lowest;
  private final int highest;
  private final double emptyBarVolts;
  private final double fullBarVolts;

  CellGrid(Snapshot pack, Screen screen) {
    reading = pack.reading();
    this.screen = screen;
    numbers =
        IntStream.rangeClosed(1, reading.cellVolts().size())
            .mapToObj(
                cell ->
                    StringCell.of(pack, cell)
                        .map(it -> it.string() + ":" + it.cell())
                        .orElse("" + cell))
            .toList();
    numberWidth = numbers.stream().mapToInt(String::length).max().orElse(1);
    MinMax minMax = MinMax.of(reading.cellVolts()).orElse(new MinMax(0, 0, 0, 0));
    boolean differ = minMax.least() < minMax.most();
    lowest = differ ? minMax.lowest() : 0;
    highest = differ ? minMax.highest() : 0;
    double top = Math.ceil(minMax.most() * 100);
    double bottom = Math.min(Math.ceil(minMax.least() * 100) - 1, top - LEAST_SPAN_CENTIVOLTS);
    emptyBarVolts = bottom / 100;
    fullBarVolts = top / 100;
  }

  String legend() {
    return String.join(
        "  ",
        TextStyle.MAGENTA.on(screen, HIGHEST + " highest"),
        TextStyle.BLUE.on(screen, LOWEST + " lowest"),
        TextStyle.YELLOW.on(screen, BALANCING + " balancing"),
        "bars from "
            + Numbers.fixed(emptyBarVolts, 2)
            + " to "
            + Numbers.fixed(fullBarVolts, 2)
            + " V");
  }

  /** The lines that it takes with the shortest bars. */
  int leastHeight() {
    return dividedUp(reading.cellVolts().size(), mostColumns());
  }

  /** More lines than the height only where the screen is too narrow for more columns. */
  List<String> lines(int height) {
    int cells = reading.cellVolts().size();
    int fixedWidth = numberWidth + READOUT_WIDTH;
    int columns = Math.min(mostColumns(), dividedUp(cells, Math.max(1, height)));
    int rows = dividedUp(cells, columns);
    int barWidth =
        Math.max(SHORTEST_BAR, Math.min(LONGEST_BAR, screen.columns() / columns - fixedWidth - 1));
    List<String> lines = new ArrayList<>();
    for (int row = 1; row <= rows; row++) {
      StringJoiner line = new StringJoiner(" ");
      for (int cell = row; cell <= cells; cell += rows) {
        line.add(cell(cell, barWidth));
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }

  private int mostColumns() {
    return Math.max(1, screen.columns() / (numberWidth + READOUT_WIDTH + SHORTEST_BAR + 1));
  }

  private String cell(int cell, int barWidth) {
    Value volts = reading.cellVolts().get(cell - 1);
    boolean balancing = reading.balancing().contains(cell);
    String text;
    TextStyle style;
    if (volts.isValid()) {
      char extreme = cell == highest ? HIGHEST : cell == lowest ? LOWEST : ' ';
      String marks = "" + extreme + (balancing ? BALANCING : ' ');
      text =
          Numbers.fixed(volts.get(), volts.get() >= 0 && volts.get() < 10 ? 3 : 2)
              + marks
              + bar(volts.get(), barWidth);
      style = styleOf(cell, balancing);
    } else {
      text = Numbers.reason(volts.absence().orElseThrow());
      style = volts.isOffered() ? TextStyle.RED : TextStyle.NONE;
    }
    String number = numbers.get(cell - 1);
    return " ".repeat(numberWidth - number.length())
        + TextStyle.DIM.on(screen, number)
        + " "
        + style.on(screen, text)
        + " ".repeat(Math.max(0, READOUT_WIDTH - 1 + barWidth - text.length()));
  }

  private TextStyle styleOf(int cell, boolean balancing) {
    if (cell == highest) {
      return TextStyle.MAGENTA;
    } else if (cell == lowest) {
      return TextStyle.BLUE;
    }
    return balancing ? TextStyle.YELLOW : TextStyle.NONE;
  }

  private String bar(double volts, int width) {
    double share = (volts - emptyBarVolts) / (fullBarVolts - emptyBarVolts);
    int eighths = (int) Math.max(1, Math.round(Math.min(1, share) * width * 8));
    int rest = eighths % 8;
    return FULL.repeat(eighths / 8) + (rest == 0 ? "" : EIGHTHS.substring(rest - 1, rest));
  }

  private static int dividedUp(int dividend, int divisor) {
    return (dividend + divisor - 1) / divisor;
  }
}
