package bms.core.life;

import bms.api.Absence;
import bms.api.Flow;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.pack.ServiceLife;
import bms.api.pack.Totals;
import bms.api.time.Clock;
import bms.core.config.ChemistryPreset;
import bms.core.config.PackSettings;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.measure.Measurements;
import bms.core.measure.RawReadings;
import bms.core.state.LifeState;
import bms.core.state.PackState;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Counts a battery's service life, as {@code docs/service-life.md} defines it. */
final class LifeCounter {
  /** These levels are constants, so that no edit changes what the counts mean. */
  private static final double HOT_CELSIUS = 45;

  private static final double COLD_CELSIUS = 0;

  /**
   * After this many cycles, an error of five points in the state of charge moves the efficiency by
   * one point.
   */
  private static final double EFFICIENCY_CYCLES = 5;

  /** The efficiency does not count from a charge that the gauge is less sure of than this. */
  private static final double KNOWN_SIGMA_PERCENT = 5;

  private final PackState state;
  private @Nullable LifeState counted;
  private Totals lastTotals = Totals.ZERO;
  private long beganNanos;
  private long seenNanos;
  private boolean seen;
  private boolean measuresCurrent;
  private double designAh = Double.NaN;

  LifeCounter(PackState state) {
    this.state = state;
  }

  /** Counts the time and the flow since the last cycle. */
  void count(
      RawReadings raw,
      Measurements measurements,
      List<ActiveFault> faults,
      long nanos,
      Instant wallTime) {
    LifeState life = state.battery().life;
    if (!life.equals(counted)) {
      counted = life;
      life.begun = true;
      lastTotals = state.totals();
      beganNanos = nanos;
      seen = false;
      designAh = Double.NaN;
    }
    if (life.countedSince.isEmpty() && WallClockCheck.isSet(wallTime)) {
      life.countedSince = Optional.of(wallTime.minusNanos(nanos - beganNanos));
    }
    measuresCurrent |= measurements.reading().amperes().isValid();
    countEnergy(life, measurements.reading());
    countTemperatures(life, raw, measurements, nanos);
    countDeepDischarge(life, raw.settings(), measurements, faults);
  }

  private void countEnergy(LifeState life, Reading reading) {
    Totals totals = state.totals();
    if (!Double.isNaN(life.firstSocPercent)) {
      life.takenWh += Math.max(0, totals.chargedWh() - lastTotals.chargedWh());
      life.givenWh += Math.max(0, totals.dischargedWh() - lastTotals.dischargedWh());
      life.givenAh += Math.max(0, totals.dischargedAh() - lastTotals.dischargedAh());
    }
    lastTotals = totals;
    if (reading.socPercent().isValid()) {
      life.lastSocPercent = reading.socPercent().get();
      if (Double.isNaN(life.firstSocPercent)
          && !(reading.figure(Figure.SOC_SIGMA_PERCENT).orNaN() > KNOWN_SIGMA_PERCENT)) {
        life.firstSocPercent = life.lastSocPercent;
      }
    }
  }

  /** An interval counts only if a temperature was seen at both of its ends. */
  private void countTemperatures(
      LifeState life, RawReadings raw, Measurements measurements, long nanos) {
    Value hottest = measurements.temperature(1).value();
    if (hottest.isValid() && seen && nanos - seenNanos <= raw.timing().staleNanos()) {
      double seconds = Clock.toSeconds(nanos - seenNanos);
      boolean charging = measurements.flows(Flow.CHARGE, raw.settings().rules().restAmperes());
      if (hottest.get() > HOT_CELSIUS) {
        life.hotSeconds += seconds;
        life.hotChargingSeconds += charging ? seconds : 0;
      }
      if (measurements.temperature(-1).value().get() < COLD_CELSIUS) {
        life.coldSeconds += seconds;
        life.coldChargingSeconds += charging ? seconds : 0;
      }
    }
    seen = hottest.isValid();
    seenNanos = nanos;
  }

  /** An empty cell recovers at rest and trips again, so only a charged one ends the event. */
  private void countDeepDischarge(
      LifeState life, PackSettings settings, Measurements measurements, List<ActiveFault> faults) {
    for (ActiveFault fault : faults) {
      if (fault.isTrip()
          && (fault.is(FaultTable.CELL_UNDERVOLTAGE) || fault.is(FaultTable.DEEP_DISCHARGE))) {
        if (!life.deeplyDischarged) {
          life.deeplyDischarged = true;
          life.deepDischarges++;
        }
        return;
      }
    }
    if (life.deeplyDischarged) {
      Measurements.Worst lowest = measurements.cell(-1);
      double nominal = ChemistryPreset.of(settings.chemistry()).nominal();
      life.deeplyDischarged = !(lowest.complete() && lowest.value().orNaN() >= nominal);
    }
  }

  /** The design capacity outlasts a silence of the device that tells it. */
  ServiceLife figures(PackSettings settings, Value capacityAh) {
    LifeState life = state.battery().life;
    designAh = capacityAh.orNaN() > 0 ? capacityAh.get() : designAh;
    return new ServiceLife(
        settings.service().serialNumber(),
        settings.service().inServiceSince(),
        life.countedSince,
        cycles(),
        efficiencyPercent(life),
        life.deepDischarges,
        life.hotSeconds,
        life.coldSeconds,
        life.hotChargingSeconds,
        life.coldChargingSeconds);
  }

  private Value cycles() {
    return Double.isNaN(designAh) || !(measuresCurrent || state.totals().dischargedAh() > 0)
        ? Value.NOT_OFFERED
        : Value.of(state.totals().dischargedAh() / designAh);
  }

  /** What is stored now beyond the first charge counts as given, at the mean discharge voltage. */
  private Value efficiencyPercent(LifeState life) {
    if (!(life.givenAh >= EFFICIENCY_CYCLES * designAh && life.takenWh > 0)) {
      return Value.NOT_OFFERED;
    }
    double storedAh = (life.lastSocPercent - life.firstSocPercent) / 100 * designAh;
    double percent = 100 * life.givenWh * (1 + storedAh / life.givenAh) / life.takenWh;
    return percent <= 100 ? Value.of(percent) : Value.missing(Absence.OUT_OF_RANGE);
  }
}
