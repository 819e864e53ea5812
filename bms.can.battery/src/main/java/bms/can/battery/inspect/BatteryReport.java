package bms.can.battery.inspect;

import bms.api.Fault;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Report;
import bms.can.battery.decode.BatteryDecoder;
import bms.can.battery.decode.LatestValue;
import bms.can.battery.decode.NumberText;
import bms.can.battery.decode.Quantity;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All that a battery has sent, for {@code inspect} of a log, an interface or a pack. */
public final class BatteryReport {
  public static final String LOW_VOLTAGE = "battery with the 48 V protocol";
  public static final String MAPPED = "battery with a DBC file";

  private final BatteryDecoder battery;
  private final Function<LatestValue, Value> shown;
  private final Map<Quantity, Double> implausible;

  /** The function gives what is shown of a signal, so that it can leave out an old value. */
  public BatteryReport(BatteryDecoder battery, Function<LatestValue, Value> shown) {
    this(battery, shown, Map.of());
  }

  /** The implausible numbers are shown as they were sent, each with a warning. */
  BatteryReport(
      BatteryDecoder battery,
      Function<LatestValue, Value> shown,
      Map<Quantity, Double> implausible) {
    this.implausible = implausible;
    this.battery = battery;
    this.shown = shown;
  }

  public Report build(String kind) {
    return describe(kind).build();
  }

  ReportBuilder describe(String kind) {
    ReportBuilder report = new ReportBuilder(kind, 2);
    describeMake(report);
    describeState(report);
    describeLimits(report);
    describeAlarms(report);
    battery.doubts().forEach(report::warn);
    battery
        .quantities()
        .forEach(
            (quantity, latest) -> {
              if (implausible.containsKey(quantity)) {
                report.warn(
                    "%s is %s, which a pack takes for no value"
                        .formatted(quantity.key(), NumberText.number(number(quantity))));
              } else if (latest.value().isOffered() && !shown.apply(latest).isValid()) {
                report.warn("no valid " + quantity.key() + " came in " + latest.source());
              }
            });
    return report;
  }

  private void describeMake(ReportBuilder report) {
    Map<String, String> details = battery.details();
    report.text("manufacturer", "Manufacturer", details.get("manufacturer"));
    report.text("device_name", "Name", details.get("device_name"));
    report.text("serial", "Serial number", details.get("serial"));
    report.text("firmware_version", "Firmware", details.get("firmware_version"));
    String modules = details.get("modules");
    if (modules == null) {
      report.json("modules", null);
    } else {
      report.add("modules", Integer.valueOf(modules), "Modules", modules);
    }
  }

  private void describeState(ReportBuilder report) {
    add(report, Quantity.VOLTS, "Voltage");
    describeEach(report, "cells_V", "Cells", "V", battery.cells());
    add(report, Quantity.LOWEST_CELL_VOLTS, "Lowest cell");
    add(report, Quantity.HIGHEST_CELL_VOLTS, "Highest cell");
    double spread = number(Quantity.HIGHEST_CELL_VOLTS) - number(Quantity.LOWEST_CELL_VOLTS);
    report.number("cell_spread_V", "", spread);
    add(report, Quantity.AMPERES, "Current");
    List<LatestValue> sensors = battery.temperatures();
    report.number(
        "temperature_C", "", sensors.isEmpty() ? Double.NaN : shown.apply(sensors.get(0)).orNaN());
    describeEach(report, "temperatures_C", "Temperature", "°C", sensors);
    add(report, Quantity.SOC, "State of charge");
    add(report, Quantity.FINE_SOC, "");
    addIfKnown(report, Quantity.DEPTH_OF_DISCHARGE, "Discharged");
    add(report, Quantity.SOH, "Health");
    add(report, Quantity.DESIGN_AH, "By design");
    addIfKnown(report, Quantity.FULL_AH, "Full");
    addIfKnown(report, Quantity.REMAINING_AH, "Remaining");
  }

  /** One that is missing keeps its place. Without any, cells are null, as a smart battery's are. */
  private void describeEach(
      ReportBuilder report, String name, String label, String unit, List<LatestValue> signals) {
    List<Value> values = signals.stream().map(shown).toList();
    List<@Nullable Double> numbers =
        values.stream().<@Nullable Double>map(it -> it.isValid() ? it.get() : null).toList();
    if (values.isEmpty()) {
      report.json(name, unit.equals("V") ? null : numbers);
    } else {
      List<String> words = values.stream().map(NumberText::of).toList();
      report.add(name, numbers, label, String.join(", ", words) + " " + unit);
    }
  }

  private void describeLimits(ReportBuilder report) {
    add(report, Quantity.CHARGE_VOLTS_LIMIT, "Charge to");
    add(
        report,
        Quantity.CHARGE_AMPERES_LIMIT,
        Double.isNaN(number(Quantity.CHARGE_VOLTS_LIMIT)) ? "Charge at" : "  at up to");
    addIfKnown(report, Quantity.CHARGE_KILOWATTS_LIMIT, "Charge power");
    add(report, Quantity.DISCHARGE_VOLTS_LIMIT, "Discharge to");
    add(
        report,
        Quantity.DISCHARGE_AMPERES_LIMIT,
        Double.isNaN(number(Quantity.DISCHARGE_VOLTS_LIMIT)) ? "Discharge at" : "  at up to");
    addIfKnown(report, Quantity.DISCHARGE_KILOWATTS_LIMIT, "Discharge power");
    // A smart battery has these names for the first two.
    report.number("charging_voltage_V", "", number(Quantity.CHARGE_VOLTS_LIMIT));
    report.number("charging_current_A", "", number(Quantity.CHARGE_AMPERES_LIMIT));
  }

  private void describeAlarms(ReportBuilder report) {
    List<Fault> raised = battery.alarms().stream().flatMap(it -> it.raised().stream()).toList();
    List<String> kinds = raised.stream().map(Fault::kind).distinct().toList();
    if (battery.alarms().stream().anyMatch(it -> it.latest().heard())) {
      report.add("alarms", kinds, "Alarms", kinds.isEmpty() ? "none" : String.join(", ", kinds));
    } else {
      report.add("alarms", null, "Alarms", "not sent");
    }
    raised.stream()
        .filter(fault -> fault.level() != Level.INFO)
        .map(Fault::message)
        .distinct()
        .forEach(report::warn);
  }

  private void add(ReportBuilder report, Quantity quantity, String label) {
    report.number(quantity.key(), label, number(quantity));
  }

  private void addIfKnown(ReportBuilder report, Quantity quantity, String label) {
    if (battery.quantities().containsKey(quantity)) {
      add(report, quantity, label);
    }
  }

  private double number(Quantity quantity) {
    LatestValue latest = battery.quantities().get(quantity);
    return latest == null
        ? Double.NaN
        : implausible.getOrDefault(quantity, shown.apply(latest).orNaN());
  }
}
