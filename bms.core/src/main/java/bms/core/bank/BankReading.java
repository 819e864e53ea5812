package bms.core.bank;

import bms.api.Flow;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.pack.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A bank's values. Cells and sensors come from all strings, and the other values from the strings
 * that are in the circuit.
 */
final class BankReading {
  private BankReading() {}

  static Reading of(List<Snapshot> strings) {
    List<Snapshot> online = preferring(strings, Strings::conductsEitherWay);
    List<Snapshot> onBus = preferring(online, Strings::conductsBothWays);
    boolean seen = sum(online, Reading::packVolts).isValid();
    List<Snapshot> gauged = preferring(online, it -> it.reading().socPercent().isValid());
    Value full = sum(gauged, it -> it.figure(Figure.FULL_AH));
    Value remaining = sum(gauged, it -> it.figure(Figure.REMAINING_AH));
    Value design = sum(gauged, it -> it.figure(Figure.DESIGN_AH));
    Value amperes = sum(online, Reading::amperes);
    List<Value> cells = new ArrayList<>();
    List<Value> temperatures = new ArrayList<>();
    List<Integer> bled = new ArrayList<>();
    for (Snapshot string : strings) {
      string.reading().balancing().forEach(cell -> bled.add(cells.size() + cell));
      cells.addAll(string.reading().cellVolts());
      temperatures.addAll(string.reading().temperaturesCelsius());
    }
    return Reading.at(
            preferring(strings, it -> it.reading().hasValues()).stream()
                .map(it -> it.reading().timeNanos())
                .min((a, b) -> Long.signum(a - b))
                .orElseThrow())
        .cellVolts(cells)
        .temperaturesCelsius(temperatures)
        .balancing(bled)
        .packVolts(mean(seen ? onBus : online, Reading::packVolts))
        .amperes(amperes)
        .socPercent(
            full.isValid() && remaining.isValid()
                ? percent(remaining, full)
                : mean(gauged, Reading::socPercent))
        .sohPercent(percent(full, design))
        .figure(Figure.LOWEST_CELL_VOLTS, extreme(strings, Figure.LOWEST_CELL_VOLTS, -1))
        .figure(Figure.HIGHEST_CELL_VOLTS, extreme(strings, Figure.HIGHEST_CELL_VOLTS, 1))
        .figure(Figure.FULL_AH, full)
        .figure(Figure.REMAINING_AH, remaining)
        .figure(Figure.DESIGN_AH, design)
        .figure(Figure.SECONDS_TO_FULL, time(online, Flow.CHARGE, Figure.SECONDS_TO_FULL))
        .figure(Figure.SECONDS_TO_EMPTY, time(online, Flow.DISCHARGE, Figure.SECONDS_TO_EMPTY))
        .build();
  }

  /** The extreme over the strings that report it. A missing value could be the worst one. */
  private static Value extreme(List<Snapshot> strings, Figure figure, int sign) {
    Value worst = Value.NOT_OFFERED;
    for (Snapshot string : strings) {
      Value own = string.reading().figure(figure);
      if (own.isOffered() && !own.isValid()) {
        return own;
      } else if (own.isValid() && !(sign * own.get() <= sign * worst.orNaN())) {
        worst = own;
      }
    }
    return worst;
  }

  /** Those that pass the test, or all if none does. */
  private static List<Snapshot> preferring(List<Snapshot> strings, Predicate<Snapshot> test) {
    List<Snapshot> passed = strings.stream().filter(test).toList();
    return passed.isEmpty() ? strings : passed;
  }

  /**
   * The strings' own times, weighted by their currents, so that it lies between them. Their gauges
   * know what a sum of charges does not: the mean load, and where it will reach the cut-off.
   */
  private static Value time(List<Snapshot> online, Flow direction, Figure figure) {
    double net = 0;
    double rest = 0;
    double amperes = 0;
    double coulombs = 0;
    for (Snapshot string : online) {
      double own = Strings.amperes(string, direction);
      Value seconds = string.reading().figure(figure);
      net += own;
      rest += string.ratings().restAmperes().isValid() ? string.ratings().restAmperes().get() : 0;
      if (own > 0 && seconds.isValid() && Strings.conducts(string, direction)) {
        amperes += own;
        coulombs += own * seconds.get();
      }
    }
    return net > rest && amperes > 0 ? Value.of(coulombs / amperes) : Value.NOT_OFFERED;
  }

  /** The sum is missing if any string's value is missing. */
  private static Value sum(List<Snapshot> some, Function<Reading, Value> which) {
    double sum = 0;
    for (Snapshot string : some) {
      Value value = which.apply(string.reading());
      if (!value.isValid()) {
        return value;
      }
      sum += value.get();
    }
    return Value.of(sum);
  }

  private static Value mean(List<Snapshot> some, Function<Reading, Value> which) {
    Value sum = sum(some, which);
    return sum.isValid() ? Value.of(sum.get() / some.size()) : sum;
  }

  private static Value percent(Value part, Value whole) {
    return !part.isValid()
        ? part
        : !whole.isValid() ? whole : Value.of(100 * part.get() / whole.get());
  }
}
