package bms.core.bank;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.pack.Connection;
import bms.api.pack.Ratings;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.core.config.OutputSettings;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.measure.Measurements;
import bms.core.measure.RawReadings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a string may close onto its bank's bus. A string that is held back asks for the
 * bank's turn once nothing else is in its way, and closes in a later cycle that has it.
 */
public final class JoinCheck {
  /** Without {@code joinVolts}, a difference of this part of the string's voltage is large. */
  private static final double LARGE = 0.02;

  private static final long WARNING_NANOS = Clock.toNanos(60);

  /** Of two strings that close in the same moment, each sees the other only a cycle later. */
  private static final long SAME_MOMENT_NANOS = Clock.toNanos(2);

  /** After a precharge was given up, so that a voltage at the edge does not wear the relay. */
  private static final long PAUSE_NANOS = Clock.toNanos(5);

  private static final double NARROWED = 0.9;

  /** The check's inputs for one cycle. */
  public record Evidence(BankView bank, RawReadings raw, Measurements measurements, long nanos) {
    double volts() {
      return measurements.reading().packVolts().orNaN();
    }

    OutputSettings outputs() {
      return raw.settings().outputs();
    }
  }

  /** Why a string is held back. Each change of the reason is an event. */
  private enum Reason {
    NO_BANK(1, Level.WARNING),
    UNLIKE(2, Level.WARNING),
    UNSEEN(3, Level.WARNING),
    VOLTAGE(4, Level.WARNING),
    TURN(5, Level.INFO);

    final int culprit;
    final Level level;

    Reason(int culprit, Level level) {
      this.culprit = culprit;
      this.level = level;
    }

    Optional<ActiveFault> because(String why) {
      ActiveFault row = FaultTable.JOIN_WAIT.raise(why).at(level, Flow.NONE);
      Fault fault = row.fault();
      return Optional.of(new ActiveFault(row.key(), row.rule(), fault, fault, culprit));
    }
  }

  private @Nullable ActiveFault waiting;
  private boolean wantsTurn;
  private boolean precharging;
  private boolean gaveUp;
  private long gaveUpNanos;
  private Set<String> activeBefore = Set.of();
  private double closingVolts = Double.NaN;
  private long closingNanos;
  private @Nullable ActiveFault difference;

  /** Whether the next cycle needs the bank's turn. */
  public boolean wantsTurn() {
    return wantsTurn;
  }

  /** Whether the string would close if its bank allowed it. */
  public boolean isWaiting() {
    return wantsTurn || waiting != null;
  }

  public boolean permits(Evidence now) {
    if (now.bank() instanceof BankView.Member bank) {
      return Double.isNaN(bank.joinVolts()) || (bank.hasTurn() && obstacle(bank, now).isEmpty());
    }
    return now.bank() instanceof BankView.Alone;
  }

  /**
   * Follows what the switchgear has done, and returns the faults that stand.
   *
   * @param heldBack whether it would have closed something
   */
  public List<ActiveFault> follow(
      Evidence now, boolean heldBack, Connection connection, Set<String> activeLines) {
    if (precharging && heldBack) {
      gaveUp = true;
      gaveUpNanos = now.nanos();
    }
    gaveUp &= connection == Connection.WAITING || connection == Connection.PRECHARGING;
    precharging = connection == Connection.PRECHARGING;
    boolean asked = wantsTurn;
    wantsTurn = precharging;
    if (!heldBack) {
      waiting = null;
    } else if (now.bank() instanceof BankView.Unknown bank) {
      waiting = Reason.NO_BANK.because(bank.why()).orElseThrow();
    } else if (now.bank() instanceof BankView.Member bank) {
      Optional<ActiveFault> obstacle = obstacle(bank, now);
      wantsTurn = obstacle.isEmpty();
      waiting = obstacle.or(() -> asked ? turn() : Optional.empty()).orElse(waiting);
    }
    followClosing(now, activeLines);
    List<ActiveFault> faults = new ArrayList<>(0);
    Optional.ofNullable(waiting).ifPresent(faults::add);
    Optional.ofNullable(difference).ifPresent(faults::add);
    return faults;
  }

  private static Optional<ActiveFault> turn() {
    return Reason.TURN.because("it waits for its turn, since strings close one at a time");
  }

  private Optional<ActiveFault> obstacle(BankView.Member bank, Evidence now) {
    List<Snapshot> others = bank.others();
    if (others.stream().anyMatch(it -> it.state() == Snapshot.State.STARTING)) {
      return turn();
    }
    List<Snapshot> online = others.stream().filter(Strings::conductsEitherWay).toList();
    boolean notYet =
        others.stream().anyMatch(it -> it.connection() == Connection.PRECHARGING)
            || (online.isEmpty() && !precharging && leadsFewer(bank, now.volts()));
    return unlike(online, now)
        .or(() -> unseen(online, now))
        .or(() -> apart(online, bank.joinVolts(), now))
        .or(() -> notYet ? turn() : Optional.empty())
        .or(
            () ->
                gaveUp && now.nanos() - gaveUpNanos < PAUSE_NANOS
                    ? Reason.VOLTAGE.because("it waits for the bus to settle")
                    : Optional.empty());
  }

  /** While all strings are open, the string that most others can join closes first. */
  private static boolean leadsFewer(BankView.Member bank, double own) {
    double[] all =
        DoubleStream.concat(
                DoubleStream.of(own),
                bank.others().stream()
                    .filter(it -> bank.waiting().contains(it.name()))
                    .mapToDouble(JoinCheck::volts))
            .toArray();
    long[] followers =
        DoubleStream.of(all)
            .mapToLong(
                first ->
                    DoubleStream.of(all)
                        .filter(it -> Math.abs(it - first) <= bank.joinVolts())
                        .count())
            .toArray();
    return Arrays.stream(followers).anyMatch(count -> count > followers[0]);
  }

  private static Optional<ActiveFault> unlike(List<Snapshot> online, Evidence now) {
    int cells = now.measurements().cells();
    for (Snapshot other : online) {
      Ratings its = other.ratings();
      if (its.chemistry().filter(it -> it != now.raw().settings().chemistry()).isPresent()
          || (its.cells() > 0 && cells > 0 && its.cells() != cells)) {
        return Reason.UNLIKE.because(
            "it cannot join string " + other.name() + ", whose chemistry or cell count differs");
      }
    }
    return Optional.empty();
  }

  private static Optional<ActiveFault> unseen(List<Snapshot> online, Evidence now) {
    if (!online.isEmpty() && Double.isNaN(now.volts())) {
      return Reason.UNSEEN.because("it waits for its own voltage, to compare it with the bus");
    }
    return online.stream()
        .filter(it -> Double.isNaN(volts(it)) && !holdTheBus(online))
        .findFirst()
        .flatMap(
            it ->
                Reason.UNSEEN.because(
                    "it waits for the voltage of string "
                        + it.name()
                        + ", which is not read and may be on the bus"));
  }

  private static boolean holdTheBus(List<Snapshot> online) {
    return online.stream().anyMatch(it -> Strings.conductsBothWays(it) && !Double.isNaN(volts(it)));
  }

  /**
   * A precharge cannot move a bus that other strings hold, so the string's voltage must also be
   * near enough for the precharge to succeed.
   */
  private Optional<ActiveFault> apart(List<Snapshot> online, double joinVolts, Evidence now) {
    double own = now.volts();
    double level = (1 - now.outputs().prechargeShare()) * own;
    boolean byPrecharge = !now.outputs().linkSensor().isEmpty() && level < joinVolts;
    double most = (byPrecharge ? level : joinVolts) * (gaveUp && !precharging ? NARROWED : 1);
    double bus = farthest(online, own);
    double link = holdTheBus(online) ? now.raw().linkVolts().orNaN() : Double.NaN;
    boolean byLink = !(Math.abs(bus - own) > most);
    if (!(Math.abs((byLink ? link : bus) - own) > most)) {
      return Optional.empty();
    }
    return Reason.VOLTAGE.because(
        String.format(
            Locale.ROOT,
            "it waits until the %s, at %.2f V, is within %.2f V (%s) of its own %.2f V",
            byLink ? "link" : "bus",
            byLink ? link : bus,
            most,
            byPrecharge ? "prechargePercent" : "joinVolts",
            own));
  }

  /**
   * Of the strings that would take or give the current, the voltage that is farthest from this
   * string's. This string's own voltage if there is no such string.
   */
  private static double farthest(List<Snapshot> others, double own) {
    double farthest = own;
    for (Snapshot other : others) {
      double volts = volts(other);
      boolean conducts =
          other.connection() == Connection.PRECHARGING
              || Strings.conducts(other, own > volts ? Flow.CHARGE : Flow.DISCHARGE);
      if (conducts && Math.abs(volts - own) > Math.abs(farthest - own)) {
        farthest = volts;
      }
    }
    return farthest;
  }

  private static double volts(Snapshot string) {
    return string.reading().packVolts().orNaN();
  }

  /** Without the key nothing is held back, but a closing over a large difference warns. */
  private void followClosing(Evidence now, Set<String> activeLines) {
    if (!activeBefore.containsAll(activeLines)) {
      closingVolts = now.volts();
      closingNanos = now.nanos();
    }
    activeBefore = activeLines;
    long since = now.nanos() - closingNanos;
    difference = since < WARNING_NANOS ? difference : null;
    if (since <= SAME_MOMENT_NANOS
        && now.bank() instanceof BankView.Member bank
        && Double.isNaN(bank.joinVolts())) {
      double bus = farthest(bank.others(), closingVolts);
      if (difference == null && Math.abs(bus - closingVolts) > LARGE * closingVolts) {
        difference =
            FaultTable.JOIN_DIFFERENCE.raise(
                String.format(
                    Locale.ROOT,
                    "it closes at %.1f V onto a bus at %.1f V; with joinVolts in bank %s it would"
                        + " wait",
                    closingVolts,
                    bus,
                    bank.bank()));
      }
    }
  }
}
