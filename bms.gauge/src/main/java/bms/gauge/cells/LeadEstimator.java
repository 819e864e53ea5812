package bms.gauge.cells;

import static bms.gauge.cells.LeadFilter.BLEED;
import static bms.gauge.cells.LeadFilter.GAIN;
import static bms.gauge.cells.LeadFilter.LEAD;
import static bms.gauge.cells.LeadFilter.LITHIUM;
import static bms.gauge.cells.LeadFilter.SLOW;
import static bms.gauge.cells.LeadFilter.VOLTS;

import bms.api.Chemistry;
import bms.api.gauge.Estimate;
import bms.gauge.model.Profile;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Comparator;

/** Reads each cell's lead from its voltage in a window, and hands it to that cell's filter. */
final class LeadEstimator {
  private static final double NOISE_VOLTS = 0.0006;
  private static final double NOISE_LEAD = 0.001;
  private static final double LOAD_NOISE_SHARE = 0.03;
  private static final double MOST_LOAD_NOISE_SHARE = 0.15;
  private static final double BLEED_NOISE_VOLTS = 0.015;
  private static final double BLEED_SPREAD_SHARE = 0.1;

  /** Errors are correlated, so one independent reading takes this much charge, voltage or time. */
  private static final double INDEPENDENT_CHARGE = 0.08;

  private static final double INDEPENDENT_VOLTS = 0.06;
  private static final double INDEPENDENT_SECONDS = 4 * 3600;

  /** A slope that is less certain than this only bounds the lead. */
  private static final double VAGUE_RATIO = 1.8;

  private static final double DOUBT_SIGMAS = 3;
  private static final double NEW_CELL_SIGMA = 0.2;

  /** On LFP, the voltages at rest between which the upper plateau ends. */
  private static final double PLATEAU_VOLTS = 3.335;

  private static final double KNEE_VOLTS = 3.37;
  private static final double NEARLY_FULL_VOLTS = 3.42;
  private static final double TRUSTED_SOC_SIGMA = 0.025;

  /** On other cells, the charge below which the anode shapes the curve. */
  private static final double ANODE_SOC = 0.35;

  private final boolean lfp;
  private final MedianCurve curve;
  private final LeadFilter[] filters;
  private boolean topRead;

  LeadEstimator(Profile profile, int count) {
    lfp = profile.ratings().chemistry() == Chemistry.LFP;
    curve = new MedianCurve(profile);
    filters = new LeadFilter[count];
    Arrays.setAll(filters, i -> new LeadFilter());
  }

  LeadFilter of(int cell) {
    return filters[cell];
  }

  /** Whether lost lithium cuts off the top of the curve, and not the bottom. */
  boolean losesTop() {
    return lfp;
  }

  /** The states' weights in a lead at this state of charge, given the lost lithium's weight. */
  static double[] weights(double soc, double lithium) {
    double[] weights = new double[LeadFilter.SIZE];
    weights[LEAD] = 1;
    weights[GAIN] = soc - 0.5;
    weights[LITHIUM] = lithium;
    return weights;
  }

  void take(AveragingWindow window, StringStep last, Resistances resistances) {
    int count = filters.length;
    double usuallyBled = TrimmedMean.of(count, window::bledSeconds);
    for (int i = 0; i < count; i++) {
      double hours = (window.bledSeconds(i) - usuallyBled) / 3600;
      filters[i].predict(window.seconds() / 86_400, window.passed(), hours / last.designAh());
    }
    curve.learn(window);
    if (!window.hasVolts()) {
      return;
    }
    double[][] leads = new double[count][];
    Arrays.setAll(leads, i -> weights(window.soc(), lithium(window, i)));
    double medianLead = TrimmedMean.of(count, i -> filters[i].value(leads[i]));
    double medianOffset = medianOffset(window, leads, medianLead);
    double disturbed = TrimmedMean.of(count, window::disturbed);
    boolean readsTop = readsTop(window, last.model());
    for (int i = 0; i < count; i++) {
      double apart = window.apart(i) + medianOffset - offset(window, i);
      if (readsTop && window.restingVolts() + apart > NEARLY_FULL_VOLTS) {
        readTop(i, window, apart, medianLead, last.model().socSigma());
      } else if (!Double.isNaN(apart)) {
        double loadShare =
            LOAD_NOISE_SHARE + Math.min(MOST_LOAD_NOISE_SHARE, resistances.estimate(i).sigma());
        double noiseVolts =
            NOISE_VOLTS
                + loadShare * window.loadVolts()
                + BLEED_NOISE_VOLTS * Math.max(disturbed, window.disturbed(i));
        read(i, window, leads[i], apart, medianLead, noiseVolts, last.model().socSigma());
      }
    }
    for (int state = 0; state < BLEED; state++) {
      centre(state);
    }
    shareBleedCurrent();
  }

  /** The part of a cell's distance from the median voltage that its charge does not cause. */
  private double offset(AveragingWindow window, int cell) {
    return filters[cell].get(VOLTS) + filters[cell].get(SLOW) * window.slowVolts();
  }

  /** The cells that make the median voltage have offsets too. This is their net offset. */
  private double medianOffset(AveragingWindow window, double[][] leads, double medianLead) {
    double slope = curve.slope(window, 0).volts();
    return TrimmedMean.of(
        filters.length, i -> offset(window, i) + slope * (filters[i].value(leads[i]) - medianLead));
  }

  /** How much of a cell's lost lithium shows in its lead. */
  private double lithium(AveragingWindow window, int cell) {
    if (lfp) {
      double volts = window.restingVolts() + (window.apart(cell) > 0 ? window.apart(cell) : 0);
      return share((volts - PLATEAU_VOLTS) / (KNEE_VOLTS - PLATEAU_VOLTS));
    }
    double volts = window.restingVolts() + (window.apart(cell) < 0 ? window.apart(cell) : 0);
    return -share(1 - curve.held(volts) / ANODE_SOC);
  }

  private static double share(double number) {
    return Math.max(0, Math.min(1, number));
  }

  private void read(
      int cell,
      AveragingWindow window,
      double[] weights,
      double apart,
      double medianLead,
      double noiseVolts,
      double socSigma) {
    LeadFilter filter = filters[cell];
    MedianCurve.Slope slope = curve.slope(window, apart);
    double lead = filter.value(weights) - medianLead;
    // Where lost lithium shows, that is the likelier cause of a surprise.
    if (weights[LITHIUM] == 0) {
      double doubtVolts = Math.hypot(noiseVolts, filter.estimate(VOLTS).sigma());
      filter.allowFor(beyondDoubt(slope, apart, lead, doubtVolts));
    }
    double expected = slope.volts() * lead;
    double surprise = apart - expected;
    double leadVolts = Math.max(Math.abs(apart), Math.abs(expected));
    double curveNoise = slope.errorShare() * leadVolts;
    double leadNoise = slope.volts() * (NOISE_LEAD + Math.abs(filter.get(GAIN)) * socSigma);
    double noise = noiseVolts * noiseVolts + curveNoise * curveNoise + leadNoise * leadNoise;
    boolean vague = slope.most() > VAGUE_RATIO * slope.least() && curveNoise > 2 * noiseVolts;
    if (vague || slope.guessed()) {
      // The same error comes back each day, so averaging would only make the filter sure of it.
      double low = Math.min(apart / slope.least(), apart / slope.most());
      double high = Math.max(apart / slope.least(), apart / slope.most());
      surprise = slope.volts() * (Math.max(low, Math.min(high, lead)) - lead);
      if (surprise == 0) {
        return;
      }
    }
    double[] slopes = Arrays.stream(weights).map(weight -> weight * slope.volts()).toArray();
    slopes[VOLTS] = 1;
    slopes[SLOW] = window.slowVolts();
    double news =
        window.passed() * (1 / INDEPENDENT_CHARGE + slope.volts() / INDEPENDENT_VOLTS)
            + window.seconds() / INDEPENDENT_SECONDS;
    if (slope.guessed()) {
      double sureNoise = noiseVolts * noiseVolts + leadNoise * leadNoise + surprise * surprise;
      filter.nudge(slopes, surprise, sureNoise / Math.min(1, news));
    } else {
      filter.read(slopes, surprise, noise, Math.min(1, news));
    }
  }

  /** By how much a cell leads or lags beyond its estimate, even on the steepest likely curve. */
  private static double beyondDoubt(
      MedianCurve.Slope slope, double apart, double lead, double noiseVolts) {
    double least = Math.max(0, Math.abs(apart) - DOUBT_SIGMAS * noiseVolts) / slope.most();
    return least == 0 ? 0 : Math.max(0, least - Math.signum(apart) * lead);
  }

  /**
   * An LFP cell may be full while the median cell is on its plateau, where only the count knows the
   * charge. Its lead is read only once in each such charge, since the count is then set from that
   * lead.
   */
  private boolean readsTop(AveragingWindow window, StringStep.Model model) {
    boolean atTop = false;
    for (int i = 0; lfp && i < filters.length; i++) {
      atTop |= window.restingVolts() + window.apart(i) > NEARLY_FULL_VOLTS;
    }
    boolean reads = atTop && !topRead;
    topRead = atTop || (topRead && window.soc() > 0.8);
    return reads
        && curve.fitsProfile()
        && window.restingVolts() < KNEE_VOLTS
        && model.socSigma() < TRUSTED_SOC_SIGMA;
  }

  private void readTop(
      int cell, AveragingWindow window, double apart, double medianLead, double socSigma) {
    double room = curve.room(window.restingVolts() + apart);
    double lead = Math.max(1 - window.soc(), curve.room(KNEE_VOLTS)) - room;
    double[] weights = weights(window.soc(), 1);
    double surprise = lead + medianLead - filters[cell].value(weights);
    filters[cell].correct(weights, surprise, socSigma * socSigma + 0.005 * 0.005);
  }

  /**
   * The bleed resistors are alike, so the best estimate of a bleed current corrects the other
   * cells'.
   */
  private void shareBleedCurrent() {
    Estimate best =
        Arrays.stream(filters)
            .map(filter -> filter.estimate(BLEED))
            .min(Comparator.comparingDouble(Estimate::sigma))
            .orElseThrow();
    double sigma = 1.5 * Math.hypot(best.sigma(), BLEED_SPREAD_SHARE * best.value());
    double[] weights = new double[LeadFilter.SIZE];
    weights[BLEED] = 1;
    for (LeadFilter filter : filters) {
      if (filter.estimate(BLEED).sigma() > 1.5 * sigma) {
        filter.correct(weights, best.value() - filter.get(BLEED), sigma * sigma);
      }
    }
  }

  private void centre(int state) {
    double middle = TrimmedMean.of(filters.length, i -> filters[i].get(state));
    for (LeadFilter filter : filters) {
      filter.shift(state, -middle);
    }
  }

  void forget(int cell) {
    filters[cell] = new LeadFilter();
    filters[cell].set(LEAD, 0, NEW_CELL_SIGMA);
  }

  void save(FloatBuffer out) {
    curve.save(out);
    for (LeadFilter filter : filters) {
      filter.save(out);
    }
  }

  void load(FloatBuffer in) {
    curve.load(in);
    for (LeadFilter filter : filters) {
      filter.load(in);
    }
  }
}
