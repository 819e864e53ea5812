package bms.transport.sim.site;

import bms.transport.sim.site.config.SiteSettings;
import bms.transport.sim.site.config.Weather;
import bms.transport.sim.world.StateArchive;
import org.jspecify.annotations.Nullable;

/** What the inverter would like to draw or deliver: a steady current, a household's, or a log's. */
final class Demand {
  private final SiteSettings settings;
  private final SolarHousehold household;
  private final @Nullable DemandLog log;
  private String load = "";
  private double steadyAmperes;

  Demand(SiteSettings settings, @Nullable DemandLog log) {
    this.settings = settings;
    this.log = log;
    household = new SolarHousehold(settings);
    set(settings.load());
  }

  SolarHousehold household() {
    return household;
  }

  /** In the form of {@link SiteSettings#load}. */
  String load() {
    return load;
  }

  void set(String value) {
    boolean varies =
        value.equals(SiteSettings.SOLAR) || (log != null && value.equals(SiteSettings.LOG));
    steadyAmperes = varies ? 0 : Double.parseDouble(value);
    load = value;
  }

  double amperes(long nanos, long minute, double volts) {
    if (load.equals(SiteSettings.SOLAR)) {
      return household.surplusWatts(minute) / volts;
    }
    return log != null && load.equals(SiteSettings.LOG) ? log.amperes(nanos, volts) : steadyAmperes;
  }

  /** The end of the log's row that {@link #amperes} returned last. */
  long dueNanos() {
    return log != null && load.equals(SiteSettings.LOG) ? log.dueNanos() : Long.MAX_VALUE;
  }

  /** A log's position is not saved: it plays on to the restored time. */
  void keep(StateArchive archive) {
    set(archive.keepUnlessEdited("load", load, settings.load()));
    household.setWeather(
        Weather.valueOf(
            archive.keepUnlessEdited(
                "weather", household.weather().name(), settings.weather().name())));
  }
}
