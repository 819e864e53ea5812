package bms.transport.sim.sps;

import bms.api.transport.SinglePinBus.Format;
import bms.transport.sim.smbus.Breach.Rule;
import bms.transport.sim.smbus.BreachRecorder;
import java.util.List;
import java.util.Locale;

/** Checks the host's timing against table 10-5 of the PS810's datasheet. */
record HostTiming(BreachRecorder breachRecorder, long nanos) {
  private static final double BREAK_MICROS = 190;
  private static final double RECOVERY_MICROS = 40;
  private static final double CYCLE_MICROS = 190;
  private static final double LONGEST_ONE_MICROS = 50;
  private static final double SHORTEST_ZERO_MICROS = 90;
  private static final double LONGEST_ZERO_MICROS = 145;

  /**
   * Records each rule that an exchange breaks, once, and returns whether it kept them all.
   *
   * @param characters the pulses of each
   */
  boolean judge(Format format, double cycleMicros, List<List<Pulse>> characters) {
    boolean kept = atLeast(Rule.BREAK_TIME, "the break", format.breakNanos() / 1e3, BREAK_MICROS);
    kept &=
        atLeast(Rule.BREAK_RECOVERY, "the recovery", format.recoveryNanos() / 1e3, RECOVERY_MICROS);
    kept &=
        characters.isEmpty() || atLeast(Rule.CYCLE_TIME, "a bit cycle", cycleMicros, CYCLE_MICROS);
    for (int bit = 0; bit < characters.size(); bit++) {
      List<Pulse> pulses = characters.get(bit);
      double low = pulses.get(0).lowMicros();
      if (pulses.size() > 1) {
        return breach(Rule.PULSE_TIME, "bit " + bit + " has " + pulses.size() + " pulses");
      } else if (!isOne(pulses.get(0))
          && (low < SHORTEST_ZERO_MICROS || low > LONGEST_ZERO_MICROS)) {
        return breach(
            Rule.PULSE_TIME, "bit " + bit + " is low for " + text(low) + ", neither 1 nor 0");
      }
    }
    return kept;
  }

  static boolean isOne(Pulse pulse) {
    return pulse.lowMicros() <= LONGEST_ONE_MICROS;
  }

  private boolean atLeast(Rule rule, String what, double micros, double least) {
    return micros >= least
        || breach(rule, what + " lasts " + text(micros) + ", under " + text(least));
  }

  private boolean breach(Rule rule, String sentence) {
    breachRecorder.record(rule, nanos, sentence);
    return false;
  }

  private static String text(double micros) {
    return String.format(Locale.ROOT, "%.1f us", micros);
  }
}
