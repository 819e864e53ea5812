package bms.serial.battery.switching;

import bms.api.Flow;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Reading;
import bms.api.serial.BatteryData;
import bms.api.serial.Query;
import bms.api.serial.SerialProtocol.Outcome;
import bms.api.serial.SerialProtocol.Switching;
import bms.api.transport.OutputLine.ReadBack;
import bms.serial.battery.switching.Mosfet.Setting;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Decides which order a battery gets next. It does no I/O, so no method waits. */
final class MosfetPair {
  /** A smaller current counts as the offset of the battery's current sensor. */
  private static final double FLOWING_AMPERES = 0.5;

  /**
   * An order that is going out.
   *
   * @param before for each MOSFET that it changes, the write that was open until now
   */
  record Write(List<Query> queries, Map<Flow, Setting> before) {}

  private final Mosfet charge = new Mosfet(Flow.CHARGE);
  private final Mosfet discharge = new Mosfet(Flow.DISCHARGE);
  private final Switching switching;
  private final int address;
  private final boolean blocksBoth;

  /** Whether one command sets both MOSFETs. */
  private final boolean joint;

  private Flow flowing = Flow.NONE;

  /**
   * For a battery that can block only one direction: which one it blocks while both are ordered to.
   */
  private Flow chosen = Flow.NONE;

  private boolean silent;
  private boolean writing;
  private OptionalLong lastWriteNanos = OptionalLong.empty();

  MosfetPair(Switching switching, int address) {
    this.switching = switching;
    this.address = address;
    blocksBoth = switching.blocksBoth();
    joint = !Arrays.deepEquals(blockingRequests(true), blockingRequests(false));
  }

  private Object[] blockingRequests(boolean otherConducts) {
    return switching.orders(address, Flow.CHARGE, false, otherConducts).stream()
        .map(Query::request)
        .toArray();
  }

  private Mosfet of(Flow direction) {
    return direction == Flow.CHARGE ? charge : discharge;
  }

  private Mosfet other(Mosfet mosfet) {
    return mosfet.equals(charge) ? discharge : charge;
  }

  /** Returns whether that is a change. */
  synchronized boolean order(Flow direction, boolean conducts) {
    chosen = conducts ? Flow.NONE : chosen;
    return of(direction).order(conducts ? Setting.CONDUCT : Setting.BLOCK);
  }

  synchronized void takeAsReleased(Flow direction) {
    of(direction).takeAsReleased();
  }

  synchronized void free(Flow direction) {
    if (yields(of(direction))) {
      of(direction).order(Setting.NONE);
    } else {
      of(direction).free();
    }
  }

  /**
   * Takes a poll's data, unless the poll began before the last write and may show the state before
   * it.
   */
  synchronized void observe(BatteryData data, Reading reading) {
    long beganNanos = reading.timeNanos();
    if (writing || beganNanos - lastWriteNanos.orElse(beganNanos) < 0) {
      return;
    }
    for (Mosfet mosfet : List.of(charge, discharge)) {
      mosfet.observe(data, reading);
      if (silent) {
        mosfet.pacing.returned();
      }
    }
    silent = false;
  }

  /** A positive current charges. */
  synchronized void observeCurrent(Value amperes) {
    double value = amperes.orNaN();
    flowing =
        value > FLOWING_AMPERES
            ? Flow.CHARGE
            : value < -FLOWING_AMPERES ? Flow.DISCHARGE : Flow.NONE;
    if (chosen == Flow.DISCHARGE && flowing == Flow.CHARGE) {
      // An overcharge does the greater harm. The choice never goes back, so it cannot oscillate.
      chosen = Flow.CHARGE;
    }
  }

  /** A read-back got no answer. */
  synchronized void observeSilence() {
    silent = true;
    flowing = Flow.NONE;
  }

  synchronized boolean isSilent() {
    return silent;
  }

  synchronized ReadBack readBack(Flow direction) {
    Mosfet mosfet = of(direction);
    ReadBack read = mosfet.readBack();
    return mosfet.needsBlock() && yields(mosfet)
        ? new ReadBack(
            read.state(),
            read.nanos(),
            "the battery blocks only one direction at a time, which is now "
                + Words.of(other(mosfet).direction))
        : read;
  }

  /** Whether it must go on conducting, so that the other one can be blocked. */
  private boolean yields(Mosfet mosfet) {
    Mosfet other = other(mosfet);
    return !blocksBoth
        && (other.order() == Setting.NONE
            ? other.mayBeBlocked()
            : other.order() == Setting.BLOCK && chosen == other.direction);
  }

  /**
   * Chooses the direction to block if only one can be. An existing block stays, since it had a
   * cause of its own. Otherwise the direction in which current flows is blocked, and at rest
   * charging.
   */
  private void choose() {
    if (blocksBoth || charge.order() != Setting.BLOCK || discharge.order() != Setting.BLOCK) {
      chosen = Flow.NONE;
    } else if (chosen == Flow.NONE) {
      boolean stopsDischarge =
          !charge.mayBeBlocked()
              && flowing != Flow.CHARGE
              && (discharge.mayBeBlocked() || flowing == Flow.DISCHARGE);
      chosen = stopsDischarge ? Flow.DISCHARGE : Flow.CHARGE;
    }
  }

  /**
   * The MOSFETs that wait for a write. Blocks come first, since a turn may have time for only one
   * write.
   */
  private Stream<Mosfet> pending() {
    return Stream.concat(
        Stream.of(charge, discharge)
            .filter(it -> it.needsBlock() && !yields(it) && canWrite(it))
            .sorted(Comparator.comparingInt(it -> it.pacing.writes())),
        Stream.of(charge, discharge).filter(it -> it.needsRelease() && !silent));
  }

  /**
   * A command that sets both MOSFETs must wait while the other has no order and its setting is
   * unknown.
   */
  private boolean canWrite(Mosfet mosfet) {
    Mosfet other = other(mosfet);
    return !joint || !silent || other.order() != Setting.NONE || other.setting() != Setting.NONE;
  }

  /** When the next write is due, if one is to come. */
  synchronized OptionalLong dueNanos(long nanos) {
    return pending().mapToLong(it -> it.pacing.dueNanos(nanos) - nanos).min().stream()
        .map(wait -> nanos + wait)
        .findAny();
  }

  /**
   * Whether the MOSFETs must be read before the next write. Only the first try of a block that
   * affects no other MOSFET goes out without a read.
   */
  synchronized boolean needsReadFirst() {
    return joint
        || !blocksBoth
        || pending().anyMatch(it -> !it.needsBlock() || !it.isRead() || it.pacing.writes() > 0);
  }

  /**
   * Begins the next write, if one is due. {@link #end} must follow.
   *
   * @param mayRelease whether the battery has just been read
   * @param first whether it is the first of its turn
   */
  synchronized Optional<Write> begin(boolean mayRelease, boolean first, long nanos) {
    choose();
    return pending()
        .filter(it -> it.pacing.dueNanos(nanos) == nanos && (mayRelease || it.needsBlock()))
        .findFirst()
        .map(
            mosfet ->
                first && mosfet.needsBlock() && isInTheWay(other(mosfet))
                    ? write(other(mosfet), true, mayRelease)
                    : write(mosfet, !mosfet.needsBlock(), mayRelease));
  }

  /** Whether it must be released before the battery takes a block of the other. */
  private boolean isInTheWay(Mosfet mosfet) {
    return !blocksBoth
        && mosfet.order() != Setting.NONE
        && (mosfet.mayBeBlocked() || (other(mosfet).hasRefused() && mosfet.isOff()));
  }

  private Write write(Mosfet mosfet, boolean conducts, boolean mayRelease) {
    Mosfet other = other(mosfet);
    boolean releasesOther = mayRelease && other.needsRelease();
    boolean otherConducts =
        releasesOther || (other.order() != Setting.BLOCK && !other.mayBeBlocked());
    List<Query> queries = switching.orders(address, mosfet.direction, conducts, otherConducts);
    Map<Flow, Setting> before = new EnumMap<>(Flow.class);
    before.put(mosfet.direction, mosfet.beginWrite(conducts ? Setting.CONDUCT : Setting.BLOCK));
    if (joint && (releasesOther || other.needsBlock())) {
      before.put(other.direction, other.beginWrite(other.order()));
    }
    writing = true;
    return new Write(queries, before);
  }

  synchronized void end(Write write, Outcome outcome, long nanos) {
    write.before().forEach((way, before) -> of(way).endWrite(outcome, before, nanos));
    writing = false;
    lastWriteNanos = OptionalLong.of(nanos);
  }

  /** The directions whose block is not read back yet. */
  synchronized List<Flow> unblocked() {
    return Stream.of(charge, discharge).filter(Mosfet::needsBlock).map(it -> it.direction).toList();
  }
}
