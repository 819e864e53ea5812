package bms.inverter;

/** The ways in which a {@link Family} differs from the plain protocol. */
enum Quirk {
  /** It reads the state of charge in hundredths. Pylontech's batteries leave that field zero. */
  FINE_SOC,
  /** It wants every frame padded. */
  EIGHT_BYTES,
  /** A field without a value is FFFF, or 8000 if it is signed. */
  UNUSED_CODES,
  /** It keeps its old limit when it gets a zero, so it is stopped with 0.1 V and 0.1 A. */
  IGNORES_ZEROS,
  /** It ignores a state of charge of 0, or shuts down and then cannot charge the pack. */
  NO_ZERO_SOC,
  /** It discharges a battery that is above the charge voltage, whatever the discharge limit. */
  DISCHARGES_TO_VOLTAGE,
  /** While it discharges to the charge voltage, it keeps to no discharge limit at all. */
  DISCHARGES_WITHOUT_LIMIT,
  /** Its solar chargers may pass over a charge limit of 0 A, and only the voltage stops them. */
  CHARGES_TO_VOLTAGE,
  /** Any alarm stops both directions. Off the grid nothing else stops a discharge. */
  ALARM_MEANS_STANDBY
}
