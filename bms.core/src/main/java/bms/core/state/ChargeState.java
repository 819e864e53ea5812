package bms.core.state;

import bms.api.pack.Charging.Stage;
import java.util.Map;

/** What is kept of a pack's or a bank's charge. The deciding classes change it in place. */
public final class ChargeState {
  private static final String VERSION = "1";

  public Stage stage = Stage.BULK;

  /** The time at the charge voltage, in this absorption. */
  public double absorbedSeconds;

  public double sinceFullSeconds;

  /** Whether the last absorption ran out of time while cells were still being bled. */
  public boolean balancingUnfinished;

  /** The net charge taken since it last stood at its stage's voltage, of its capacity. */
  public double drawnPercent;

  /** What the gauge showed then; NaN if nothing. */
  public double heldSocPercent = Double.NaN;

  /** The charge voltage for each cell when float began. */
  public double stepFromCellVolts;

  /** How much of the step down to float is done, from 0 to 1. */
  public double steppedShare;

  public boolean aboveWindow;
  public boolean belowWindow;
  public boolean requested;

  /** The charge that a request for a low cell still waits for, of its capacity. */
  public double owedPercent;

  /** The calendar at its last change, in seconds since 1970; NaN if it has never been in use. */
  public double wallSeconds = Double.NaN;

  /** Empty if it has never been in use. */
  Map<String, String> encode() {
    if (Double.isNaN(wallSeconds)) {
      return Map.of();
    }
    return Map.ofEntries(
        Map.entry("version", VERSION),
        Map.entry("stage", stage.name()),
        Map.entry("absorbed_s", Double.toString(absorbedSeconds)),
        Map.entry("since_full_s", Double.toString(sinceFullSeconds)),
        Map.entry("balancing_unfinished", Boolean.toString(balancingUnfinished)),
        Map.entry("drawn_percent", Double.toString(drawnPercent)),
        Map.entry("held_soc_percent", Double.toString(heldSocPercent)),
        Map.entry("step_from_V", Double.toString(stepFromCellVolts)),
        Map.entry("stepped_share", Double.toString(steppedShare)),
        Map.entry("above_window", Boolean.toString(aboveWindow)),
        Map.entry("below_window", Boolean.toString(belowWindow)),
        Map.entry("requested", Boolean.toString(requested)),
        Map.entry("owed_percent", Double.toString(owedPercent)),
        Map.entry("wall_s", Double.toString(wallSeconds)));
  }

  /** If the keys cannot be read, the state starts afresh. That costs one absorption at most. */
  static ChargeState decode(Map<String, String> keys) {
    ChargeState state = new ChargeState();
    if (!VERSION.equals(keys.get("version"))) {
      return state;
    }
    try {
      state.stage = Stage.valueOf(keys.getOrDefault("stage", ""));
      state.absorbedSeconds = number(keys, "absorbed_s", Double.MAX_VALUE);
      state.sinceFullSeconds = number(keys, "since_full_s", Double.MAX_VALUE);
      state.balancingUnfinished = Boolean.parseBoolean(keys.get("balancing_unfinished"));
      state.drawnPercent = number(keys, "drawn_percent", Double.MAX_VALUE);
      state.heldSocPercent = Double.parseDouble(keys.getOrDefault("held_soc_percent", ""));
      state.stepFromCellVolts = number(keys, "step_from_V", Double.MAX_VALUE);
      state.steppedShare = number(keys, "stepped_share", 1);
      state.aboveWindow = Boolean.parseBoolean(keys.get("above_window"));
      state.belowWindow = Boolean.parseBoolean(keys.get("below_window"));
      state.requested = Boolean.parseBoolean(keys.get("requested"));
      state.owedPercent = number(keys, "owed_percent", 100);
      state.wallSeconds = Double.parseDouble(keys.getOrDefault("wall_s", ""));
      return state;
    } catch (IllegalArgumentException e) {
      return new ChargeState();
    }
  }

  private static double number(Map<String, String> keys, String key, double most) {
    double number = Double.parseDouble(keys.getOrDefault(key, ""));
    if (!(number >= 0 && number <= most)) {
      throw new IllegalArgumentException(key);
    }
    return number;
  }
}
