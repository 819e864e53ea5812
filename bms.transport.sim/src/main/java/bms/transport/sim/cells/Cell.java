package bms.transport.sim.cells;

import bms.api.Value;
import bms.api.gauge.CellProfiles.Resistance;
import bms.transport.sim.world.SeededRandom;
import bms.transport.sim.world.StateArchive;

/**
 * One cell: a voltage source behind a resistance, which warms it. A pinned value overrides a
 * recorded one, and a recorded value overrides the model's. Make changes inside {@link
 * CellString#change}.
 */
public final class Cell {
  /** Thermal resistance falls with size: half the one-hour rate warms any cell by 3 K. */
  private static final double KELVIN_AMPERE_HOURS_PER_WATT = 150;

  private static final double THERMAL_SECONDS = 600;
  private static final double MOST_WARMING_KELVIN = 100;
  private static final double NONE = Double.NaN;

  private static final double POLARISING_SECONDS = 120;

  private final CellType cellType;
  private final double restingCelsius;
  private double capacityAh;

  /** The resistance at 25 °C. */
  private double ohms;

  private double laggedAmperes;
  private double socPercent;
  private double warmingKelvin;
  private double pinnedVolts = NONE;
  private double pinnedCelsius = NONE;
  private double recordedVolts = NONE;
  private double recordedCelsius = NONE;
  private double supplyAmperes;
  private double bleedSiemens;
  private double volts;
  private double configuredLeakAmperes;
  private double leakAmperes;
  private double selfDischargeAmperes;

  /** How much warmer its surroundings are than the configured ambient. */
  private double surroundingsKelvin;

  /** Its voltage is {@code sourceVolts + amperes * seriesOhms}, until its state changes. */
  private double sourceVolts;

  private double seriesOhms;

  Cell(CellStringSettings settings, CellType cellType, SeededRandom random) {
    this.cellType = cellType;
    double spread = settings.spreadPercent();
    capacityAh = settings.capacityAh() * (1 + random.within(spread / 100));
    ohms = cellType.usualOhms() * (1 + random.within(5 * spread / 100));
    socPercent = Math.max(0, Math.min(100, settings.socPercent() + random.within(spread / 2)));
    restingCelsius = settings.ambientCelsius() + random.within(spread / 4);
  }

  /** The voltage at its terminals. */
  public double volts() {
    return volts;
  }

  /** The voltage that it would have under another current. */
  public double voltsAt(double amperes) {
    linearise();
    return Math.max(0, sourceVolts + amperes * seriesOhms);
  }

  public double celsius() {
    return first(
        pinnedCelsius, recordedCelsius, restingCelsius + surroundingsKelvin + warmingKelvin);
  }

  /** What it loses inside, besides its self-discharge. */
  public double leakAmperes() {
    return leakAmperes;
  }

  public void setLeakAmperes(double value) {
    leakAmperes = value;
  }

  /**
   * Sets what the configuration says that it loses inside. Only before a saved state is restored.
   */
  public void configureLosses(double selfDischargeAmperes, double leakAmperes) {
    this.selfDischargeAmperes = selfDischargeAmperes;
    this.configuredLeakAmperes = leakAmperes;
    this.leakAmperes = leakAmperes;
  }

  public double socPercent() {
    return socPercent;
  }

  public double chargeAh() {
    return capacityAh * socPercent / 100;
  }

  public boolean isPinned() {
    return !Double.isNaN(pinnedVolts) || !Double.isNaN(pinnedCelsius);
  }

  public boolean isBled() {
    return bleedSiemens > 0;
  }

  public void pinVolts(double value) {
    pinnedVolts = value;
  }

  public void pinCelsius(double value) {
    pinnedCelsius = value;
  }

  /** Lets voltage and temperature follow the model or the recording again. */
  public void release() {
    pinnedVolts = NONE;
    pinnedCelsius = NONE;
  }

  public void setSocPercent(double value) {
    socPercent = bounded(value);
  }

  /** Keeps the state of charge. */
  public void setCapacityAh(double value) {
    capacityAh = value;
  }

  public void setOhms(double value) {
    ohms = value;
  }

  /** Sets what the electronics take from this cell, unseen by the string's current sensor. */
  public void drain(double supplyAmperes, double bleedSiemens) {
    this.supplyAmperes = supplyAmperes;
    this.bleedSiemens = bleedSiemens;
  }

  void show(Value rowVolts, Value rowCelsius) {
    recordedVolts = rowVolts.isValid() ? rowVolts.get() : recordedVolts;
    recordedCelsius = rowCelsius.isValid() ? rowCelsius.get() : recordedCelsius;
  }

  /** One Euler step, which must be short against the thermal time constant. */
  void pass(double amperes, double seconds) {
    double net =
        amperes - supplyAmperes - volts * bleedSiemens - selfDischargeAmperes - leakAmperes;
    socPercent = bounded(socPercent + 100 * net * seconds / (3600 * capacityAh));
    laggedAmperes += (amperes - laggedAmperes) * seconds / POLARISING_SECONDS;
    double settledKelvin = amperes * amperes * ohms * KELVIN_AMPERE_HOURS_PER_WATT / capacityAh;
    warmingKelvin +=
        (Math.min(settledKelvin, MOST_WARMING_KELVIN) - warmingKelvin) * seconds / THERMAL_SECONDS;
  }

  /** Works out its source and resistance. A pinned or recorded voltage has no resistance. */
  void linearise() {
    double held = first(pinnedVolts, recordedVolts, NONE);
    if (!Double.isNaN(held)) {
      sourceVolts = held;
      seriesOhms = 0;
      return;
    }
    Resistance now = cellType.resistance(celsius());
    double scale = ohms / cellType.usualOhms();
    sourceVolts = cellType.restingVolts(socPercent) + laggedAmperes * now.laterOhms() * scale;
    seriesOhms = now.promptOhms() * scale;
  }

  double sourceVolts() {
    return sourceVolts;
  }

  double seriesOhms() {
    return seriesOhms;
  }

  double capacityAh() {
    return capacityAh;
  }

  void surround(double kelvin) {
    surroundingsKelvin = kelvin;
  }

  /** Call {@link #linearise} first. */
  void carry(double amperes) {
    volts = Math.max(0, sourceVolts + amperes * seriesOhms);
  }

  void keep(StateArchive archive) {
    capacityAh = archive.keep("capacityAh", capacityAh);
    ohms = archive.keep("ohms", ohms);
    socPercent = bounded(archive.keep("socPercent", socPercent));
    warmingKelvin = archive.keep("warmingKelvin", warmingKelvin);
    laggedAmperes = archive.keep("laggedAmperes", laggedAmperes);
    pinnedVolts = archive.keep("pinnedVolts", pinnedVolts);
    pinnedCelsius = archive.keep("pinnedCelsius", pinnedCelsius);
    if (!archive.lacks("leakAmperes")) {
      leakAmperes = archive.keepUnlessEdited("leakAmperes", leakAmperes, configuredLeakAmperes);
    }
  }

  private static double bounded(double percent) {
    return Math.max(
        OpenCircuitCurve.LEAST_PERCENT, Math.min(OpenCircuitCurve.MOST_PERCENT, percent));
  }

  private static double first(double pinned, double recorded, double modelled) {
    if (!Double.isNaN(pinned)) {
      return pinned;
    }
    return Double.isNaN(recorded) ? modelled : recorded;
  }
}
