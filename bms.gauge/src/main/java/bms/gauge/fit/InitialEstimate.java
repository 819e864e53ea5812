package bms.gauge.fit;

import bms.api.BadInputException;
import bms.api.Chemistry;
import bms.api.Words;
import bms.gauge.fit.TestLog.Row;
import bms.gauge.model.CellDynamics;
import bms.gauge.model.Curve;
import bms.gauge.model.GenericProfiles;
import bms.gauge.model.Profile;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What can be read off the logs before any fitting: a generic cell with their capacity and curve.
 */
record InitialEstimate(Profile profile, Optional<DischargeSegment> reference) {
  /** The curve's points. They lie closer together at both ends, where the curve bends. */
  static final double[] SOC =
      DoubleStream.concat(
              DoubleStream.of(0.005, 0.01, 0.015, 0.03, 0.05, 0.97, 0.99, 0.995),
              IntStream.rangeClosed(0, 50).mapToDouble(i -> i / 50.0))
          .sorted()
          .toArray();

  /** The curve's least slope, so that it can be inverted. */
  private static final double LEAST_VOLTS_PER_SOC = 0.005;

  static InitialEstimate of(List<TestLog> logs, Optional<Chemistry> named)
      throws BadInputException {
    double deepestAh = logs.stream().mapToDouble(DischargeSegment::deepestAh).max().orElse(0);
    Optional<DischargeSegment> reference = DischargeSegment.reference(logs, deepestAh);
    double capacityAh = reference.map(DischargeSegment::ah).orElse(deepestAh);
    double[] all = volts(logs, row -> true);
    // A fast charge lifts the voltage too far, and a log may rest only when it is empty.
    double full =
        Stream.of(
                volts(logs, row -> Math.abs(row.amperes()) < capacityAh / 8),
                volts(logs, row -> row.amperes() < 0))
            .flatMapToDouble(Arrays::stream)
            .max()
            .orElse(all[all.length - 1]);
    double empty = reference.map(it -> it.rows().get(it.rows().size() - 1).volts()).orElse(all[0]);
    Chemistry chemistry =
        named.orElse(
            full > 3.9
                ? Chemistry.NMC
                : full > 3.1 ? Chemistry.LFP : full > 2 ? Chemistry.LTO : Chemistry.NIMH);
    Profile generic = GenericProfiles.of(chemistry, Math.max(capacityAh, 1e-4));
    if (capacityAh < 1e-4
        || empty > generic.openVolts().at(0.1)
        || full < generic.openVolts().at(0.75)) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "no log takes the cell from full to empty (for %s about %.1f to %.1f V) with a"
                  + " negative current, so its capacity is unknown; add a whole discharge",
              Words.of(chemistry),
              generic.ratings().fullVolts(),
              generic.ratings().emptyVolts()));
    }
    Curve open = reference.map(it -> unloaded(it, generic)).orElse(generic.openVolts());
    // A log that begins under load never shows the full cell's voltage.
    double top = reference.isPresent() ? Math.max(full, open.at(1)) : full;
    Profile.Ratings ratings = new Profile.Ratings(chemistry, capacityAh, empty, top);
    return new InitialEstimate(
        new Profile(
            ratings,
            rising(open),
            generic.hysteresisVolts(),
            generic.fastFactor(),
            generic.slowFactor(),
            generic.logarithms(),
            generic.uncertainty()),
        reference);
  }

  /** The rows' voltages, sorted, and without the highest 0.1 %, which may be outliers. */
  private static double[] volts(List<TestLog> logs, Predicate<Row> wanted) {
    double[] sorted =
        logs.stream()
            .flatMap(log -> log.rows().stream())
            .filter(wanted)
            .mapToDouble(Row::volts)
            .sorted()
            .toArray();
    return Arrays.copyOf(sorted, sorted.length - sorted.length / 1000);
  }

  /** The discharge's voltage, less what a typical cell would lose under that current. */
  private static Curve unloaded(DischargeSegment discharge, Profile generic) {
    int count = discharge.rows().size();
    double[] socs = new double[count];
    double[] volts = new double[count];
    double soc = 1;
    CellDynamics dynamics = CellDynamics.RESTED;
    for (Row row : discharge.rows()) {
      soc += Math.min(-1e-9, row.ah() / generic.capacityAh());
      dynamics = dynamics.after(row.amperes(), row.seconds(), generic.capacityAh(), soc);
      socs[--count] = soc;
      volts[count] = row.volts() - generic.at(row.celsius()).drop(soc, row.amperes(), dynamics);
    }
    return new Curve(socs, volts);
  }

  /** Flattens each dip, half from either side. */
  static Curve rising(Curve curve) {
    double[] up =
        Arrays.stream(SOC).map(soc -> curve.at(soc) - LEAST_VOLTS_PER_SOC * soc).toArray();
    double[] down = up.clone();
    for (int i = 1; i < up.length; i++) {
      up[i] = Math.max(up[i], up[i - 1]);
      down[up.length - 1 - i] = Math.min(down[up.length - 1 - i], down[up.length - i]);
    }
    return new Curve(
        SOC,
        IntStream.range(0, up.length)
            .mapToDouble(i -> (up[i] + down[i]) / 2 + LEAST_VOLTS_PER_SOC * SOC[i])
            .toArray());
  }
}
