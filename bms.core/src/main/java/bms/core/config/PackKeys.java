package bms.core.config;

import bms.api.Chemistry;
import bms.api.config.OptionalKey;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code bms.pack-NAME.cfg}. {@link ThresholdRule} has the preset levels. */
@ObjectClassDefinition(
    id = "bms.pack",
    name = "Battery pack",
    description = "One battery or string of cells")
public @interface PackKeys {
  @AttributeDefinition(required = false, description = "NAME, unless a file or PID gives it")
  String id() default "";

  @AttributeDefinition(description = "The family of the cells")
  Chemistry chemistry();

  @AttributeDefinition(required = false, description = "Devices from the bottom up; default NAME")
  String device() default "";

  @AttributeDefinition(required = false, description = "The cells in series; 0 takes the device's")
  int cells() default 0;

  @AttributeDefinition(required = false, description = "For a device that measures no current")
  String currentSensor() default "";

  @AttributeDefinition(required = false, description = "Between readings; 0 takes the device's")
  double periodSeconds() default 0;

  @AttributeDefinition(required = false, description = "Until missing data trips; 0: the device's")
  double staleSeconds() default 0;

  @AttributeDefinition(required = false, description = "Idle until the device's own timer elapses")
  boolean wakeByDevice() default false;

  @AttributeDefinition(required = false, description = "The design capacity")
  double capacityAh() default 0;

  @AttributeDefinition(required = false, description = "The battery's, for reports")
  String serialNumber() default "";

  @AttributeDefinition(required = false, description = "The day it entered service, as 2026-03-24")
  String inServiceSince() default "";

  @AttributeDefinition(required = false, description = "A fuel gauge; by default the device's own")
  String gauge() default "";

  @AttributeDefinition(required = false, description = "The gauge's profile")
  String gaugeProfile() default "";

  @AttributeDefinition(required = false, description = "The rating for charging")
  @OptionalKey
  double maxChargeAmperes();

  @AttributeDefinition(required = false, description = "The rating for discharging")
  @OptionalKey
  double maxDischargeAmperes();

  @AttributeDefinition(required = false, description = "The most that counts as no current")
  @OptionalKey
  double restAmperes();

  @AttributeDefinition(required = false, description = "What each cell is charged to")
  @OptionalKey
  double chargeCellVolts();

  @AttributeDefinition(required = false, description = "What each cell is discharged to")
  @OptionalKey
  double dischargeCellVolts();

  @AttributeDefinition(required = false, description = "Turns charge stages on")
  @OptionalKey
  double floatCellVolts();

  @AttributeDefinition(required = false, description = "The tail current, of 1C")
  double tailPercent() default 2;

  @AttributeDefinition(required = false, description = "The spread that counts as balanced")
  double absorptionSpreadVolts() default 0.03;

  @AttributeDefinition(required = false, description = "The time-out of absorption")
  double absorptionSeconds() default 7200;

  @AttributeDefinition(required = false, description = "How long the step to float takes")
  double stepDownSeconds() default 1800;

  @AttributeDefinition(required = false, description = "The charge taken that ends float")
  double rebulkPercent() default 10;

  @AttributeDefinition(required = false, description = "Between full charges; 0: never")
  double fullChargeDays() default 14;

  @AttributeDefinition(required = false, description = "Discharging stops here")
  double minSocPercent() default 0;

  @AttributeDefinition(required = false, description = "Charging stops here")
  double maxSocPercent() default 100;

  @AttributeDefinition(required = false, description = "Here it asks to be charged")
  @OptionalKey
  double requestSocPercent();

  @AttributeDefinition(required = false, description = "A table, as 0..10: 0.2C")
  String[] chargeByCelsius() default {};

  @AttributeDefinition(required = false, description = "A table, as 0..80: 1C")
  String[] chargeBySoc() default {};

  @AttributeDefinition(required = false, description = "A table, as -20..0: 0.5C")
  String[] dischargeByCelsius() default {};

  @AttributeDefinition(required = false, description = "A table, as 10..100: 1C")
  String[] dischargeBySoc() default {};

  @AttributeDefinition(required = false, description = "How early cell voltage lowers a limit")
  double taperVolts() default 0.1;

  @AttributeDefinition(required = false, description = "How early temperature lowers a limit")
  double taperCelsius() default 5;

  @AttributeDefinition(required = false, description = "A limit's time from zero to its rating")
  double riseSeconds() default 10;

  @AttributeDefinition(required = false)
  @OptionalKey
  double overvoltageWarningVolts();

  @AttributeDefinition(required = false)
  @OptionalKey
  double overvoltageTripVolts();

  @AttributeDefinition(required = false)
  @OptionalKey
  double overvoltageHysteresisVolts();

  @AttributeDefinition(required = false)
  @OptionalKey
  double overvoltageDelaySeconds();

  @AttributeDefinition(required = false)
  @OptionalKey
  double undervoltageWarningVolts();

  @AttributeDefinition(required = false)
  @OptionalKey
  double undervoltageTripVolts();

  @AttributeDefinition(required = false)
  @OptionalKey
  double undervoltageHysteresisVolts();

  @AttributeDefinition(required = false)
  @OptionalKey
  double undervoltageDelaySeconds();

  @AttributeDefinition(required = false)
  @OptionalKey
  double deepDischargeWarningVolts();

  @AttributeDefinition(required = false)
  @OptionalKey
  double deepDischargeTripVolts();

  @AttributeDefinition(required = false)
  @OptionalKey
  double deepDischargeHysteresisVolts();

  @AttributeDefinition(required = false)
  @OptionalKey
  double deepDischargeDelaySeconds();

  @AttributeDefinition(required = false)
  @OptionalKey
  double spreadWarningVolts();

  @AttributeDefinition(required = false)
  @OptionalKey
  double spreadTripVolts();

  @AttributeDefinition(required = false)
  @OptionalKey
  double spreadHysteresisVolts();

  @AttributeDefinition(required = false)
  @OptionalKey
  double spreadDelaySeconds();

  @AttributeDefinition(required = false)
  @OptionalKey
  double chargeHotWarningCelsius();

  @AttributeDefinition(required = false)
  @OptionalKey
  double chargeHotTripCelsius();

  @AttributeDefinition(required = false)
  @OptionalKey
  double chargeHotHysteresisCelsius();

  @AttributeDefinition(required = false)
  @OptionalKey
  double chargeHotDelaySeconds();

  @AttributeDefinition(required = false)
  @OptionalKey
  double chargeColdWarningCelsius();

  @AttributeDefinition(required = false)
  @OptionalKey
  double chargeColdTripCelsius();

  @AttributeDefinition(required = false)
  @OptionalKey
  double chargeColdHysteresisCelsius();

  @AttributeDefinition(required = false)
  @OptionalKey
  double chargeColdDelaySeconds();

  @AttributeDefinition(required = false)
  @OptionalKey
  double dischargeHotWarningCelsius();

  @AttributeDefinition(required = false)
  @OptionalKey
  double dischargeHotTripCelsius();

  @AttributeDefinition(required = false)
  @OptionalKey
  double dischargeHotHysteresisCelsius();

  @AttributeDefinition(required = false)
  @OptionalKey
  double dischargeHotDelaySeconds();

  @AttributeDefinition(required = false)
  @OptionalKey
  double dischargeColdWarningCelsius();

  @AttributeDefinition(required = false)
  @OptionalKey
  double dischargeColdTripCelsius();

  @AttributeDefinition(required = false)
  @OptionalKey
  double dischargeColdHysteresisCelsius();

  @AttributeDefinition(required = false)
  @OptionalKey
  double dischargeColdDelaySeconds();

  @AttributeDefinition(required = false)
  @OptionalKey
  double chargeCurrentWarningAmperes();

  @AttributeDefinition(required = false)
  @OptionalKey
  double chargeCurrentTripAmperes();

  @AttributeDefinition(required = false)
  @OptionalKey
  double chargeCurrentHysteresisAmperes();

  @AttributeDefinition(required = false)
  @OptionalKey
  double chargeCurrentDelaySeconds();

  @AttributeDefinition(required = false)
  @OptionalKey
  double dischargeCurrentWarningAmperes();

  @AttributeDefinition(required = false)
  @OptionalKey
  double dischargeCurrentTripAmperes();

  @AttributeDefinition(required = false)
  @OptionalKey
  double dischargeCurrentHysteresisAmperes();

  @AttributeDefinition(required = false)
  @OptionalKey
  double dischargeCurrentDelaySeconds();

  @AttributeDefinition(required = false, description = "Until an open wire trips")
  double openWireDelaySeconds() default 2;

  @AttributeDefinition(required = false, description = "Until a device's own alarm trips")
  double deviceAlarmDelaySeconds() default 0;

  @AttributeDefinition(required = false, description = "Until a failed challenge trips")
  double authenticationDelaySeconds() default 0;

  @AttributeDefinition(required = false, description = "How long a timed trip outlasts its cause")
  double releaseSeconds() default 1;

  @AttributeDefinition(required = false, description = "The trips that stay until a reset")
  String[] latch() default {"overcurrent", "deep-discharge"};

  @AttributeDefinition(required = false, description = "Active while it may charge")
  String chargeLine() default "";

  @AttributeDefinition(required = false, description = "Active while it may discharge")
  String dischargeLine() default "";

  @AttributeDefinition(required = false, description = "Closes the main contactor")
  String mainLine() default "";

  @AttributeDefinition(required = false, description = "Closes the precharge contactor")
  String prechargeLine() default "";

  @AttributeDefinition(required = false, description = "Active while the main contactor is closed")
  String feedbackLine() default "";

  @AttributeDefinition(required = false, description = "Closes the negative contactor")
  String negativeLine() default "";

  @AttributeDefinition(required = false, description = "Active while the negative one is closed")
  String negativeFeedbackLine() default "";

  @AttributeDefinition(required = false, description = "How long to wait for the current to fall")
  double openWaitSeconds() default 0;

  @AttributeDefinition(required = false, description = "The voltage behind the contactors")
  String linkSensor() default "";

  @AttributeDefinition(required = false, description = "The guards that can stop it")
  String[] guards() default {};

  @AttributeDefinition(required = false, description = "Plugins that can lower its limits")
  String[] limitSources() default {};

  @AttributeDefinition(required = false, description = "A plugin that picks the cells to bleed")
  String balancingStrategy() default "";

  @AttributeDefinition(required = false, description = "Toggles after each cycle")
  String heartbeatLine() default "";

  @AttributeDefinition(required = false, description = "The time-out of the watchdog on that line")
  double watchdogSeconds() default 1;

  @AttributeDefinition(required = false, description = "Close without being told to")
  boolean autoConnect() default false;

  @AttributeDefinition(required = false, description = "Closings for the permitted direction")
  int recloseTries() default 0;

  @AttributeDefinition(required = false, description = "The pause before the first of those")
  double recloseSeconds() default 60;

  @AttributeDefinition(required = false, description = "Its length, or with a sensor its time-out")
  double prechargeSeconds() default 3;

  @AttributeDefinition(required = false, description = "How close the link must come")
  double prechargePercent() default 95;

  @AttributeDefinition(required = false, description = "Before it gives up")
  int prechargeTries() default 3;

  @AttributeDefinition(required = false, description = "How long a contactor may take")
  double feedbackSeconds() default 0.5;

  @AttributeDefinition(required = false, description = "Balance automatically")
  boolean balance() default true;

  @AttributeDefinition(required = false, description = "Even if lost contact cannot end it")
  boolean balanceWithoutPowerLine() default false;

  @AttributeDefinition(required = false, description = "No cell below this is bled")
  @OptionalKey
  double balanceAboveVolts();

  @AttributeDefinition(required = false, description = "The spread at which it stops")
  @OptionalKey
  double balanceSpreadVolts();

  @AttributeDefinition(required = false, description = "No balancing below this")
  double balanceMinCelsius() default 0;

  @AttributeDefinition(required = false, description = "No balancing above this")
  double balanceMaxCelsius() default 45;

  @AttributeDefinition(required = false, description = "No balancing under a larger current")
  @OptionalKey
  double balanceMaxAmperes();

  @AttributeDefinition(required = false, description = "How many are bled at once")
  int balanceCells() default 16;

  @AttributeDefinition(required = false, description = "Added to each cell's reading")
  double[] cellTrimMillivolts() default {};

  @AttributeDefinition(required = false, description = "Until an empty pack sleeps; 0: never")
  double sleepAfterSeconds() default 60;

  @AttributeDefinition(required = false, description = "How long its chips then stay powered down")
  double sleepSeconds() default 600;
}
