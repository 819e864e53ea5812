package bms.smbus.battery.monitor;

import bms.api.Value;
import bms.api.transport.SmBusException;
import bms.smbus.battery.protocol.BatteryValues;
import bms.smbus.battery.protocol.SbsCommand;
import bms.smbus.battery.protocol.ValueText;
import java.util.List;
import java.util.Optional;

/**
 * Which of the commands 0x3C to 0x3F hold cell voltages. They do only by custom, so they must add
 * up to the battery's voltage.
 *
 * @param codes cell 1 first; empty if they hold something else
 * @param mismatch set if they look like cells and yet do not add up
 */
public record CellVoltageCommands(List<SbsCommand> codes, Optional<String> mismatch) {
  public static final CellVoltageCommands NONE =
      new CellVoltageCommands(List.of(), Optional.empty());

  private static final double NOMINAL_VOLTS = 3.7;
  private static final double HIGHEST_VOLTS = 5.5;

  /** Some makers give the voltage of full cells as the design voltage. */
  private static final double FULLEST_VOLTS = 4.45;

  /** Below this a value is a dead cell, or no cell at all. */
  private static final double LOWEST_VOLTS = 0.9;

  /** Stops at the first command that cannot be a cell, since a refusal can take 35 ms. */
  static CellVoltageCommands probe(BatteryValues values) throws SmBusException {
    for (SbsCommand command : SbsCommand.CELLS) {
      values.read(command);
      if (!couldBeCell(values.value(command))) {
        break;
      }
    }
    return of(values);
  }

  public static CellVoltageCommands of(BatteryValues values) {
    List<SbsCommand> run =
        SbsCommand.CELLS.stream().takeWhile(command -> couldBeCell(values.value(command))).toList();
    int count = run.size();
    while (count > 0 && isUnused(values, count)) {
      count--;
    }
    List<SbsCommand> codes = withoutGaps(values, run.subList(0, count));
    if (codes.isEmpty() || !values.value(SbsCommand.VOLTAGE).isValid()) {
      return NONE;
    }
    Optional<String> mismatch = mismatch(values, codes);
    if (mismatch.isEmpty()) {
      return new CellVoltageCommands(codes, mismatch);
    }
    boolean alike =
        count > 1 && codes.stream().allMatch(c -> values.value(c).get() >= LOWEST_VOLTS);
    return alike && !isPartOfAString(values, codes)
        ? new CellVoltageCommands(List.of(), mismatch)
        : NONE;
  }

  /** The fewest lithium cells in series that give the design voltage; 0 if that is unknown. */
  public static int designed(BatteryValues values) {
    return (int) Math.ceil(designVolts(values) / FULLEST_VOLTS);
  }

  private static double designVolts(BatteryValues values) {
    Value design = values.value(SbsCommand.DESIGN_VOLTAGE);
    return design.isValid() ? design.get() : 0;
  }

  /** A zero below other cells is a dead cell, unless those alone make up the design voltage. */
  private static List<SbsCommand> withoutGaps(BatteryValues values, List<SbsCommand> codes) {
    List<SbsCommand> live =
        codes.stream().filter(command -> values.value(command).get() > 0).toList();
    return Math.abs(designVolts(values) - NOMINAL_VOLTS * live.size()) <= 0.2 * live.size()
        ? live
        : codes;
  }

  /** Whether the battery is built of more cells than there are commands, and these fall short. */
  private static boolean isPartOfAString(BatteryValues values, List<SbsCommand> codes) {
    double sum = codes.stream().mapToDouble(command -> values.value(command).get()).sum();
    return designed(values) > SbsCommand.CELLS.size()
        && sum < values.value(SbsCommand.VOLTAGE).get();
  }

  private static boolean couldBeCell(Value value) {
    return value.isValid() && value.get() <= HIGHEST_VOLTS;
  }

  private static boolean isUnused(BatteryValues values, int cell) {
    double volts = values.value(SbsCommand.CELLS.get(cell - 1)).get();
    return volts == 0 || (volts < LOWEST_VOLTS && cell > designed(values));
  }

  /**
   * Says if the cells do not add up to the voltage. The tolerance allows for a load that changes
   * between the reads.
   */
  static Optional<String> mismatch(BatteryValues values, List<SbsCommand> codes) {
    Value total = values.value(SbsCommand.VOLTAGE);
    List<Value> cells = codes.stream().map(values::value).toList();
    if (codes.isEmpty() || !total.isValid() || !cells.stream().allMatch(Value::isValid)) {
      return Optional.empty();
    }
    double sum = cells.stream().mapToDouble(Value::get).sum();
    return Math.abs(sum - total.get()) <= 0.02 + 0.04 * total.get()
        ? Optional.empty()
        : Optional.of(
            "voltage mismatch: %d cell voltages add up to %s V, but the battery reports %s V"
                .formatted(codes.size(), ValueText.fixed(sum, 3), ValueText.fixed(total.get(), 3)));
  }

  public List<Value> volts(BatteryValues values) {
    return codes.stream().map(values::value).toList();
  }
}
