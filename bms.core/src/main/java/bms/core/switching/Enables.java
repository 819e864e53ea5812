package bms.core.switching;

import bms.api.Flow;
import bms.core.config.OutputSettings;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.protect.Verdict;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The charge and discharge lines, which follow the permissions once the pack is connected. */
final class Enables {
  private boolean enabled;

  /** Whether protection leaves either direction to the lines. */
  private boolean passing;

  private Set<String> activeLines = Set.of();

  /** The lines that were open when the pack went on with another, and wait for an order. */
  private final Set<String> withheld = new TreeSet<>();

  /**
   * Adds the lines that are to be active. Returns whether only the bank keeps one from closing.
   *
   * @param mayBegin whether a pack that is not enabled yet may become so
   */
  boolean step(Switchgear.Demand demand, boolean wanted, boolean mayBegin, Set<String> active) {
    OutputSettings settings = demand.raw().settings().outputs();
    Verdict verdict = demand.verdict();
    enabled = wanted && (enabled || mayBegin);
    List<Flow> permitted =
        Verdict.DIRECTIONS.stream()
            .filter(way -> verdict.permits(way) && !staysBlocked(demand, way))
            .toList();
    for (Flow way : permitted) {
      if (enabled && !withheld.contains(settings.enable(way))) {
        active.add(settings.enable(way));
      }
    }
    if (demand.wakingUp()) {
      active.add(settings.charge());
    }
    active.remove("");
    boolean heldBack = !demand.mayJoin() && active.retainAll(activeLines);
    activeLines = Set.copyOf(active);
    passing = !permitted.isEmpty() && !((heldBack || !withheld.isEmpty()) && active.isEmpty());
    return heldBack;
  }

  /** A trip's delay keeps a conducting switch on, but does not release a switch that blocks. */
  private boolean staysBlocked(Switchgear.Demand demand, Flow way) {
    return demand.verdict().breached().contains(way)
        && demand.lines().kept().stream()
            .anyMatch(it -> it.direction() == way && !activeLines.contains(it.name()));
  }

  /**
   * Goes on with lines that were found conducting, as if it had closed them.
   *
   * @param ordered whether an order or {@code autoConnect} lets the others close too
   */
  void goOn(Set<String> conducting, List<String> all, boolean ordered) {
    enabled = true;
    activeLines = conducting;
    Set<String> others = new HashSet<>(ordered && withheld.isEmpty() ? List.of() : all);
    others.removeAll(conducting);
    withheld.clear();
    withheld.addAll(others);
  }

  /** An order to connect applies to every line. */
  void connect() {
    withheld.clear();
  }

  /** The warning that a permitted direction stays blocked, which the connection does not show. */
  Optional<ActiveFault> warning(Verdict verdict, OutputSettings settings) {
    if (!enabled || withheld.isEmpty()) {
      return Optional.empty();
    }
    return Verdict.DIRECTIONS.stream()
        .filter(verdict::permits)
        .map(settings::enable)
        .filter(withheld::contains)
        .findFirst()
        .map(
            line ->
                FaultTable.CONNECT_NEEDED.raise(
                    line + " was blocked at the start, and stays so until 'connect'"));
  }

  boolean isEnabled() {
    return enabled;
  }

  /** Lines whose order to conduct has not been carried out yet do not close the pack. */
  boolean isClosed(List<KeptLine> kept) {
    if (!enabled || !passing) {
      return false;
    }
    long pending =
        kept.stream().filter(it -> !it.mayConduct() && activeLines.contains(it.name())).count();
    return pending == 0 || pending < activeLines.size();
  }

  void open() {
    enabled = false;
    activeLines = Set.of();
  }
}
