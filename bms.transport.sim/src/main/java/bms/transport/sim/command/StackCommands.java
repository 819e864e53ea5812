package bms.transport.sim.command;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.command.Call;
import bms.transport.sim.ata6870.SimulatedStack;
import bms.transport.sim.ata6870.StackFault;
import bms.transport.sim.ata6870.StackFault.Kind;
import bms.transport.sim.ata6870.StackFault.Place;
import bms.transport.sim.ata6870.config.StackSettings;
import bms.transport.sim.ata6870.config.Switches;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** What {@code sim:fault} and {@code sim:repair} do to an ATA6870 stack. */
final class StackCommands {
  /** The two that are left out need a frame count or a register address: they are for tests. */
  static final Set<Kind> OFFERED =
      EnumSet.complementOf(EnumSet.of(Kind.TIMED_RESET, Kind.FLIPPED_WRITE));

  /** Worth 0.39 V on input 6, which every chip uses. */
  private static final int USUAL_BIT = 7;

  /** The end of a burst's checksum. */
  private static final int LAST_BIT = 119;

  private static final double MOST_AMPERES = 100_000;

  private StackCommands() {}

  static String inject(Call call, SimulatedStack stack) throws BadInputException {
    StackFault fault = fault(call, stack.settings());
    stack.inject(fault);
    return fault.describe();
  }

  static List<String> repair(Call call, SimulatedStack stack) throws BadInputException {
    Optional<Kind> kind = kind(call);
    OptionalInt where =
        kind.isPresent() ? where(call, kind.get(), stack.settings()) : OptionalInt.empty();
    List<StackFault> meant =
        stack.faults().stream()
            .filter(fault -> fault.kind() == kind.orElse(fault.kind()))
            .filter(fault -> fault.where() == where.orElse(fault.where()))
            .toList();
    meant.forEach(stack::repair);
    return meant.stream().map(StackFault::describe).toList();
  }

  private static StackFault fault(Call call, StackSettings settings) throws BadInputException {
    Kind kind = kind(call).orElseThrow();
    OptionalInt given = where(call, kind, settings);
    if (given.isEmpty() && kind.place() != Place.NOWHERE) {
      throw new BadInputException(
          "%s needs the number of a %s, as in: sim:fault %s %1$s 1"
              .formatted(Words.of(kind), Words.of(kind.place()), settings.name()));
    }
    int where = given.orElse(0);
    FaultArguments.refuseUnless(false, call, BusFaultArguments.VALUE, kind);
    FaultArguments.refuseUnless(false, call, BusFaultArguments.TIMES, kind);
    FaultArguments.refuseUnless(false, call, BusFaultArguments.AFTER, kind);
    FaultArguments.refuseFlag(call, BusFaultArguments.CHARGER, kind);
    if (!kind.fits(settings.switches())) {
      boolean negative = !kind.fits(Switches.CONTACTORS);
      throw new BadInputException(
          "%s has no %s; set switches = %s in %s-%1$s.cfg"
              .formatted(
                  settings.name(),
                  negative ? "negative contactor" : "contactors",
                  negative ? "both-poles" : "contactors",
                  StackSettings.TYPE));
    }
    boolean thermistor = kind == Kind.OPEN_THERMISTOR || kind == Kind.SHORTED_THERMISTOR;
    FaultArguments.refuseUnless(thermistor, call, FaultArguments.INPUT, kind);
    FaultArguments.refuseUnless(kind == Kind.FLIPPED_BIT, call, FaultArguments.BIT, kind);
    if (kind == Kind.FLIPPED_BIT) {
      return StackFault.flippedBit(
          where, call.whole(FaultArguments.BIT, 0, LAST_BIT).orElse(USUAL_BIT));
    } else if (kind == Kind.STUCK_CURRENT_SENSOR) {
      return StackFault.stuckCurrentSensor(
          call.number(FaultArguments.AMPERES, -MOST_AMPERES, MOST_AMPERES).orElse(0));
    }
    return new StackFault(
        kind, where, 0, thermistor ? call.whole(FaultArguments.INPUT, 1, 2).orElse(1) : 0);
  }

  private static Optional<Kind> kind(Call call) throws BadInputException {
    return FaultArguments.among(OFFERED, call, "an ATA6870 stack");
  }

  private static OptionalInt where(Call call, Kind kind, StackSettings settings)
      throws BadInputException {
    if (kind.place() == Place.NOWHERE && call.text(FaultArguments.WHERE).isPresent()) {
      throw new BadInputException(
          Words.of(kind) + " strikes the whole chain; leave out the number");
    }
    if (kind == Kind.BROKEN_CHAIN) {
      return call.whole(FaultArguments.WHERE, 0, settings.chips() - 1);
    }
    return call.whole(
        FaultArguments.WHERE, 1, kind.place() == Place.CELL ? settings.cells() : settings.chips());
  }
}
