package bms.core.bank;

import bms.core.limits.ChargeOrder;

/** What a bank's latest step has decided. It holds for every snapshot until the next step. */
public record BankDecisions(CurrentShares shares, ChargeOrder charge) {
  /** The decisions of a bank that has not run a step. */
  public static final BankDecisions NONE =
      new BankDecisions(CurrentShares.UNMEASURED, ChargeOrder.NONE);
}
