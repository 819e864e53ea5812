package bms.transport.sim.command;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.command.Call;
import bms.transport.sim.ps810.SimulatedPs810;
import bms.transport.sim.ps810.protocol.DataFunction;
import bms.transport.sim.ps810.protocol.KeeloqFault;
import bms.transport.sim.ps810.protocol.Protocol;
import bms.transport.sim.smbus.BusFault;
import bms.transport.sim.smbus.BusFault.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What the {@code sim} commands do to a PS810, and their output for it. */
final class Ps810Commands {
  static final List<KeeloqFault> KEELOQ_FAULTS = List.of(KeeloqFault.values());

  private static final int TOP_BIT = 7;

  private Ps810Commands() {}

  /** Injects the fault that a call names, and describes it. */
  static String inject(Call call, SimulatedPs810 pack) throws BadInputException {
    Enum<?> named = kind(call, pack).orElseThrow();
    FaultArguments.refuseFlag(call, BusFaultArguments.CHARGER, named);
    if (named instanceof KeeloqFault fault) {
      FaultArguments.refuseUnless(false, call, FaultArguments.WHERE, named);
      FaultArguments.refuseOptions(call, named);
      pack.inject(fault);
      return fault.describe();
    }
    BusFault fault =
        pack.protocol() == Protocol.SPS
            ? BusFaultArguments.fault(call, (Kind) named, BusFault.ANY, TOP_BIT)
            : BusFaultArguments.fault(call, (Kind) named);
    pack.bus().inject(fault);
    return fault.describe();
  }

  /** Repairs the faults that a call names, and describes them. */
  static List<String> repair(Call call, SimulatedPs810 pack) throws BadInputException {
    Optional<Enum<?>> named = kind(call, pack);
    List<String> repaired = new ArrayList<>(BusFaultArguments.repair(call, named, pack.bus()));
    Optional<KeeloqFault> fault = pack.keeloqFault();
    if (fault.isPresent() && (named.isEmpty() || named.get().equals(fault.get()))) {
      pack.repairKeeloq();
      repaired.add(fault.get().describe());
    }
    return repaired;
  }

  static List<String> faults(SimulatedPs810 pack) {
    return Stream.concat(
            pack.bus().faults().stream().map(BusFault::describe),
            pack.keeloqFault().stream().map(KeeloqFault::describe))
        .toList();
  }

  static String pack(SimulatedPs810 pack) {
    return "%s with serial %s, %s, in %s mode"
        .formatted(
            pack.isGenuine() ? "PS810" : "counterfeit PS810",
            pack.value(DataFunction.SERIAL_NUMBER),
            pack.isInserted() ? "inserted" : "removed",
            Words.of(pack.powerMode()));
  }

  static String gauge(SimulatedPs810 pack) {
    return String.format(
        Locale.ROOT,
        "%d of %d mAh, %d cycles, status 0x%02X, coin cell %d mV",
        pack.value(DataFunction.REMAINING_CAPACITY),
        pack.value(DataFunction.FULL_CHARGE_CAPACITY),
        pack.value(DataFunction.CYCLE_COUNT),
        pack.value(DataFunction.BATTERY_STATUS),
        pack.value(DataFunction.COIN_VOLTAGE));
  }

  static List<String> pins(SimulatedPs810 pack) {
    return pack.ruledPins().stream()
        .map(pin -> "IO" + pin + (pack.isHigh(pin) ? " high" : " low"))
        .toList();
  }

  private static Optional<Enum<?>> kind(Call call, SimulatedPs810 pack) throws BadInputException {
    boolean sps = pack.protocol() == Protocol.SPS;
    List<Enum<?>> kinds = new ArrayList<>(sps ? Kind.ON_SPS : Kind.ON_SMBUS);
    // It strikes BatteryMode, which a PS810 does not have.
    kinds.remove(Kind.LATE_MODE);
    kinds.addAll(KEELOQ_FAULTS);
    return FaultArguments.among(kinds, call, sps ? "a PS810 on SPS" : "a PS810 on SMBus");
  }
}
