package bms.tests.ata6870;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bms.api.Absence;
import bms.api.Named;
import bms.api.Value;
import bms.api.config.Settings;
import bms.api.device.BusTrace;
import bms.api.device.Device;
import bms.api.device.Reading;
import bms.api.time.Clock;
import bms.ata6870.StackFactory;
import bms.scheduler.EventScheduler;
import bms.transport.sim.ata6870.SimulatedStack;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

/** The driver on a simulated chain, in simulated time. Closing it fails on any breach. */
final class StackTestRig implements AutoCloseable {
  /** Half a code each for the result and the offset, and the simulator's noise on both. */
  static final double TOLERANCE_VOLTS = 0.003;

  final EventScheduler clock = new EventScheduler();
  final SimulatedStack chain;
  final List<Named> parts;
  Device driver;

  /**
   * Both take {@code key=value} pairs separated by spaces. The driver has IRQ and PD_N by default.
   */
  StackTestRig(String hardware, String driverKeys) throws Exception {
    chain = new SimulatedStack(settings("bms.sim.ata6870", "load=0 " + hardware), clock);
    parts = new CopyOnWriteArrayList<>(chain.parts());
    startDriver(driverKeys);
  }

  /** Hardware and a driver that agree on the chain's length. */
  static StackTestRig of(int chips, String hardware, String driverKeys) throws Exception {
    return new StackTestRig("chips=" + chips + " " + hardware, "chips=" + chips + " " + driverKeys);
  }

  static Settings settings(String type, String pairs) {
    Map<String, String> values = new HashMap<>();
    for (String pair : pairs.strip().split(" +")) {
      String[] halves = pair.split("=", 2);
      values.put(halves[0], halves[1]);
    }
    return Settings.of(type, "rack", values);
  }

  void startDriver(String keys) throws Exception {
    Settings settings = settings("bms.ata6870", "irqLine=rack.irq powerLine=rack.pd " + keys);
    driver = new StackFactory().create(settings, parts, clock);
  }

  void stopDriver() throws Exception {
    ((AutoCloseable) driver).close();
  }

  void advance(double seconds) {
    clock.pause(Clock.toNanos(seconds));
  }

  /** Reads after the usual period. */
  Reading read() {
    advance(0.05);
    return driver.read();
  }

  <C> C use(Class<C> capability) {
    return driver.capability(capability).orElseThrow();
  }

  /** The meanings of the frames of one reading. */
  List<String> traceOfARead() {
    use(BusTrace.class).startTrace();
    read();
    return use(BusTrace.class).stopTrace().stream().map(BusTrace.Frame::meaning).toList();
  }

  long count(String counter) {
    return driver.counters().get(counter);
  }

  /** Gives every cell a voltage of its own, so that no two can be mixed up. */
  void pinDistinctVolts() {
    int cells = chain.trueVolts().size();
    IntStream.rangeClosed(1, cells).forEach(cell -> chain.pinVolts(cell, 3.0 + 0.012 * cell));
  }

  /** No cell voltage is missing, and each matches the simulator's. */
  void assertTrue(Reading reading) {
    assertThat(missing(reading.cellVolts())).as(driver.health().reason()).isEmpty();
    assertNoLie(reading);
  }

  /** Each cell voltage that is not missing matches the simulator's, within the tolerance. */
  void assertNoLie(Reading reading) {
    List<Double> truth = chain.trueVolts();
    assertThat(reading.cellVolts()).hasSameSizeAs(truth);
    for (int i = 0; i < truth.size(); i++) {
      Value cell = reading.cellVolts().get(i);
      if (cell.isValid()) {
        assertThat(cell.get())
            .as("cell %d", i + 1)
            .isCloseTo(truth.get(i), within(TOLERANCE_VOLTS));
      }
    }
  }

  static List<Integer> missing(List<Value> values) {
    return numbers(1, values.size()).stream().filter(n -> !values.get(n - 1).isValid()).toList();
  }

  static Absence why(List<Value> values, int number) {
    return values.get(number - 1).absence().orElseThrow();
  }

  static List<Integer> numbers(int first, int last) {
    return IntStream.rangeClosed(first, last).boxed().toList();
  }

  @Override
  public void close() throws Exception {
    stopDriver();
    assertThat(chain.breaches()).isEmpty();
  }
}
