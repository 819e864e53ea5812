package bms.core.measure;

import bms.api.Absence;
import bms.api.Fault;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Value;
import bms.api.device.Reading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.StringJoiner;

/**
 * Joins the readings of devices in series into one, with cells and sensors numbered through from
 * the bottom. A device keeps its numbers while it is silent, so that those above it keep theirs.
 */
public final class SeriesLayout {
  private static final Value NOT_READ = Value.missing(Absence.NOT_READ);

  private final List<String> names;
  private final int[] cells;
  private final int[] sensors;

  /** What one device gave. The reading is empty if it could not be asked. */
  public record DeviceResult(Reading reading, Health health) {}

  /** The devices count from 0 in the order of these names. */
  public SeriesLayout(List<String> names) {
    this.names = names;
    cells = new int[names.size()];
    sensors = new int[names.size()];
  }

  /** Whether every device has told how many cells it has. */
  public boolean isKnown() {
    return Arrays.stream(cells).allMatch(count -> count > 0);
  }

  /** How many cells this device has; 0 until it has told. */
  public int cells(int device) {
    return cells[device];
  }

  public int cellsBelow(int device) {
    return Arrays.stream(cells, 0, device).sum();
  }

  public int sensors(int device) {
    return sensors[device];
  }

  /** One answer for the string, from one for each device. */
  public DeviceResult join(List<DeviceResult> answers, long nanos) {
    for (int i = 0; i < cells.length; i++) {
      Reading reading = answers.get(i).reading();
      int told = reading.temperaturesCelsius().size();
      cells[i] = Math.max(cells[i], reading.cellVolts().size());
      sensors[i] = reading.hasValues() ? told : Math.max(sensors[i], told);
    }
    Reading.Builder builder = isKnown() ? values(answers, nanos) : Reading.at(nanos);
    Reading joined = builder.alarms(alarms(answers)).build();
    return new DeviceResult(joined, health(answers, joined.hasValues()));
  }

  private Reading.Builder values(List<DeviceResult> answers, long nanos) {
    List<Value> volts = new ArrayList<>();
    List<Value> celsius = new ArrayList<>();
    Set<Integer> bled = new HashSet<>();
    Value amperes = Value.NOT_OFFERED;
    double packVolts = 0;
    for (int i = 0; i < cells.length; i++) {
      Reading reading = answers.get(i).reading();
      for (int cell : reading.balancing()) {
        bled.add(volts.size() + cell);
      }
      append(volts, reading.cellVolts(), cells[i]);
      append(celsius, reading.temperaturesCelsius(), sensors[i]);
      // One current flows through them all.
      amperes = amperes.isValid() || !reading.amperes().isOffered() ? amperes : reading.amperes();
      packVolts += reading.packVolts().orNaN();
    }
    return Reading.at(sampled(answers, nanos))
        .cellVolts(volts)
        .temperaturesCelsius(celsius)
        .packVolts(Double.isNaN(packVolts) ? Value.NOT_OFFERED : Value.of(packVolts))
        .amperes(amperes)
        .balancing(bled);
  }

  private static void append(List<Value> all, List<Value> own, int places) {
    all.addAll(own);
    all.addAll(Collections.nCopies(places - own.size(), NOT_READ));
  }

  /** The oldest time, or one from the future, so that validation sees either. */
  private static long sampled(List<DeviceResult> answers, long nanos) {
    long oldest = nanos;
    for (DeviceResult answer : answers) {
      long time = answer.reading().hasValues() ? answer.reading().timeNanos() : nanos;
      if (time - nanos > 0) {
        return time;
      }
      oldest = time - oldest < 0 ? time : oldest;
    }
    return oldest;
  }

  /** One that names a cell waits until that cell's number is known; the pack is stopped anyway. */
  private List<Fault> alarms(List<DeviceResult> answers) {
    List<Fault> all = new ArrayList<>();
    for (int i = 0; i < cells.length; i++) {
      for (Fault alarm : answers.get(i).reading().alarms()) {
        // A plugin's alarm may lack any part.
        OptionalInt cell = alarm.cell() == null ? OptionalInt.empty() : alarm.cell();
        String message = alarm.message() == null ? "" : alarm.message();
        if (cell.isPresent()) {
          int number = cellsBelow(i) + cell.getAsInt();
          message = message.replaceAll("\\bcell " + cell.getAsInt() + "\\b", "cell " + number);
          cell = OptionalInt.of(number);
        }
        if (cell.isEmpty() || isKnown()) {
          all.add(
              new Fault(
                  alarm.kind(),
                  alarm.level(),
                  cell,
                  from(i, message),
                  alarm.stops(),
                  alarm.value()));
        }
      }
    }
    return all;
  }

  private Health health(List<DeviceResult> answers, boolean delivering) {
    StringJoiner reasons = new StringJoiner("; ");
    Status status = Status.OK;
    for (int i = 0; i < cells.length; i++) {
      Health own = health(i, answers.get(i));
      if (own.status() != Status.OK) {
        reasons.add(from(i, own.reason()));
        status = status == Status.OK || status == Status.ASLEEP ? own.status() : status;
      }
    }
    return new Health(
        delivering && status != Status.OK ? Status.DEGRADED : status, reasons.toString());
  }

  private Health health(int device, DeviceResult answer) {
    int told = answer.reading().cellVolts().size();
    if (!answer.reading().hasValues() || told == cells[device]) {
      return answer.reading().hasValues() && told == 0
          ? new Health(
              Status.BAD_CONFIGURATION, "it gives no cell voltages, so it cannot be in series")
          : answer.health();
    }
    return new Health(
        Status.DEGRADED,
        "it now has %s cells, not %s; if that is meant, set the pack's cells to the new total"
            .formatted(told, cells[device]));
  }

  private String from(int device, String text) {
    String prefix = names.get(device) + ": ";
    return text.startsWith(prefix) ? text : prefix + text;
  }
}
