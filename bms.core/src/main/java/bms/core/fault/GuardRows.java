package bms.core.fault;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.pack.FaultCategory;
import bms.api.protect.Guard;
import java.util.Optional;

/** The rows that guards add to the {@link FaultTable}. */
public final class GuardRows {
  /** No other fault's key has this prefix, so it identifies a guard's saved latch. */
  private static final String PREFIX = "guard:";

  private GuardRows() {}

  /** The key of a guard's row, of its fault and of its latch. */
  public static String key(String guard) {
    return PREFIX + guard;
  }

  /** A guard that stops one direction leaves the other to be used. */
  public static FaultRule of(String guard, Guard.Rule rule) {
    return new FaultRule(
        key(guard),
        guard,
        FaultCategory.GUARD,
        rule.level(),
        rule.stops(),
        FaultRule.Delay.ofCheck("delaySeconds"),
        FaultRule.Release.TIMED,
        rule.latch() ? FaultRule.Latch.ALWAYS : FaultRule.Latch.NEVER,
        rule.stops() != Flow.BOTH);
  }

  /**
   * The row of a guard's saved latch, which works even if the guard is gone. Empty for any other
   * latch.
   */
  static Optional<FaultRule> ofLatch(String key, Fault latch) {
    if (!key.startsWith(PREFIX)) {
      return Optional.empty();
    }
    Flow stops = latch.stops() == Flow.NONE ? Flow.BOTH : latch.stops();
    return Optional.of(of(latch.kind(), new Guard.Rule(Level.TRIP, stops, 0, true)));
  }

  /** Whether one of the pack's own faults has this kind, so that no guard may. */
  public static boolean isTaken(String name) {
    return FaultTable.rows().stream().anyMatch(row -> row.kind().equalsIgnoreCase(name));
  }
}
