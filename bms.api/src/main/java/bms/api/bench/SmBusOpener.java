package bms.api.bench;

import bms.api.BadInputException;
import bms.api.transport.SmBus;
import bms.api.transport.TransportException;
import java.nio.file.Path;
import org.osgi.annotation.versioning.ConsumerType;

/** Lets {@code inspect} open an SMBus that has no configuration. A transport registers it. */
@ConsumerType
public interface SmBusOpener {
  /** Whether this file is one of the transport's adapters, judged without opening it. */
  boolean opens(Path file);

  Loan open(Path file) throws BadInputException, TransportException;

  /** An open bus, which the caller must close. */
  @ConsumerType
  interface Loan extends AutoCloseable {
    SmBus bus();

    @Override
    void close();
  }
}
