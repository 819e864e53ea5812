package bms.core.runtime;

import bms.api.FailureException;
import bms.api.Fault;
import bms.api.pack.Controls;
import bms.api.pack.Pack;
import bms.core.OperatorRequests;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Passes a request on to every string, also after one has refused it. */
record BankControls(String bank, List<Pack> strings, List<String> absent, String origin)
    implements Controls {
  BankControls(String bank, List<Pack> strings, List<String> absent) {
    this(bank, strings, absent, OperatorRequests.ANYONE);
  }

  @Override
  public Controls from(String newOrigin) {
    return new BankControls(bank, strings, absent, newOrigin);
  }

  private interface Request {
    void run(Controls string) throws FailureException;
  }

  private void all(Request request) throws FailureException {
    List<String> refusals = new ArrayList<>();
    absent.forEach(name -> refusals.add(name + ": no such string runs"));
    for (Pack string : strings) {
      try {
        request.run(string.controls().from(origin));
      } catch (FailureException e) {
        refusals.add(e.getMessage());
      }
    }
    if (!refusals.isEmpty()) {
      throw new FailureException(String.join("; ", refusals));
    }
  }

  @Override
  public List<Fault> reset() throws FailureException {
    List<Fault> cleared = new ArrayList<>();
    reset(cleared::add);
    return cleared;
  }

  @Override
  public void reset(Consumer<Fault> cleared) throws FailureException {
    all(string -> string.reset(cleared));
  }

  @Override
  public void connect() throws FailureException {
    all(Controls::connect);
  }

  @Override
  public void disconnect() throws FailureException {
    // Every string opens before any waits for its lines or the disk.
    for (Pack string : strings) {
      try {
        if (string.controls().from(origin) instanceof PackControls controls) {
          controls.open();
        }
      } catch (FailureException e) {
        // It has no settings, and so no outputs. It refuses again below.
      }
    }
    all(
        string -> {
          if (string instanceof PackControls opened) {
            opened.confirmDisconnect();
          } else {
            string.disconnect();
          }
        });
  }

  @Override
  public boolean isDisconnected() {
    try {
      for (Pack string : strings) {
        if (!string.controls().isDisconnected()) {
          return false;
        }
      }
      return absent.isEmpty();
    } catch (FailureException e) {
      return false;
    }
  }

  @Override
  public void balance(Set<Integer> cells, double seconds) throws FailureException {
    if (!cells.isEmpty()) {
      throw forOneString(bank);
    }
    all(string -> string.balance(cells, seconds));
  }

  @Override
  public void balanceAutomatically() throws FailureException {
    all(Controls::balanceAutomatically);
  }

  @Override
  public String balancing() {
    return "each string balances by itself";
  }

  @Override
  public void setSocPercent(double percent) throws FailureException {
    all(string -> string.setSocPercent(percent));
  }

  @Override
  public void forgetCells(Set<Integer> cells) throws FailureException {
    throw forOneString(bank);
  }

  /** It cannot be undone, and strings are replaced one by one. */
  @Override
  public void forgetBattery() throws FailureException {
    throw forOneString(bank);
  }

  @Override
  public void report(String kind, boolean warning, String message) throws FailureException {
    all(string -> string.report(kind, warning, message));
  }

  @Override
  public void wakeUpCharge(double amperes, double seconds) throws FailureException {
    throw forOneString(bank);
  }

  static FailureException forOneString(String bank) {
    return new FailureException(bank + " is a bank; do this on one of its strings");
  }
}
