package bms.transport.sim.cells;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.Settings;
import bms.api.time.Clock;
import bms.transport.sim.world.StateArchive;
import java.util.OptionalDouble;

/** What the string is connected to: a steady current, or a consumer and a charger in turn. */
public final class Load {
  /** The word for charging and discharging in turn. */
  public static final String CYCLE = "cycle";

  private static final int MOST_AMPERES = 10_000;
  private static final double LOW_PERCENT = 15;
  private static final double HIGH_PERCENT = 90;

  /** The current swells and ebbs, so that someone who watches sees the voltages move. */
  private static final double SWELL_SECONDS = 20;

  private static final double MEAN_RATE_PER_HOUR = 0.35;
  private static final double SWELL_RATE_PER_HOUR = 0.15;

  private final CellStringSettings settings;
  private OptionalDouble steadyAmperes;
  private boolean charging;

  Load(CellStringSettings settings) {
    this.settings = settings;
    this.steadyAmperes = settings.loadAmperes();
  }

  /**
   * Reads a current in amperes; {@link #CYCLE} gives an empty result. The caller adds the source to
   * an error.
   */
  public static OptionalDouble parse(String text) throws BadInputException {
    if (text.equalsIgnoreCase(CYCLE)) {
      return OptionalDouble.empty();
    }
    double amperes;
    try {
      amperes = Words.number(text);
    } catch (BadInputException e) {
      throw new BadInputException(
          e.getMessage() + "; give amperes (positive charges) or '" + CYCLE + "'", e);
    }
    if (Math.abs(amperes) > MOST_AMPERES) {
      throw new BadInputException(
          Words.quote(text) + " is not between -" + MOST_AMPERES + " and " + MOST_AMPERES + " A");
    }
    return OptionalDouble.of(amperes);
  }

  /** Reads the value of the key {@code load}. */
  public static OptionalDouble of(Settings settings, String text) throws BadInputException {
    try {
      return parse(text);
    } catch (BadInputException e) {
      throw settings.error("load", String.valueOf(e.getMessage()));
    }
  }

  /** Sets a steady current. An empty value selects charging and discharging in turn. */
  public void set(OptionalDouble amperes) {
    steadyAmperes = amperes;
  }

  public boolean isCycling() {
    return steadyAmperes.isEmpty();
  }

  double amperes(long nanos, double lowestPercent, double highestPercent) {
    if (steadyAmperes.isPresent()) {
      return steadyAmperes.getAsDouble();
    }
    boolean empty = lowestPercent <= LOW_PERCENT;
    boolean full = highestPercent >= HIGH_PERCENT;
    if (empty && full) {
      return 0;
    }
    charging = empty || (charging && !full);
    double swell = Math.sin(2 * Math.PI * Clock.toSeconds(nanos) / SWELL_SECONDS);
    double amperes = settings.capacityAh() * (MEAN_RATE_PER_HOUR + SWELL_RATE_PER_HOUR * swell);
    return charging ? amperes : -amperes;
  }

  /** A load that was edited in the configuration meanwhile wins over the saved one. */
  void keep(StateArchive archive) {
    charging = archive.keep("charging", charging);
    double configured = settings.loadAmperes().orElse(Double.NaN);
    double steady = archive.keep("amperes", steadyAmperes.orElse(Double.NaN));
    if (Double.compare(configured, archive.keep("configuredAmperes", configured)) == 0) {
      steadyAmperes = Double.isNaN(steady) ? OptionalDouble.empty() : OptionalDouble.of(steady);
    }
  }
}
