package bms.gauge.fit;

import bms.gauge.fit.TestLog.Row;
import bms.gauge.model.CellDynamics;
import bms.gauge.model.Profile;
import java.util.ArrayList;
import java.util.List;

/** A log with the cell's state worked out for each row, and what kind of test it is. */
record ClassifiedLog(TestLog log, Kind kind, List<Sample> samples) {
  /** A longer row is used only if the current is steady, since its voltage is not a mean. */
  private static final double SHORT_SECONDS = 2.5;

  /** Braking on a nearly full cell looks like the end of a charge, but adds less than this. */
  private static final double LEAST_CHARGE = 0.1;

  /** The kinds of test. One that is closer to real use has a higher weight in the fit. */
  enum Kind {
    DRIVE_CYCLE(1),
    PULSE_TEST(0.6),
    SLOW_TEST(0.2),
    STEADY_CURRENT(0.2);

    final double weight;

    Kind(double weight) {
      this.weight = weight;
    }
  }

  record Sample(Row row, double soc, CellDynamics dynamics) {
    double error(Profile profile) {
      return profile.at(row.celsius()).volts(soc, row.amperes(), dynamics) - row.volts();
    }
  }

  static ClassifiedLog of(TestLog log, Profile initial) {
    List<Row> rows = log.rows();
    double capacityAh = initial.capacityAh();
    double[] socs = socs(rows, initial);
    CellDynamics dynamics = CellDynamics.RESTED;
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      dynamics = dynamics.after(row.amperes(), row.seconds(), capacityAh, socs[i]);
      boolean steady =
          isLike(row, rows.get(Math.max(0, i - 1)), capacityAh)
              && isLike(row, rows.get(Math.min(rows.size() - 1, i + 1)), capacityAh);
      if ((steady || row.seconds() < SHORT_SECONDS) && socs[i] > -0.01 && socs[i] < 1.01) {
        samples.add(new Sample(row, socs[i], dynamics));
      }
    }
    return new ClassifiedLog(log, kindOf(rows, capacityAh), samples);
  }

  private static boolean isLike(Row row, Row other, double capacityAh) {
    return Math.abs(row.amperes() - other.amperes())
        < 0.02 * capacityAh + 0.1 * Math.abs(row.amperes());
  }

  private static Kind kindOf(List<Row> rows, double capacityAh) {
    int steps = 0;
    double busySeconds = 0;
    double movedAh = 0;
    for (int i = 1; i < rows.size(); i++) {
      steps += isLike(rows.get(i), rows.get(i - 1), capacityAh) ? 0 : 1;
      busySeconds += Math.abs(rows.get(i).amperes()) > capacityAh / 200 ? rows.get(i).seconds() : 0;
      movedAh += Math.abs(rows.get(i).ah());
    }
    double stepsPerCapacity = steps * capacityAh / Math.max(movedAh, capacityAh);
    if (stepsPerCapacity > 15) {
      return stepsPerCapacity > 100 && busySeconds < 20.0 * steps
          ? Kind.DRIVE_CYCLE
          : Kind.PULSE_TEST;
    }
    return 3600 * movedAh < busySeconds * capacityAh / 8 ? Kind.SLOW_TEST : Kind.STEADY_CURRENT;
  }

  /**
   * Counts from the first voltage. Each charge is stretched to end at full, if it tapers out there.
   */
  private static double[] socs(List<Row> rows, Profile initial) {
    double[] socs = new double[rows.size()];
    socs[0] = start(rows.get(0), initial);
    int lowest = 0;
    for (int i = 1; i < socs.length; i++) {
      socs[i] = socs[i - 1] + rows.get(i).ah() / initial.capacityAh();
      lowest = socs[i] < socs[lowest] ? i : lowest;
      if (isTapered(rows.get(i), initial)
          && (i + 1 == socs.length || !isTapered(rows.get(i + 1), initial))
          && socs[i] > socs[lowest] + LEAST_CHARGE) {
        double stretch = (1 - socs[lowest]) / (socs[i] - socs[lowest]);
        for (int j = lowest + 1; j <= i; j++) {
          socs[j] = socs[lowest] + (socs[j] - socs[lowest]) * stretch;
        }
        lowest = i;
      }
    }
    return socs;
  }

  /** In the cold a cell reaches its full voltage long before it is full. */
  private static boolean isTapered(Row row, Profile initial) {
    return row.celsius() > 15
        && row.amperes() > 0
        && row.amperes() < initial.capacityAh() / 15
        && row.volts() > initial.ratings().fullVolts() - 0.02;
  }

  /**
   * The first row's state of charge. A voltage a little below full counts as full, since a full
   * cell sags as it waits, and the drop under load is only a guess.
   */
  private static double start(Row first, Profile initial) {
    double drop = initial.at(first.celsius()).instant(first.amperes());
    double volts = first.volts() - drop;
    double margin = first.amperes() < 0 ? 0.06 + Math.min(0.06, 2 * Math.abs(drop)) : 0.06;
    return volts > initial.ratings().fullVolts() - margin
        ? 1
        : initial.openVolts().inverse().at(volts);
  }
}
