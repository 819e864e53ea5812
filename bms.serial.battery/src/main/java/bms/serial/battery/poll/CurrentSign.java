package bms.serial.battery.poll;

import bms.api.Flow;
import bms.api.Value;
import bms.api.serial.BatteryData;

/**
 * Gives one unit's current the right sign. The current and the stated direction come in different
 * replies, so they disagree across a reversal. Each poll is therefore only a vote on the polarity.
 */
public final class CurrentSign {
  /** The values of the key {@code currentSign}. */
  public enum Mode {
    AUTO,
    NORMAL,
    REVERSED
  }

  /** It takes so many polls in a row to overturn a polarity that is well known. */
  private static final int MOST_VOTES = 8;

  private final Mode mode;

  /** The polls that speak for a reversed sign, less those that speak against it. */
  private int votes;

  private boolean reversed;

  public CurrentSign(Mode mode) {
    this.mode = mode;
    reversed = mode == Mode.REVERSED;
  }

  /**
   * Learns from a poll, and negates its current if the unit is reversed. Call it once for each
   * poll.
   */
  public void correct(BatteryData data) {
    double amperes = data.reading(0).amperes().orNaN();
    if (Double.isNaN(amperes) || amperes == 0) {
      return;
    }
    Flow stated = data.direction();
    if (mode == Mode.AUTO && (stated == Flow.CHARGE || stated == Flow.DISCHARGE)) {
      boolean disagrees = (amperes > 0) != (stated == Flow.CHARGE);
      votes = Math.max(-MOST_VOTES, Math.min(MOST_VOTES, votes + (disagrees ? 1 : -1)));
      reversed = votes == 0 ? disagrees : votes > 0;
    }
    if (reversed) {
      data.values().amperes(Value.of(-amperes));
    }
  }

  public boolean isReversed() {
    return reversed;
  }
}
