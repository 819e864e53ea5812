package bms.core.config;

import bms.api.Flow;
import bms.api.Words;
import bms.api.transport.OutputLine.KeepsState;
import java.util.List;
import java.util.Optional;

/** Judges whether a switch that is part of a battery can be one of a pack's enable lines. */
public final class SwitchFit {
  private SwitchFit() {}

  /**
   * Says why the switch cannot be used. A pack that reads a single monitor or shunt may use any
   * battery's switches, since only its owner knows which cells that device measures.
   *
   * @param readsABattery whether the pack's device is a battery with a board of its own
   */
  public static Optional<String> obstacle(
      String line, KeepsState fact, Flow direction, List<String> devices, boolean readsABattery) {
    String why;
    if (fact.direction() != direction) {
      why = "switches %1$s, so it can only be the %1$sLine".formatted(Words.of(fact.direction()));
    } else if (!devices.contains(fact.device()) && (readsABattery || devices.size() > 1)) {
      why =
          "is a switch of battery %s, but the pack reads %s; name a line of that"
              .formatted(fact.device(), String.join(", ", devices));
    } else {
      return Optional.empty();
    }
    return Optional.of(Words.printable(line + " " + why));
  }
}
