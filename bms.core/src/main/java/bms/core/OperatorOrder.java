package bms.core;

import bms.api.FailureException;
import java.util.Set;

/** A call of {@link OperatorRequests} that may change the cycle, as a black box keeps it. */
public sealed interface OperatorOrder {
  /** Makes the call again. */
  void giveTo(OperatorRequests requests) throws FailureException;

  /** See {@link OperatorRequests#reset}. */
  record Reset(long nanos) implements OperatorOrder {
    @Override
    public void giveTo(OperatorRequests requests) throws FailureException {
      requests.reset(nanos);
    }
  }

  /** See {@link OperatorRequests#connect}. */
  record Connect(long nanos) implements OperatorOrder {
    @Override
    public void giveTo(OperatorRequests requests) throws FailureException {
      requests.connect(nanos);
    }
  }

  /** See {@link OperatorRequests#disconnect}. */
  record Disconnect() implements OperatorOrder {
    @Override
    public void giveTo(OperatorRequests requests) {
      requests.disconnect();
    }
  }

  /** See {@link OperatorRequests#balance}. */
  record Balance(Set<Integer> cells, double seconds, long nanos) implements OperatorOrder {
    @Override
    public void giveTo(OperatorRequests requests) throws FailureException {
      requests.balance(cells, seconds, nanos);
    }
  }

  /** See {@link OperatorRequests#balanceAutomatically}. */
  record BalanceAutomatically() implements OperatorOrder {
    @Override
    public void giveTo(OperatorRequests requests) {
      requests.balanceAutomatically();
    }
  }

  /** See {@link OperatorRequests#setSocPercent}. */
  record SetSoc(double percent, boolean gaugeRuns) implements OperatorOrder {
    @Override
    public void giveTo(OperatorRequests requests) throws FailureException {
      requests.setSocPercent(percent, gaugeRuns);
    }
  }

  /** See {@link OperatorRequests#forgetCells}. */
  record ForgetCells(Set<Integer> cells) implements OperatorOrder {
    @Override
    public void giveTo(OperatorRequests requests) throws FailureException {
      requests.forgetCells(cells);
    }
  }

  /** See {@link OperatorRequests#forgetBattery}. */
  record ForgetBattery() implements OperatorOrder {
    @Override
    public void giveTo(OperatorRequests requests) throws FailureException {
      requests.forgetBattery();
    }
  }

  /** See {@link OperatorRequests#report}. */
  record Report(String kind, boolean warning, String message) implements OperatorOrder {
    @Override
    public void giveTo(OperatorRequests requests) {
      requests.report(kind, warning, message);
    }
  }

  /** See {@link OperatorRequests#wakeUpCharge}. */
  record WakeUp(double amperes, double seconds, long nanos) implements OperatorOrder {
    @Override
    public void giveTo(OperatorRequests requests) throws FailureException {
      requests.wakeUpCharge(amperes, seconds, nanos);
    }
  }
}
