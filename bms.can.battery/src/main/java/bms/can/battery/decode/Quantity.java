package bms.can.battery.decode;

/** The single numbers that a battery can broadcast. Limits are magnitudes. */
public enum Quantity {
  VOLTS("voltage_V"),
  /** Positive when charging. */
  AMPERES("current_A"),
  SOC("soc_percent"),
  /** The state of charge in steps of 0.01 %, where the 48 V protocol gives that too. */
  FINE_SOC("fine_soc_percent"),
  DEPTH_OF_DISCHARGE("depth_of_discharge_percent"),
  SOH("soh_percent"),
  LOWEST_CELL_VOLTS("min_cell_V"),
  HIGHEST_CELL_VOLTS("max_cell_V"),
  DESIGN_AH("design_capacity_Ah"),
  FULL_AH("full_capacity_Ah"),
  REMAINING_AH("remaining_capacity_Ah"),
  CHARGE_VOLTS_LIMIT("charge_voltage_limit_V"),
  DISCHARGE_VOLTS_LIMIT("discharge_voltage_limit_V"),
  CHARGE_AMPERES_LIMIT("charge_current_limit_A"),
  DISCHARGE_AMPERES_LIMIT("discharge_current_limit_A"),
  CHARGE_KILOWATTS_LIMIT("charge_power_limit_kW"),
  DISCHARGE_KILOWATTS_LIMIT("discharge_power_limit_kW");

  private final String key;

  Quantity(String key) {
    this.key = key;
  }

  /** Its name in JSON and in a map's keys. The unit follows the last underscore. */
  public String key() {
    return key;
  }

  public boolean isLimit() {
    return key.contains("_limit_");
  }
}
