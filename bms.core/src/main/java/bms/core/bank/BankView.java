package bms.core.bank;

import bms.api.pack.Snapshot;
import java.util.List;
import java.util.Set;

/** What one string's cycle is told of its bank. */
public sealed interface BankView {
  BankView ALONE = new Alone();

  /** No bank lists the string. If it remembers a bank, that bank now runs without it. */
  record Alone() implements BankView {}

  /**
   * A bank has or had {@code joinVolts} for the string, but cannot say now whether it may close.
   */
  record Unknown(String why) implements BankView {}

  /**
   * A running bank lists it.
   *
   * @param joinVolts NaN without that key
   * @param others the other strings; one that does not run is given as one that cannot be seen
   * @param waiting the names of those that would close if they might
   * @param hasTurn whether it is the one string that may close now
   */
  record Member(
      String bank, double joinVolts, List<Snapshot> others, Set<String> waiting, boolean hasTurn)
      implements BankView {}
}
