package bms.gauge.model;

import bms.api.Chemistry;
import java.util.Arrays;
import java.util.stream.Stream;

/** A typical cell of each chemistry, for a user without tests and as the start of a fit. */
public final class GenericProfiles {
  private static final double[] SOC = {
    0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 1
  };
  private static final double[] CELSIUS = {-20, -10, 0, 10, 25, 40};
  private static final double[] ENDS = {0, 1};

  /** A chemistry's voltages. The error is how far different makers' curves lie apart. */
  private record Typical(
      double emptyVolts, double fullVolts, double hysteresisVolts, double errorVolts) {}

  private GenericProfiles() {}

  public static Profile of(Chemistry chemistry, double capacityAh) {
    double[] volts =
        switch (chemistry) {
          case NMC ->
              new double[] {
                2.85, 3.12, 3.29, 3.41, 3.52, 3.60, 3.66, 3.73, 3.82, 3.91, 4.00, 4.08, 4.12, 4.16,
                4.19
              };
          case NCA ->
              new double[] {
                2.70, 3.08, 3.26, 3.35, 3.47, 3.56, 3.62, 3.69, 3.79, 3.87, 3.96, 4.06, 4.11, 4.15,
                4.19
              };
          case LFP ->
              new double[] {
                2.40, 2.90, 3.09, 3.20, 3.24, 3.275, 3.293, 3.298, 3.303, 3.317, 3.335, 3.34, 3.345,
                3.36, 3.50
              };
          case LTO ->
              new double[] {
                1.75, 1.95, 2.05, 2.11, 2.16, 2.19, 2.22, 2.25, 2.29, 2.34, 2.40, 2.49, 2.56, 2.63,
                2.68
              };
          case NIMH ->
              new double[] {
                1.00, 1.10, 1.16, 1.20, 1.235, 1.252, 1.263, 1.273, 1.284, 1.297, 1.316, 1.35, 1.38,
                1.40, 1.43
              };
        };
    Typical typical =
        switch (chemistry) {
          case NMC -> new Typical(2.8, 4.2, 0.008, 0.04);
          case NCA -> new Typical(2.7, 4.2, 0.008, 0.04);
          case LFP -> new Typical(2.5, 3.6, 0.018, 0.025);
          case LTO -> new Typical(1.7, 2.7, 0.005, 0.04);
          case NIMH -> new Typical(1.0, 1.45, 0.025, 0.025);
        };
    return new Profile(
        new Profile.Ratings(chemistry, capacityAh, typical.emptyVolts(), typical.fullVolts()),
        new Curve(
            SOC, Arrays.stream(volts).map(middle -> middle - typical.hysteresisVolts()).toArray()),
        Curve.of(ENDS, soc -> typical.hysteresisVolts()),
        Curve.of(ENDS, soc -> 1),
        Curve.of(ENDS, soc -> 1),
        Stream.of(ModelParameter.values())
            .map(term -> Curve.of(CELSIUS, celsius -> term.typicalLogarithm(capacityAh, celsius)))
            .toList(),
        new Profile.Uncertainty(typical.errorVolts(), 0.5, 0.08));
  }
}
