package bms.api.bench;

import bms.api.transport.SerialBus;
import bms.api.transport.TransportException;
import java.nio.file.Path;
import org.osgi.annotation.versioning.ConsumerType;

/** Lets {@code inspect} open a serial port that has no configuration. A transport registers it. */
@ConsumerType
public interface SerialBusOpener {
  /** Whether the path is a serial port, or is named like one that is missing. Opens nothing. */
  boolean opens(Path device);

  /**
   * A path for the configuration that stays valid when the adapter is replugged, if there is one.
   */
  default Path lastingName(Path device) {
    return device;
  }

  /**
   * Takes the port.
   *
   * @throws TransportException with advice, if it is missing, forbidden or in use
   */
  Loan open(Path device, int baud) throws TransportException;

  /** An open bus, which the caller must close. */
  @ConsumerType
  interface Loan extends AutoCloseable {
    SerialBus bus();

    @Override
    void close();
  }
}
