package bms.gauge.cells;

import bms.api.Fault;
import bms.api.gauge.Estimate;
import bms.api.gauge.StringHealth;
import bms.gauge.model.Profile;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * How each cell of a string differs from the median one. All carry the same current at nearly the
 * same temperature, so most of what a profile gets wrong drops out. Cells count from 0.
 */
public final class CellComparison {
  /** What a cell may have gained or lost unseen before a restart. */
  private static final double RESTART_SIGMA = 0.001;

  private final int count;
  private final CellVoltages channels;
  private final Resistances resistances;
  private final SuddenDrops drops;
  private final LeadEstimator leads;
  private final OutlierDetector findings;
  private AveragingWindow window;
  private List<CellFigures> figures = List.of();
  private List<Fault> faults = List.of();
  private double leadVariance;
  private boolean restarted;

  public CellComparison(Profile profile, int count) {
    this.count = count;
    channels = new CellVoltages(count);
    resistances = new Resistances(count);
    drops = new SuddenDrops(count);
    leads = new LeadEstimator(profile, count);
    findings = new OutlierDetector(count);
    window = new AveragingWindow(count);
    updateFigures();
  }

  /** Returns the voltage of the median cell; NaN if no cell has one. */
  public double take(StringStep step) {
    for (int i = 0; restarted && i < count; i++) {
      leads.of(i).widen(LeadFilter.LEAD, RESTART_SIGMA);
    }
    restarted = false;
    double scale = resistances.scale();
    double prompt = scale * step.model().promptVolts();
    channels.take(step, i -> resistances.excess(i) * prompt);
    resistances.take(step, channels);
    window.add(step, channels, scale);
    boolean changed =
        drops.take(step, channels.median(), prompt + scale * step.model().slowVolts());
    if (window.isComplete()) {
      leads.take(window, step, resistances);
      updateFigures();
      findings.take(window, figures);
      findings.judge(figures);
      window = new AveragingWindow(count);
      changed = true;
    }
    if (changed) {
      updateFaults();
    }
    return channels.median();
  }

  private List<CellFigures> presentFigures() {
    return IntStream.range(0, count).mapToObj(i -> CellFigures.of(leads, resistances, i)).toList();
  }

  private void updateFigures() {
    figures = presentFigures();
    leadVariance = TrimmedMean.of(count, i -> leads.of(i).estimate(LeadFilter.LEAD).sigma());
    leadVariance *= leadVariance;
  }

  private void updateFaults() {
    faults = findings.faults(new HealthSummary(figures), drops);
  }

  /** How much fuller a cell is than the median one, which has this state of charge. */
  public double lead(int cell, double soc) {
    return (soc + figures.get(cell).bottomLead().value()) / capacityFactor(cell) - soc;
  }

  /** The variance of a typical cell's lead. */
  public double leadVariance() {
    return leadVariance;
  }

  public double capacityFactor(int cell) {
    return 1 - figures.get(cell).capacity().value();
  }

  public double dropFactor(int cell) {
    return 1 + resistances.excess(cell);
  }

  public List<Fault> faults() {
    return faults;
  }

  public StringHealth health(Estimate medianAh) {
    return new HealthSummary(presentFigures()).in(medianAh);
  }

  /** Starts these cells anew. They count from 1. */
  public void forget(Set<Integer> numbers) {
    for (int i = 0; i < count; i++) {
      if (numbers.contains(i + 1)) {
        channels.forget(i);
        resistances.forget(i);
        drops.forget(i);
        leads.forget(i);
        findings.forget(i);
        window.forget(i);
      }
    }
    updateFigures();
    updateFaults();
  }

  /**
   * Sets a cell's estimates from another source, such as a saved state of version 1.
   *
   * @param lead how much fuller the cell is when the median cell is half full
   * @param gain by what share its charge moves faster
   * @param resistance by what share its resistance is higher
   */
  public void presume(int cell, Estimate lead, Estimate gain, Estimate resistance) {
    leads.of(cell).set(LeadFilter.LEAD, lead.value(), lead.sigma());
    leads.of(cell).set(LeadFilter.GAIN, Math.max(-0.5, gain.value()), gain.sigma());
    resistances.set(cell, resistance);
  }

  /** Works out the figures and findings after {@link #presume}. */
  public void conclude() {
    updateFigures();
    findings.judge(figures);
    updateFaults();
  }

  private int floats() {
    return MedianCurve.FLOATS
        + Resistances.SHARED_FLOATS
        + OutlierDetector.SHARED_FLOATS
        + count
            * (LeadFilter.FLOATS
                + Resistances.FLOATS
                + SuddenDrops.FLOATS
                + OutlierDetector.FLOATS);
  }

  /** All that has been learned, as big-endian floats. */
  public byte[] save() {
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * floats());
    FloatBuffer out = bytes.asFloatBuffer();
    leads.save(out);
    resistances.save(out);
    drops.save(out);
    findings.save(out);
    return bytes.array();
  }

  /** Returns false, and changes nothing, if the bytes are no saved state for this many cells. */
  public boolean load(byte[] bytes) {
    FloatBuffer in = ByteBuffer.wrap(bytes).asFloatBuffer();
    if (bytes.length != Float.BYTES * floats()
        || !IntStream.range(0, floats()).allMatch(i -> Math.abs(in.get(i)) < 1e12)) {
      return false;
    }
    leads.load(in);
    resistances.load(in);
    drops.load(in);
    findings.load(in);
    restarted = true;
    updateFigures();
    updateFaults();
    return true;
  }
}
