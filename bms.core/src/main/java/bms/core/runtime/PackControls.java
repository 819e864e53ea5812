package bms.core.runtime;

import bms.api.FailureException;
import bms.api.Fault;
import bms.api.pack.Controls;
import bms.core.OperatorRequests;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Takes operators' requests to a pack's cycle, from any thread. */
final class PackControls implements Controls {
  private final String name;
  private final CycleRunner runner;
  private final Runnable readNow;
  private final String origin;

  private interface Order {
    void give(OperatorRequests requests, long nanos) throws FailureException;
  }

  PackControls(String name, CycleRunner runner, Runnable readNow) {
    this(name, runner, readNow, OperatorRequests.ANYONE);
  }

  private PackControls(String name, CycleRunner runner, Runnable readNow, String origin) {
    this.origin = origin;
    this.name = name;
    this.runner = runner;
    this.readNow = readNow;
  }

  @Override
  public Controls from(String newOrigin) {
    return new PackControls(name, runner, readNow, newOrigin);
  }

  private <R> R ask(CycleRunner.Request<R> request) throws FailureException {
    try {
      return runner.request(origin, request);
    } catch (FailureException e) {
      throw new FailureException(name + ": " + e.getMessage(), e);
    } finally {
      readNow.run();
    }
  }

  private void order(Order order) throws FailureException {
    ask(
        (requests, nanos) -> {
          order.give(requests, nanos);
          return true;
        });
  }

  @Override
  public List<Fault> reset() throws FailureException {
    return ask(OperatorRequests::reset);
  }

  @Override
  public void reset(Consumer<Fault> cleared) throws FailureException {
    // The caller's code must not run under the cycle's lock.
    List<Fault> faults = new ArrayList<>();
    try {
      order((requests, nanos) -> requests.reset(faults, nanos));
    } finally {
      faults.forEach(cleared);
    }
  }

  @Override
  public void connect() throws FailureException {
    order(OperatorRequests::connect);
  }

  @Override
  public void disconnect() throws FailureException {
    open();
    confirmDisconnect();
  }

  @Override
  public boolean isDisconnected() {
    try {
      return runner.request(origin, (requests, nanos) -> requests.isDisconnected());
    } catch (FailureException e) {
      return false;
    }
  }

  /** The part of {@link #disconnect} that waits for the lines and the disk. */
  void confirmDisconnect() throws FailureException {
    Optional<String> unsaved = runner.confirmDisconnect();
    Optional<String> conducting = runner.confirmBlocked(readNow);
    if (conducting.isPresent()) {
      throw new FailureException(
          name
              + ": the order holds, but current may still flow: "
              + conducting.get()
              + unsaved.map(why -> "; the order may not last a restart: " + why).orElse(""));
    } else if (unsaved.isPresent()) {
      throw new FailureException(
          name
              + ": it is disconnected, but the order is not saved and may not last a restart: "
              + unsaved.get());
    }
  }

  /** The part of {@link #disconnect} that does not wait. */
  void open() {
    runner.openForDisconnect(origin);
    readNow.run();
  }

  @Override
  public void balance(Set<Integer> cells, double seconds) throws FailureException {
    Set<Integer> copy = Set.copyOf(cells);
    order((requests, nanos) -> requests.balance(copy, seconds, nanos));
  }

  @Override
  public void balanceAutomatically() throws FailureException {
    order((requests, nanos) -> requests.balanceAutomatically());
  }

  @Override
  public String balancing() {
    try {
      return runner.request(origin, (requests, nanos) -> requests.balancing());
    } catch (FailureException e) {
      return "not balancing: " + e.getMessage();
    }
  }

  @Override
  public void setSocPercent(double percent) throws FailureException {
    order(
        (requests, nanos) -> {
          requests.setSocPercent(percent, runner.gauge.isRunning());
          runner.gauge.setSocPercent(percent);
        });
  }

  @Override
  public void forgetCells(Set<Integer> cells) throws FailureException {
    Set<Integer> copy = Set.copyOf(cells);
    order((requests, nanos) -> requests.forgetCells(copy));
  }

  @Override
  public void forgetBattery() throws FailureException {
    order((requests, nanos) -> requests.forgetBattery());
  }

  @Override
  public void report(String kind, boolean warning, String message) throws FailureException {
    order((requests, nanos) -> requests.report(kind, warning, message));
  }

  @Override
  public void wakeUpCharge(double amperes, double seconds) throws FailureException {
    order((requests, nanos) -> requests.wakeUpCharge(amperes, seconds, nanos));
  }
}
