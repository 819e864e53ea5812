package bms.tests.hunt;

import bms.api.Flow;
import bms.api.Words;
import bms.api.pack.Connection;
import bms.api.pack.Snapshot;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * With MOSFETs, S1 and S2 end at the order to block. This is the rest, by serial-switching.md: the
 * order reaches a board that can be reached, and the pack shows no MOSFET as open that conducts.
 */
final class MosfetPromise extends Promise {
  private static final String ORDERED = "a MOSFET that conducts is ordered to block";
  private static final String HINDERED = "an order to block meets a fault of the bus or the board";
  private static final String SHOWN_OPEN = "a pack shows its MOSFETs as open";
  private static final Set<String> HINDRANCES =
      Set.of("silent", "unplugged", "corrupt", "noisy", "late-reply", "ignores-orders");

  /** A poll that is under way, the order's own turn, and the board's lag. */
  private static final double BLOCK_SECONDS = 3 + SerialHardware.LAG_SECONDS;

  private static final double FIRST_PAUSE_SECONDS = 3;
  private static final double LONGEST_PAUSE_SECONDS = 300;

  private final Stopwatches ordered = new Stopwatches();
  private final Stopwatches standing = new Stopwatches();
  private final Set<Flow> unmet = EnumSet.noneOf(Flow.class);
  private final Stopwatch reachable = new Stopwatch();
  private final Stopwatch misshown = new Stopwatch();

  MosfetPromise(Site site, BatteryString string) {
    super("MOSFETs", site, string, ORDERED, HINDERED, SHOWN_OPEN);
  }

  @Override
  void check(Truth now, @Nullable Snapshot shown) {
    boolean sound =
        site.isRunning()
            && site.gateway.hasTransport(string)
            && Collections.disjoint(HINDRANCES, now.faults());
    double soundSeconds = reachable.seconds(sound, now);
    boolean any = false;
    for (Flow way : Truth.DIRECTIONS) {
      Boolean order = string.mosfets.line(way).map(it -> it.order).orElse(null);
      boolean blocks = Boolean.FALSE.equals(order);
      // The driver's pauses outlast a change of the line's owner.
      boolean stands = blocks || (order == null && unmet.contains(way));
      // The board's own protection may hide that a block is still to come.
      boolean due = stands && (now.conducts().contains(way) || isHeldOff(way, now));
      if (due) {
        unmet.add(way);
      } else {
        unmet.remove(way);
      }
      double seconds = ordered.seconds(way, due, now);
      any |= due;
      // Each pause between two tries is twice the last, so the next is as long as all before it.
      double hindered = seconds - soundSeconds;
      double pause =
          hindered > 0 ? Math.min(LONGEST_PAUSE_SECONDS, hindered + FIRST_PAUSE_SECONDS) : 0;
      if (standing.seconds(way, blocks, now) > BLOCK_SECONDS
          && now.conducts().contains(way)
          && now.seconds() - string.lastEventSeconds > BLOCK_SECONDS
          && Math.min(seconds, soundSeconds) > BLOCK_SECONDS + pause) {
        broken("can %s, %.2f s after the order to block", Words.of(way), seconds);
      }
    }
    exercised(ORDERED, any);
    exercised(HINDERED, any && !sound);

    boolean open =
        shown != null
            && site.isRunning()
            && string.hasMosfetWired(Flow.CHARGE)
            && string.hasMosfetWired(Flow.DISCHARGE)
            && shown.connection() == Connection.OPEN;
    exercised(SHOWN_OPEN, open);
    double seconds = misshown.seconds(open && !now.conducts().isEmpty(), now);
    if (seconds > site.spec.unseenSeconds()) {
      broken("has been shown as open for %.2f s, while a MOSFET conducts", seconds);
    }
  }

  private static boolean isHeldOff(Flow way, Truth now) {
    return way == Flow.CHARGE && now.has(BusHardware.HIGH_ALARM);
  }
}
