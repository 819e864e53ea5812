package bms.smbus.battery.monitor;

import bms.api.Absence;
import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.time.Clock;
import bms.api.transport.SmBusException;
import bms.smbus.battery.config.BatterySettings;
import bms.smbus.battery.protocol.BatteryStatusBit;
import bms.smbus.battery.protocol.BatteryValues;
import bms.smbus.battery.protocol.SbsCommand;
import bms.smbus.battery.protocol.SbsUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * One battery, from its insertion to its removal. Nothing in it carries over to the next battery.
 */
public final class InsertedBattery {
  private static final long SLOW_NANOS = Clock.toNanos(30);

  /** How long the last alarms stand in for those that cannot be read. */
  private static final long BLIND_NANOS = Clock.toNanos(3);

  /** The figures' commands, which are read every 30 s. */
  private static final Map<Figure, SbsCommand> FIGURES =
      Map.of(
          Figure.DESIGN_VOLTS, SbsCommand.DESIGN_VOLTAGE,
          Figure.DESIGN_AH, SbsCommand.DESIGN,
          Figure.FULL_AH, SbsCommand.FULL,
          Figure.REMAINING_AH, SbsCommand.REMAINING,
          Figure.CYCLES, SbsCommand.CYCLES,
          Figure.AVERAGE_AMPERES, SbsCommand.AVERAGE_CURRENT,
          Figure.SECONDS_TO_EMPTY, SbsCommand.AVERAGE_TO_EMPTY,
          Figure.SECONDS_TO_FULL, SbsCommand.AVERAGE_TO_FULL);

  private final BatterySettings settings;
  private final BatteryValues values;
  private final BatteryIdentity identity;

  /** The parts of the identity that the battery did not give when it was recognised. */
  private final List<SbsCommand> gaps;

  private final long insertedNanos;
  private final OptionalInt serial;
  private final OptionalInt date;
  private final StaleOverchargeFilter overcharge = new StaleOverchargeFilter();
  private CellVoltageCommands cells = CellVoltageCommands.NONE;
  private StateOfHealth stateOfHealth = new StateOfHealth(Value.NOT_OFFERED, List.of());
  private List<Fault> statusAlarms = List.of();
  private long statusNanos;
  private long slowNanos;
  private boolean gaveTemperature;

  /** The values are those of a battery that was just recognised. */
  InsertedBattery(
      BatterySettings settings, BatteryValues values, BatteryIdentity identity, long nanos) {
    this.settings = settings;
    this.values = values;
    this.identity = identity;
    gaps = BatteryIdentity.of(values).gaps();
    insertedNanos = nanos;
    serial = values.raw(SbsCommand.SERIAL);
    date = values.raw(SbsCommand.MANUFACTURED);
    statusNanos = nanos - BLIND_NANOS;
    slowNanos = nanos - SLOW_NANOS;
  }

  public BatteryValues values() {
    return values;
  }

  public BatteryIdentity identity() {
    return identity;
  }

  /** Reads what is due. Returns false if the answers may not all be this battery's. */
  boolean refresh(long nanos) throws SmBusException {
    values.read(SbsCommand.VOLTAGE, SbsCommand.STATUS);
    if (values.bits(SbsCommand.VOLTAGE).isEmpty() && values.bits(SbsCommand.STATUS).isEmpty()) {
      return false;
    }
    values.read(cells.codes());
    if (CellVoltageCommands.mismatch(values, cells.codes()).isPresent()) {
      values.read(SbsCommand.VOLTAGE);
      values.read(cells.codes());
    }
    values.read(SbsCommand.CURRENT);
    if (settings.thermometer()) {
      values.read(SbsCommand.TEMPERATURE);
      gaveTemperature |= values.value(SbsCommand.TEMPERATURE).isValid();
    }
    values.read(SbsCommand.RELATIVE_CHARGE);
    if (nanos - slowNanos >= SLOW_NANOS) {
      slowNanos = nanos;
      readSlowValues();
    } else if (nanos - insertedNanos < SLOW_NANOS) {
      // The pack's saved state goes by the identity, so a part that was refused is wanted soon.
      values.read(gaps.stream().filter(command -> !values.answered(command)).toList());
    }
    return isStillThere();
  }

  /**
   * An exchange can fall between two cycles, so the serial number is read last in each. A part of
   * the identity that comes late may be another battery's too.
   */
  private boolean isStillThere() throws SmBusException {
    if (serial.isPresent()) {
      values.read(SbsCommand.SERIAL);
    }
    return values.raw(SbsCommand.SERIAL).equals(serial)
        && (gaps.isEmpty() || BatteryIdentity.of(values).gaps().containsAll(gaps))
        && (!values.answered(SbsCommand.MANUFACTURED)
            || values.raw(SbsCommand.MANUFACTURED).equals(date));
  }

  /**
   * Also repeats what failed at the insertion, so that one bad read cannot hide cells or scales for
   * good.
   */
  private void readSlowValues() throws SmBusException {
    values.learnSpecification();
    if (!values.answered(SbsCommand.DESIGN_VOLTAGE)) {
      values.read(SbsCommand.DESIGN_VOLTAGE);
    }
    values.read(gaps.stream().filter(command -> command != SbsCommand.MANUFACTURED).toList());
    values.read(
        SbsCommand.MANUFACTURED,
        SbsCommand.CYCLES,
        SbsCommand.AVERAGE_CURRENT,
        SbsCommand.AVERAGE_TO_EMPTY,
        SbsCommand.AVERAGE_TO_FULL);
    values.readInOneMode(StateOfHealth.CODES);
    stateOfHealth = StateOfHealth.of(values);
    if (settings.cellVoltages() && cells.codes().isEmpty()) {
      values.read(SbsCommand.VOLTAGE);
      cells = CellVoltageCommands.probe(values);
    } else if (CellVoltageCommands.mismatch(values, cells.codes()).isPresent()) {
      // A top cell that was flat looked unused. Cells are only ever added, never dropped.
      CellVoltageCommands now = CellVoltageCommands.probe(values);
      cells = now.codes().containsAll(cells.codes()) ? now : cells;
    }
  }

  public Reading.Builder reading(long nanos) {
    Value celsius = celsius();
    Reading.Builder reading = Reading.at(nanos);
    FIGURES.forEach(
        (figure, command) -> {
          boolean inEnergy = command.unit == SbsUnit.CAPACITY && values.countsEnergy();
          reading.figure(
              figure,
              inEnergy || !values.everAnswered(command)
                  ? Value.NOT_OFFERED
                  : values.value(command));
        });
    return reading
        .identity(identity.words())
        .packVolts(values.value(SbsCommand.VOLTAGE))
        .cellVolts(cells.codes().stream().map(this::offered).toList())
        .amperes(offered(SbsCommand.CURRENT))
        .temperaturesCelsius(celsius.isOffered() ? List.of(celsius) : List.of())
        .socPercent(offered(SbsCommand.RELATIVE_CHARGE))
        .sohPercent(stateOfHealth.healthPercent());
  }

  /** Whether a temperature is expected, and none has been valid since the insertion. */
  public boolean neverGaveTemperature() {
    return !gaveTemperature && celsius().isOffered();
  }

  private Value celsius() {
    return settings.thermometer() ? offered(SbsCommand.TEMPERATURE) : Value.NOT_OFFERED;
  }

  /** Once the battery has given a value, its absence counts as missing, never as "not offered". */
  private Value offered(SbsCommand command) {
    Value value = values.value(command);
    return value.isOffered() || !values.everAnswered(command)
        ? value
        : Value.missing(Absence.CORRUPT);
  }

  public List<Fault> alarms(long nanos) {
    OptionalInt status = values.bits(SbsCommand.STATUS);
    if (status.isPresent()) {
      int word = status.getAsInt();
      statusAlarms =
          BatteryStatusBit.alarms(settings.avr453() ? overcharge.filter(word, values) : word);
      statusNanos = nanos;
    }
    List<Fault> alarms = new ArrayList<>(statusAlarms);
    if (nanos - statusNanos >= BLIND_NANOS) {
      String message = "BatteryStatus cannot be read, so the battery's alarms are unknown";
      alarms.add(new Fault("alarms-unread", Level.TRIP, OptionalInt.empty(), message, Flow.BOTH));
    }
    cells
        .mismatch()
        .or(() -> CellVoltageCommands.mismatch(values, cells.codes()))
        .ifPresent(message -> alarms.add(alarm("voltage-mismatch", Level.WARNING, message)));
    stateOfHealth.doubts().stream()
        .findFirst()
        .ifPresent(message -> alarms.add(alarm("gauge-doubtful", Level.WARNING, message)));
    Optional.of(values.link().pecFailure())
        .filter(failure -> !failure.isEmpty())
        .ifPresent(failure -> alarms.add(alarm("pec-off", Level.INFO, failure)));
    return alarms;
  }

  public static Fault alarm(String kind, Level level, String message) {
    return new Fault(kind, level, OptionalInt.empty(), message);
  }
}
