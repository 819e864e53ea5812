package bms.tests.serial;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.BadInputException;
import bms.api.Value;
import bms.api.device.Reading;
import bms.api.log.SerialCapture;
import bms.api.log.SerialCaptures;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.transport.sim.serial.SerialFault;
import bms.transport.sim.serial.SerialFault.Kind;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * {@link MarkedBattery Marked batteries} on one bus at 9,600 baud, each with a pack. Whenever time
 * passes, it checks that no pack shows another battery's cells, old ones, or an alarm.
 */
final class MarkedStack implements SerialCaptures, AutoCloseable {
  private static final int LOOKS_PER_SECOND = 4;

  final SerialSite site;

  private final MarkedBattery model;

  /** For each battery, the times of its pack's readings. */
  private final List<TreeSet<Long>> readings;

  private int second;

  MarkedStack(Path folder, MarkedBattery model, int batteries, long seed) {
    this.model = model;
    readings = IntStream.range(0, batteries).mapToObj(any -> new TreeSet<Long>()).toList();
    String captures = "captures=0@" + address(0) + "-" + address(batteries - 1);
    site = new SerialSite(folder, this, captures, "seed=" + seed);
    for (int i = 0; i < batteries; i++) {
      String protocol = "protocol=" + model.protocol();
      if (model == MarkedBattery.JBD) {
        site.add("lfp", protocol);
      } else {
        site.add("lfp", protocol, "address=" + address(i));
      }
    }
  }

  int address(int battery) {
    return model.firstAddress + battery;
  }

  void inject(Kind kind, int battery) throws BadInputException {
    site.bus()
        .inject(SerialFault.lasting(kind, kind.isOfAdapter() ? SerialFault.ALL : address(battery)));
  }

  void repair() {
    site.bus().repair(any -> true);
  }

  Snapshot snapshot(int battery) {
    return site.packs.get(battery).snapshot();
  }

  /** The kinds of a pack's events so far. */
  List<String> eventKinds(int battery) {
    return site.packs.get(battery).events().stream().map(it -> it.kind()).toList();
  }

  /** The times between a battery's readings since then, in seconds. */
  List<Double> roundsSince(int battery, double seconds) {
    List<Long> times = List.copyOf(readings.get(battery).tailSet(Clock.toNanos(seconds)));
    return IntStream.range(1, times.size())
        .mapToObj(i -> Clock.toSeconds(times.get(i) - times.get(i - 1)))
        .toList();
  }

  void run(int seconds) throws BadInputException {
    for (int end = second + seconds; second < end; second++) {
      for (int i = 0; i < readings.size(); i++) {
        site.bus().play(Path.of(String.valueOf(i)), address(i));
      }
      for (int look = 0; look < LOOKS_PER_SECOND; look++) {
        site.clock.advance(1.0 / LOOKS_PER_SECOND);
        IntStream.range(0, readings.size()).forEach(this::check);
      }
    }
  }

  private void check(int battery) {
    Snapshot snapshot = snapshot(battery);
    Reading reading = snapshot.reading();
    double now = Clock.toSeconds(site.clock.nanos());
    String where = "battery " + battery + " at " + now + " s with " + site.bus().faults();
    assertThat(reading.alarms()).as(where).isEmpty();
    List<Value> cells = reading.cellVolts();
    if (cells.stream().noneMatch(Value::isValid)) {
      assertThat(snapshot.mayCharge() || snapshot.mayDischarge()).as(where).isFalse();
      return;
    }
    assertThat(cells).as(where).hasSize(16);
    assertThat(List.of(mark(cells.get(0)), mark(cells.get(15)))).as(where).containsOnly(battery);
    long sampled = site.devices.get(battery).read().timeNanos();
    readings.get(battery).add(sampled);
    for (Value cell : List.of(cells.get(1), cells.get(14))) {
      // It was asked within the second that the cell tells.
      int askedBefore =
          second + 1 - Math.floorMod(second - mark(cell), MarkedBattery.CLOCK_SECONDS);
      assertThat(now - askedBefore)
          .as("age of " + where)
          .isLessThanOrEqualTo(site.devices.get(battery).staleSeconds());
      assertThat(Clock.toSeconds(reading.timeNanos()))
          .as("date of " + where)
          .isLessThanOrEqualTo(askedBefore);
    }
  }

  private static int mark(Value cell) {
    return (int) Math.round(cell.get() * 1000) - MarkedBattery.BASE_MILLIVOLTS;
  }

  @Override
  public boolean recognises(Path file) {
    return true;
  }

  /** A file's name is the number of its battery. */
  @Override
  public SerialCapture read(Path file) {
    return model.capture(Integer.parseInt(String.valueOf(file.getFileName())), second);
  }

  @Override
  public void write(SerialCapture capture, Path file) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void close() {
    site.close();
  }
}
