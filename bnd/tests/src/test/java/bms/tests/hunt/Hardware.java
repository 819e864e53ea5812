package bms.tests.hunt;

import bms.api.Named;
import bms.api.device.Device;
import bms.api.device.Reading;
import bms.api.transport.Transport;
import bms.transport.sim.world.SimulatorHost;
import bms.transport.sim.world.WorldFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One kind of simulated battery, with the driver that reads it. */
interface Hardware {
  /** The hunt hands the parts out by itself, and never stops a simulator. */
  SimulatorHost HOST =
      Components.fake(
          SimulatorHost.class,
          Map.of(
              "publish",
              (Runnable) () -> {},
              "file",
              new WorldFile(Path.of("target", "no-saved-world"))));

  /** The product's simulator behind it, if it has one. */
  default Optional<Transport> transport() {
    return Optional.empty();
  }

  /** What each run of its transport makes anew. */
  default List<Named> openBuses(Ports ports) {
    return List.of();
  }

  List<Named> parts();

  /** Takes the level of the wire with this job, such as {@code main}. */
  void drive(String job, boolean live);

  /** Sets what the load would draw or deliver, if the switches let it. */
  void demand(double amperes);

  Truth truth();

  double trueAmperes();

  /** What the simulator has recorded as an inrush since the last call. */
  default List<String> takeInrushes() {
    return List.of();
  }

  /** Makes the reading of one {@code cell} or {@code chip}'s temperatures stay; 0 frees it. */
  default void stick(String what, int number) {}

  /** A driver's reading with what is stuck. */
  default Reading distorted(Reading reading) {
    return reading;
  }

  /** Whether all of it can be measured now. */
  boolean isReadable();

  /** The latest time at which a value that its driver gives now can have been sampled. */
  default double sampledSeconds(double now) {
    return now;
  }

  /** The latest time since which all of its values can have been sampled. */
  default double wholeSeconds(double now) {
    return sampledSeconds(now);
  }

  Device newDriver(ProcessScheduler process, Path data);

  /** Each edition differs from the last, as after an edit. A cut keeps so many lines. */
  Map<String, Object> driverFile(int edition, int keptLines);
}
