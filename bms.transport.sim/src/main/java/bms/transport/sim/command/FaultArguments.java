package bms.transport.sim.command;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.command.Call;
import bms.transport.sim.can.CanFault;
import bms.transport.sim.serial.SerialFault;
import bms.transport.sim.site.InverterFault;
import bms.transport.sim.smbus.BusFault;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The two words with which {@code sim:fault} and {@code sim:repair} name a fault. */
final class FaultArguments {
  static final String FAULT = "FAULT";
  static final String WHERE = "WHERE";
  static final String INPUT = "--input";
  static final String BIT = "--bit";
  static final String AMPERES = "--amperes";
  static final String WHERE_HELP =
      "The chip; for an open wire the cell; for broken-chain the last chip that still answers; for"
          + " a smart battery or a PS810 the command, such as 0x0A, and for a serial bus the"
          + " address, or without it all";

  private FaultArguments() {}

  static String[] choices() {
    return Stream.<Collection<? extends Enum<?>>>of(
            StackCommands.OFFERED,
            List.of(BusFault.Kind.values()),
            Ps810Commands.KEELOQ_FAULTS,
            List.of(InverterFault.values()),
            List.of(CanFault.values()),
            List.of(SerialFault.Kind.values()))
        .<Enum<?>>flatMap(Collection::stream)
        .map(Words::of)
        .distinct()
        .toArray(String[]::new);
  }

  /** The fault that a call names, if it names one. It must be one that this hardware can have. */
  static <K extends Enum<?>> Optional<K> among(Collection<K> kinds, Call call, String hardware)
      throws BadInputException {
    String word = call.text(FAULT).orElse(null);
    Optional<K> named = kinds.stream().filter(kind -> Words.of(kind).equals(word)).findAny();
    if (word != null && named.isEmpty()) {
      throw new BadInputException(
          "%s is %s, whose faults are %s"
              .formatted(
                  Simulators.name(call),
                  hardware,
                  String.join(", ", kinds.stream().map(Words::of).toList())));
    }
    return named;
  }

  static void refuseUnless(boolean fits, Call call, String option, Enum<?> kind)
      throws BadInputException {
    if (!fits && call.text(option).isPresent()) {
      throw new BadInputException(option + " does not apply to " + Words.of(kind));
    }
  }

  static void refuseFlag(Call call, String flag, Enum<?> kind) throws BadInputException {
    if (call.flag(flag)) {
      throw new BadInputException(flag + " does not apply to " + Words.of(kind));
    }
  }

  /** Refuses the options of other faults, for a fault that takes no option. */
  static void refuseOptions(Call call, Enum<?> fault) throws BadInputException {
    for (String option :
        List.of(
            INPUT,
            BIT,
            BusFaultArguments.VALUE,
            BusFaultArguments.TIMES,
            BusFaultArguments.AFTER)) {
      refuseUnless(false, call, option, fault);
    }
    refuseFlag(call, BusFaultArguments.CHARGER, fault);
  }
}
