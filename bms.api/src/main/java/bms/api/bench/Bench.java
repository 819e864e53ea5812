package bms.api.bench;

import bms.api.Named;
import bms.api.config.Settings;
import bms.api.log.LogRow;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/** Simulated hardware whose cells show whatever they are told to. It belongs to one thread. */
@ConsumerType
public interface Bench {
  /** The simulated bus, its lines and one {@link bms.api.transport.CurrentSensor}. */
  List<Named> parts();

  /** The configuration of a driver that fits this hardware. Its type picks the driver. */
  Settings driverSettings();

  /**
   * Makes the cells, the temperature sensors and the current sensor show this row from now on. The
   * row has a voltage for each cell. A wire cannot carry a missing voltage or temperature, so those
   * keep their previous level; a missing current is passed on.
   */
  void show(LogRow row);
}
