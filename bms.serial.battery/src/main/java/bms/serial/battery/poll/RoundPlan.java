package bms.serial.battery.poll;

import bms.api.time.Clock;
import java.util.List;

/**
 * The worst round of a bus, as one of its batteries sees it: each of the others answers or is
 * silent, whichever takes longer.
 */
public record RoundPlan(PollCost own, List<PollCost> others) {
  /** The most that a pack's stale limit can be. */
  public static final double LONGEST_STALE_SECONDS = 30;

  /** No battery is polled more often. */
  static final long PERIOD_NANOS = Clock.toNanos(1);

  /**
   * A round may grow by one retry and by a tenth, for further retries and for identity requests.
   */
  private static final int SPARE_PARTS = 10;

  private static final long SWAP_NANOS = Clock.toNanos(2);

  /** From one poll of this battery to its next, without retries. */
  public long roundNanos() {
    return Math.max(
        PERIOD_NANOS,
        own.pollNanos()
            + others.stream().mapToLong(it -> Math.max(it.pollNanos(), it.silenceNanos())).sum());
  }

  /** What the batteries together may spend on requests beyond their usual ones, in one round. */
  long spareNanos() {
    return others.stream().mapToLong(PollCost::retryNanos).reduce(own.retryNanos(), Math::max)
        + roundNanos() / SPARE_PARTS;
  }

  /**
   * How old a reading gets before the next is complete, if the others have all just fallen silent.
   * In a short round, the poll after a retry is dated a round back.
   */
  public long oldestNanos() {
    long round = roundNanos();
    long holds = own.holdNanos() + others.stream().mapToLong(PollCost::holdNanos).sum();
    return round + holds + spareNanos() + own.pollNanos() + (round < own.lateNanos() ? round : 0);
  }

  /** A stale limit that also outlasts one lost poll, or a swap after which the order differs. */
  double staleSeconds(long measuredRoundNanos) {
    long round = Math.max(roundNanos(), measuredRoundNanos);
    long nanos = Math.max(oldestNanos(), 2 * round + spareNanos() + own.pollNanos()) + SWAP_NANOS;
    return Math.min(LONGEST_STALE_SECONDS, Math.ceil(Clock.toSeconds(nanos)));
  }
}
