package bms.serial.battery.poll;

import bms.api.FailureException;
import bms.api.Health;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Reading;
import bms.api.serial.BatteryData;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides whether what a poll gave is a reading of the configured battery. */
final class PollValidator {
  private final PollTarget target;
  private CurrentSign sign;
  private OptionalInt earlierCells = OptionalInt.empty();

  PollValidator(PollTarget target) {
    this.target = target;
    sign = new CurrentSign(target.currentSign());
  }

  /**
   * The reading gets no identity, since the pack would store its latches under it. Batteries of one
   * model can share an identity, and new firmware or a misread reply can change it.
   */
  Poll accept(PollResult result, PollSequence sequence) throws FailureException {
    if (!result.failure().isEmpty()) {
      throw new FailureException(result.failure());
    }
    BatteryData data = pick(result.batteries());
    Reading reading = data.reading(result.sampledNanos());
    if (!reading.hasValues()) {
      throw new FailureException(
          "its replies hold no values; check protocol in " + target.source());
    }
    requireCells(reading.cellVolts().size(), data.statedCells());
    if (result.returned()) {
      sign = new CurrentSign(target.currentSign());
    }
    sign.correct(data);
    List<Value> celsius = judgedSensors(data).map(it -> celsius(data, it)).toList();
    reading =
        data.reading(result.sampledNanos()).toBuilder()
            .identity("")
            .temperaturesCelsius(celsius)
            .build();
    return new Poll(sequence.protocol, sequence.address, data, reading);
  }

  /**
   * The health after an accepted poll. A temperature input without a probe cannot be told from a
   * broken one.
   */
  Health health(BatteryData data) {
    List<Integer> dead = judgedSensors(data).filter(it -> !celsius(data, it).isValid()).toList();
    if (dead.isEmpty()) {
      return Health.OK;
    }
    String all =
        Stream.concat(dead.stream(), target.ignoredTemperatures().stream())
            .sorted()
            .map(String::valueOf)
            .collect(Collectors.joining(","));
    return new Health(
        Health.Status.DEGRADED,
        "temperature input %s gives no value; if it has no probe, set ignoreTemperatures=%s in %s"
            .formatted(Words.ranges(dead), all, target.source()));
  }

  private Stream<Integer> judgedSensors(BatteryData data) {
    return IntStream.rangeClosed(1, data.temperatures().size())
        .filter(it -> data.temperatures().get(it - 1).place() == BatteryData.Place.CELL)
        .filter(it -> !target.ignoredTemperatures().contains(it))
        .boxed();
  }

  private static Value celsius(BatteryData data, int sensor) {
    return data.temperatures().get(sensor - 1).celsius();
  }

  private BatteryData pick(List<BatteryData> batteries) throws FailureException {
    if (target.stackPosition() > batteries.size()) {
      throw new FailureException(
          "the stack ends at position %d, and %s says stackPosition=%d; check the links"
              .formatted(batteries.size(), target.source(), target.stackPosition()));
    }
    return batteries.isEmpty()
        ? new BatteryData()
        : batteries.get(Math.max(0, target.stackPosition() - 1));
  }

  private void requireCells(int cells, OptionalInt stated) throws FailureException {
    String gives = "it gives " + cells + " cells, but ";
    if (stated.orElse(cells) != cells) {
      throw new FailureException(
          gives + "says that it has " + stated.getAsInt() + "; check the board's own settings");
    } else if (target.cells() != 0 && target.cells() != cells) {
      throw new FailureException(gives + target.source() + " says cells=" + target.cells());
    } else if (earlierCells.orElse(cells) != cells) {
      throw new FailureException(
          "%shad %d; if that is meant, set cells=%d in %s"
              .formatted(gives, earlierCells.getAsInt(), cells, target.source()));
    }
    earlierCells = OptionalInt.of(cells);
  }
}
