package bms.transport.sim.ata6870.config;

import java.util.List;

/** What stands between a string and its load. */
public enum Switches {
  NONE,
  /** The output lines NAME.charge and NAME.discharge each let one direction flow. */
  ENABLES,
  /**
   * The output lines NAME.main and NAME.precharge close contactors, the input line NAME.feedback
   * shows the main one's contacts, and the sensor NAME.link measures behind them.
   */
  CONTACTORS,
  /**
   * As {@link #CONTACTORS}, plus a contactor on NAME.negative, with the input
   * NAME.negative-feedback.
   */
  BOTH_POLES;

  public static final String FEEDBACK = "feedback";
  public static final String NEGATIVE_FEEDBACK = "negative-feedback";
  public static final String LINK = "link";

  /** The endings of its output lines' names. */
  public List<String> lines() {
    return switch (this) {
      case NONE -> List.of();
      case ENABLES -> List.of("charge", "discharge");
      case CONTACTORS -> List.of("main", "precharge");
      case BOTH_POLES -> List.of("main", "precharge", "negative");
    };
  }

  public boolean hasContactors() {
    return this == CONTACTORS || this == BOTH_POLES;
  }

  boolean hasPart(String ending) {
    return lines().contains(ending)
        || (this == BOTH_POLES && ending.equals(NEGATIVE_FEEDBACK))
        || (hasContactors() && List.of(FEEDBACK, LINK).contains(ending));
  }
}
