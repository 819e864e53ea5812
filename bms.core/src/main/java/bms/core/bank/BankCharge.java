package bms.core.bank;

import bms.api.Flow;
import bms.api.pack.Charging;
import bms.api.pack.Snapshot;
import bms.core.limits.ChargeInput;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;

/** Connects a bank to the charge control that it shares with packs. */
final class BankCharge {
  private BankCharge() {}

  static ChargeInput input(BankSnapshot bank, long nanos, Instant wallTime) {
    List<ChargeInput.Member> members =
        bank.strings().stream()
            .filter(Strings::conductsEitherWay)
            .map(it -> new ChargeInput.Member(it.reading(), it.ratings()))
            .toList();
    return new ChargeInput(
        bank.reading(),
        bank.ratings().cells(),
        members,
        bank.limitsOfStrings(),
        bank.mayCharge(),
        nanos,
        wallTime);
  }

  /**
   * The bank's charge stage, with its strings' requests. A bank without stages of its own shows the
   * stage of the most advanced string, since that string sets the voltage.
   */
  static Charging charging(BankSnapshot bank) {
    Charging own = bank.decisions().charge().charging(bank.mayCharge());
    List<Charging> strings =
        bank.strings().stream()
            .filter(it -> Strings.conducts(it, Flow.CHARGE))
            .map(Snapshot::charging)
            .toList();
    return new Charging(
        own.stage()
            .or(
                () ->
                    strings.stream()
                        .flatMap(it -> it.stage().stream())
                        .max(Comparator.naturalOrder())),
        own.requested() || (bank.mayCharge() && strings.stream().anyMatch(Charging::requested)),
        own.fullChargeDue() || strings.stream().anyMatch(Charging::fullChargeDue));
  }
}
