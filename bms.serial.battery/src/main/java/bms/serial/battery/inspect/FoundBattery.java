package bms.serial.battery.inspect;

import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.device.Report;
import bms.api.device.Report.Fact;
import bms.api.serial.BatteryData;
import bms.api.serial.SerialProtocol;
import bms.serial.battery.poll.CurrentSign;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One battery of a port or a capture.
 *
 * @param address whom to ask for it
 * @param stackPosition from 1, if that one answers for a stack
 * @param warnings about its replies
 */
record FoundBattery(
    int address, OptionalInt stackPosition, BatteryData data, List<String> warnings) {
  /** How far two polls of one battery, a few seconds apart, may differ. */
  private static final double ALIKE_CELSIUS = 0.55;

  private static final double ALIKE_VOLTS = 0.005;
  private static final double ALIKE_AH = 0.25;

  /**
   * The batteries of one poll, with the signs of their currents corrected.
   *
   * @param stack whether even a single one is reached only as a stack's
   */
  static List<FoundBattery> of(
      int address, List<BatteryData> polled, List<String> warnings, boolean stack) {
    List<FoundBattery> found = new ArrayList<>();
    for (BatteryData data : polled) {
      List<String> own = new ArrayList<>(found.isEmpty() ? warnings : List.of());
      CurrentSign sign = new CurrentSign(CurrentSign.Mode.AUTO);
      sign.correct(data);
      if (sign.isReversed()) {
        own.add(
            "the sign of its current contradicts the state that it reports, so the current is"
                + " shown reversed; the driver does the same with currentSign = auto");
      }
      OptionalInt position =
          stack || polled.size() > 1 ? OptionalInt.of(found.size() + 1) : OptionalInt.empty();
      found.add(new FoundBattery(address, position, data, own));
    }
    return found;
  }

  Reading reading() {
    return data.reading(0);
  }

  /** Whether both could be one battery. Without serial numbers, what changes slowly must agree. */
  boolean resembles(FoundBattery other) {
    String serial = data.details().get("serial");
    String otherSerial = other.data.details().get("serial");
    if (serial != null && otherSerial != null && !serial.equals(otherSerial)) {
      return false;
    }
    Reading one = reading();
    Reading two = other.reading();
    return Stream.of(Figure.CYCLES, Figure.FULL_AH)
            .allMatch(figure -> one.figure(figure).equals(two.figure(figure)))
        && alike(remaining(one), remaining(two), ALIKE_AH)
        && alike(celsius(data), celsius(other.data), ALIKE_CELSIUS)
        && alike(deviations(one), deviations(two), ALIKE_VOLTS);
  }

  private static double[] remaining(Reading reading) {
    return new double[] {reading.figure(Figure.REMAINING_AH).orNaN()};
  }

  private static double[] celsius(BatteryData data) {
    return data.temperatures().stream().mapToDouble(it -> it.celsius().orNaN()).toArray();
  }

  /** Each cell's deviation from the mean. Unlike its voltage, that hardly changes with the load. */
  private static double[] deviations(Reading reading) {
    double mean = reading.cellVolts().stream().mapToDouble(Value::orNaN).average().orElse(0);
    return reading.cellVolts().stream().mapToDouble(cell -> cell.orNaN() - mean).toArray();
  }

  private static boolean alike(double[] one, double[] two, double within) {
    return one.length == two.length
        && IntStream.range(0, one.length).noneMatch(i -> Math.abs(one[i] - two[i]) > within);
  }

  /** The facts and warnings about its source go with the battery's own. */
  Report report(SerialProtocol protocol, List<Fact> ofSource, List<String> aboutSource) {
    Report own = BatteryReport.of(protocol, address, data);
    List<Fact> facts = new ArrayList<>(own.facts());
    List<Fact> place = new ArrayList<>();
    place.add(
        stackPosition.isPresent()
            ? new Fact(
                "stack_position",
                stackPosition.getAsInt(),
                "Stack position",
                Integer.toString(stackPosition.getAsInt()))
            : new Fact("stack_position", null, "", ""));
    place.addAll(ofSource);
    facts.addAll(facts.stream().map(Fact::name).toList().indexOf("address") + 1, place);
    List<String> all =
        Stream.of(own.warnings(), warnings, aboutSource).flatMap(List::stream).toList();
    return new Report(own.kind(), facts, all, own.dump());
  }
}
