package bms.ps810.gauge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bms.api.BadInputException;
import bms.api.config.CfgText;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** The algorithm on a test bench. An hour has 7200 periods, so 7200 mA move 1 mAh in each. */
final class GaugeTestBench {
  /** Leaves only counted charge: no own consumption, and ConfigCAP's typical bits with bit 0. */
  private static final Map<String, String> LOSSLESS =
      Map.of("PwrConsumption", "0", "ConfigCAP", "11100101");

  final GaugeAlgorithm algorithm;
  private double millivolts = 3700;
  private double celsius = 25;

  private GaugeTestBench(Map<String, String> keys) throws BadInputException {
    algorithm =
        new GaugeAlgorithm(
            GaugeProfileParser.parse("cell", keys, Optional.empty(), OptionalDouble.empty()));
  }

  static GaugeTestBench typical(String keys) throws BadInputException {
    return new GaugeTestBench(keys(keys));
  }

  static GaugeTestBench lossless(String keys) throws BadInputException {
    Map<String, String> all = new HashMap<>(LOSSLESS);
    all.putAll(keys(keys));
    return new GaugeTestBench(all);
  }

  /** Keys are separated by spaces. */
  static Map<String, String> keys(String text) throws BadInputException {
    return CfgText.parse("cell", text.replace(' ', '\n').getBytes(StandardCharsets.UTF_8));
  }

  GaugeTestBench percent(double percent) {
    algorithm.setRelativePercent(percent);
    return this;
  }

  GaugeTestBench millivolts(double value) {
    millivolts = value;
    return this;
  }

  GaugeTestBench celsius(double value) {
    celsius = value;
    return this;
  }

  GaugeTestBench run(double milliamperes, int periods) {
    for (int i = 0; i < periods; i++) {
      algorithm.step(millivolts, millivolts, milliamperes, celsius);
    }
    return this;
  }

  GaugeTestBench draw(int milliampereHours) {
    return run(-7200, milliampereHours);
  }

  /** Tapers at 2/64 C to an end of charge. */
  GaugeTestBench fill() {
    millivolts(4200).run(algorithm.designMah() / 32, 600).millivolts(3700);
    assertThat(algorithm.isFullyCharged()).isTrue();
    return this;
  }

  /** Rests under the end-of-discharge voltage for the typical EODRecheck. */
  GaugeTestBench empty() {
    return run(0, 2).millivolts(2000).run(0, 8).millivolts(3700);
  }

  /**
   * The lowest whole voltage that does not end the discharge. The search leaves the gauge fully
   * discharged.
   */
  int endMillivolts(double milliamperes) {
    int tried = 4000;
    while (!millivolts(tried).run(milliamperes, 8).algorithm.isFullyDischarged() && tried > 0) {
      tried--;
    }
    return tried + 1;
  }

  GaugeTestBench hasRemaining(double milliampereHours) {
    assertThat(algorithm.remainingMah()).isCloseTo(milliampereHours, within(1e-3));
    return this;
  }

  GaugeTestBench hasFull(double milliampereHours) {
    assertThat(algorithm.fullMah()).isCloseTo(milliampereHours, within(1e-3));
    return this;
  }

  GaugeTestBench isFull(boolean expected) {
    assertThat(algorithm.isFullyCharged()).as("FULLY_CHARGED").isEqualTo(expected);
    return this;
  }

  GaugeTestBench isEmpty(boolean expected) {
    assertThat(algorithm.isFullyDischarged()).as("FULLY_DISCHARGED").isEqualTo(expected);
    return this;
  }
}
