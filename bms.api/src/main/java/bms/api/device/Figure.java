package bms.api.device;

/** What some gauges tell beyond the state of charge. */
public enum Figure {
  SOC_SIGMA_PERCENT("soc_sigma_percent"),
  REMAINING_AH("remaining_capacity_Ah"),
  FULL_AH("full_capacity_Ah"),
  DESIGN_AH("design_capacity_Ah"),
  /** The nominal voltage, from which a pack without cell voltages learns how many cells it has. */
  DESIGN_VOLTS("design_voltage_V"),
  AVERAGE_AMPERES("average_current_A"),
  /** Not offered while the battery is not being discharged. */
  SECONDS_TO_EMPTY("time_to_empty_s"),
  /** Not offered while the battery is not being charged. */
  SECONDS_TO_FULL("time_to_full_s"),
  CYCLES("cycle_count"),
  /** Of a backup cell that the device watches. */
  COIN_VOLTS("coin_cell_V"),
  /** What is left of the remaining charge at the present temperature and load. */
  USABLE_AH("usable_capacity_Ah"),
  /** The cells' resistance over that of the gauge's profile, at the same temperature. */
  RESISTANCE_PERCENT("resistance_percent"),
  /** This and the next are for a device that tells only its extremes, and no single cells. */
  LOWEST_CELL_VOLTS("min_cell_V"),
  HIGHEST_CELL_VOLTS("max_cell_V");

  private final String key;

  Figure(String key) {
    this.key = key;
  }

  /** The figure's name in JSON and CSV. */
  public String key() {
    return key;
  }
}
