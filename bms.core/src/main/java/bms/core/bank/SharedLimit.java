package bms.core.bank;

import bms.api.Flow;
import bms.api.Value;
import bms.api.pack.Limits.Limit;
import bms.api.pack.Snapshot;
import bms.core.fault.FaultTable;
import bms.core.snapshot.Circuit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/**
 * A bank's current limit in one direction: the current at which the first string reaches its own.
 * Each string is taken to go on from its present current with its share of any change.
 */
final class SharedLimit {
  /** Below this part of its limit, a string's current may be off by the noise without effect. */
  private static final double NEAR = 0.9;

  private static final double NOISE = 0.01;

  /** From this part of its limit on, a string's present current tells of its share. */
  private static final double LOADED = 0.1;

  /** The limit, with the rule and the cell of the string that sets it. */
  record Bound(Snapshot string, Limit limit) {
    double amperes() {
      return limit.value().isValid() ? limit.value().get() : Double.POSITIVE_INFINITY;
    }
  }

  private final Flow direction;
  private final CurrentShares shares;

  /**
   * The current that the strings which conduct only the other way take from the counted strings.
   */
  private final double divertedAmperes;

  private SharedLimit(Flow direction, CurrentShares shares, double divertedAmperes) {
    this.direction = direction;
    this.shares = shares;
    this.divertedAmperes = divertedAmperes;
  }

  /** At least one of the strings must conduct in this direction. */
  static Bound of(List<Snapshot> strings, Flow direction, CurrentShares shares) {
    List<Snapshot> conducting = new ArrayList<>();
    double diverted = 0;
    for (Snapshot string : strings) {
      if (Strings.conducts(string, direction)) {
        conducting.add(string);
      } else if (Strings.conductsEitherWay(string) && Strings.amperes(string, direction) < 0) {
        diverted -= Strings.amperes(string, direction);
      }
    }
    return new SharedLimit(direction, shares, diverted).withRamps(conducting);
  }

  /**
   * A string that has just joined holds the bank to its real limit at once. Its ramp only times the
   * rise above what the bank could do without it.
   */
  private Bound withRamps(List<Snapshot> strings) {
    Bound best = first(strings, this::own);
    List<Snapshot> joining =
        strings.stream()
            .filter(this::isJoining)
            .sorted(Comparator.comparingDouble(it -> own(it).value().orNaN()))
            .toList();
    if (joining.isEmpty()) {
      return best;
    }
    List<Snapshot> earlier = new ArrayList<>(strings);
    for (Snapshot latest : joining) {
      earlier.removeIf(it -> it.name().equals(latest.name()));
      Bound without = earlier.isEmpty() ? best : first(earlier, this::own);
      best = without.amperes() > best.amperes() ? without : best;
    }
    Bound real =
        first(
            strings,
            it ->
                isJoining(it)
                    ? Strings.circuit(it).rampTargets().getOrDefault(direction, own(it))
                    : own(it));
    return real.amperes() <= best.amperes() ? real : best;
  }

  /** A snapshot that has expired keeps its circuit, but its limit rises no more. */
  private boolean isJoining(Snapshot string) {
    return Strings.circuit(string).rampTargets().containsKey(direction)
        && own(string).rule().equals("rising");
  }

  private Limit own(Snapshot string) {
    return Circuit.amperes(string.limits(), direction);
  }

  private Bound first(List<Snapshot> strings, Function<Snapshot, Limit> limitOf) {
    double[] share = shares.among(strings);
    double total = strings.stream().mapToDouble(it -> Strings.amperes(it, direction)).sum();
    // A string is credited with less than its share only if the current sensors are sound.
    boolean credit =
        total > 0
            && strings.stream()
                .noneMatch(it -> Strings.has(it, FaultTable.CURRENT_IMPLAUSIBLE.kind()));
    boolean loaded = strings.stream().allMatch(it -> Strings.amperes(it, direction) > 0);
    Snapshot binding = strings.get(0);
    double least = Double.POSITIVE_INFINITY;
    double sum = 0;
    for (int i = 0; i < share.length; i++) {
      double own = limitOf.apply(strings.get(i)).value().orNaN();
      double amperes = Strings.amperes(strings.get(i), direction);
      // Of an opposite current, only the part that circulates between the strings counts.
      double excess = excess(amperes, share[i] * Math.max(0, total), own);
      double most = own == 0 ? 0 : (own - (credit ? excess : Math.max(0, excess))) / share[i];
      if (excess > 0 && amperes >= LOADED * own && loaded && !shares.isMeasured(strings.get(i))) {
        // Its excess may come from a low resistance, and then it grows with the current.
        most = Math.min(most, own * total / amperes);
      }
      sum += own;
      // A string that forbids the direction is the one to name.
      if (most < least || (own == 0 && limitOf.apply(binding).value().orNaN() != 0)) {
        least = most;
        binding = strings.get(i);
      }
    }
    Limit limit = limitOf.apply(binding);
    if (!limit.value().isValid()) {
      return new Bound(binding, limit);
    }
    double diverted = total > 0 ? Math.min(total, divertedAmperes) : 0;
    double amperes = Math.max(0, (sum < least ? sum : least) - diverted);
    boolean uneven = amperes < (1 - NOISE) * limit.value().get() * share.length;
    return new Bound(
        binding,
        new Limit(
            // A share of a third must not leave a limit of 299.99999999999994.
            Value.of(Math.round(amperes * 1e6) / 1e6),
            uneven && limit.rule().equals("rating") ? "sharing" : limit.rule(),
            limit.cell()));
  }

  /** What a string carries beyond its share; 0 if a current is not known. */
  private static double excess(double amperes, double shareAmperes, double limit) {
    double excess = amperes - shareAmperes;
    return Double.isNaN(excess) || (amperes < NEAR * limit && Math.abs(excess) < NOISE * limit)
        ? 0
        : excess;
  }
}
