package bms.gauge.model;

/** The model at one temperature. */
public final class CellModel {
  private final Profile profile;
  private final double[] terms;

  CellModel(Profile profile, double celsius) {
    this.profile = profile;
    terms = new double[profile.logarithms().size()];
    for (int i = 0; i < terms.length; i++) {
      terms[i] =
          Math.exp(profile.logarithms().get(i).extended(Math.max(-40, Math.min(60, celsius))));
    }
  }

  public double of(ModelParameter term) {
    return terms[term.place()];
  }

  public double volts(double soc, double amperes, CellDynamics dynamics) {
    return restingVolts(surface(soc, dynamics), dynamics.hysteresis())
        + drop(soc, amperes, dynamics);
  }

  /** The state of charge that the terminals see. */
  public double surface(double soc, CellDynamics dynamics) {
    return soc
        + of(ModelParameter.MEDIUM_DIFFUSION) * dynamics.medium()
        + of(ModelParameter.SLOW_DIFFUSION) * dynamics.slow();
  }

  public double restingVolts(double surface, double hysteresis) {
    return profile.openVolts().extended(surface)
        + (1 + hysteresis) * profile.hysteresisVolts().at(surface);
  }

  /**
   * The slope of the resting voltage, in volts for a whole capacity, over this width to either
   * side.
   */
  public double slope(double soc, double width) {
    double below = Math.min(soc - width, 1 - 2 * width);
    Curve open = profile.openVolts();
    return (open.extended(below + 2 * width) - open.extended(below)) / (2 * width);
  }

  /** The voltage drop under load, with the sign of the current. */
  public double drop(double soc, double amperes, CellDynamics dynamics) {
    return profile.fastFactor().at(soc)
            * (instant(amperes) + of(ModelParameter.FAST) * dynamics.fast())
        + slowDrop(soc, dynamics);
  }

  /** The part of the drop that takes minutes to build. */
  public double slowDrop(double soc, CellDynamics dynamics) {
    return profile.slowFactor().at(soc)
        * (of(ModelParameter.MEDIUM) * dynamics.medium()
            + of(ModelParameter.SLOW) * dynamics.slow());
  }

  public double instant(double amperes) {
    double ratio = Math.abs(amperes) / of(ModelParameter.EXCHANGE);
    return of(ModelParameter.SERIES) * amperes
        + Math.copySign(
            of(ModelParameter.TRANSFER) * Math.log(ratio + Math.sqrt(ratio * ratio + 1)), amperes);
  }

  /** The state of charge at which a discharge reaches this voltage. The factor scales the drops. */
  public double socAt(double volts, double amperes, CellDynamics dynamics, double dropFactor) {
    double low = -0.1;
    double high = 1;
    for (int i = 0; i < 14; i++) {
      double soc = (low + high) / 2;
      if (restingVolts(surface(soc, dynamics), dynamics.hysteresis())
              + dropFactor * drop(soc, amperes, dynamics)
          < volts) {
        low = soc;
      } else {
        high = soc;
      }
    }
    return Math.max(0, low);
  }
}
