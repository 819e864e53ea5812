package bms.api.bench;

import bms.api.BadInputException;
import bms.api.transport.CanBus;
import bms.api.transport.TransportException;
import org.osgi.annotation.versioning.ConsumerType;

/** Lets {@code inspect} open a CAN bus that has no configuration. A transport registers it. */
@ConsumerType
public interface CanBusOpener {
  /** Whether this names one of the transport's interfaces, such as can0, judged without opening. */
  boolean opens(String source);

  /** The bus only listens: it refuses to send. */
  Loan open(String source) throws BadInputException, TransportException;

  /** An open bus, which the caller must close. */
  @ConsumerType
  interface Loan extends AutoCloseable {
    CanBus bus();

    @Override
    void close();
  }
}
