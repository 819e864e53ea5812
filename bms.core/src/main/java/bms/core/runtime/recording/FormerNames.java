package bms.core.runtime.recording;

import java.util.Map;

/**
 * What became of the names that earlier recordings hold.
 *
 * @param rows from a former name to the present one, or to {@link #DROPPED}. A class goes without
 *     its package, and takes its nested classes along. A field or constant is {@code
 *     PresentClass.formerName}, and leads to its bare new name
 */
record FormerNames(Map<String, String> rows) {
  static final String DROPPED = "(dropped)";

  static final FormerNames TABLE =
      new FormerNames(
          Map.of(
              "StandIns",
              "SubstituteRecords",
              "Answer",
              "PluginAnswer",
              "Cycle$Latest",
              "Cycle$LastRun"));

  String ofClass(String stored) {
    int nested = stored.indexOf('$');
    if (rows.containsKey(stored) || nested < 0) {
      return rows.getOrDefault(stored, stored);
    }
    String outer = ofClass(stored.substring(0, nested));
    return outer.equals(DROPPED) ? DROPPED : outer + stored.substring(nested);
  }

  /** Of a field or a constant. */
  String ofMember(String presentClass, String stored) {
    return presentClass.equals(DROPPED)
        ? DROPPED
        : rows.getOrDefault(presentClass + "." + stored, stored);
  }
}
