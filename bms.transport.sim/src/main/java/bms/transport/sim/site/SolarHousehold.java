package bms.transport.sim.site;

import bms.transport.sim.site.config.SiteSettings;
import bms.transport.sim.site.config.Weather;
import bms.transport.sim.world.SeededRandom;

/**
 * Panels and a household. Their surplus depends only on the seed, the weather and the calendar's
 * minute, so it is the same at any step and after a restart.
 */
final class SolarHousehold {
  private static final int DAY_MINUTES = 1440;
  private static final double SUNRISE_HOUR = 6;
  private static final double DAYLIGHT_HOURS = 12;
  private static final double DULL_SHARE = 0.15;

  /** A day is sunny if its random number, from -1 to 1, is above this: two days in three. */
  private static final double LEAST_SUNNY_DRAW = -1.0 / 3;

  /** Clouds and appliances change this often. */
  private static final int SPELL_MINUTES = 10;

  /** The household's load in each hour, over its mean. */
  private static final double[] HOURLY_SHARE = {
    0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1.0, 1.6, 1.2, 0.8, 0.8, 0.9, 1.3, 1.0, 0.8, 0.8, 1.0, 1.5, 2.0,
    1.9, 1.6, 1.3, 0.9, 0.6
  };

  private final SiteSettings settings;
  private Weather weather;
  private long knownMinute = Long.MIN_VALUE;
  private double watts;

  SolarHousehold(SiteSettings settings) {
    this.settings = settings;
    weather = settings.weather();
  }

  Weather weather() {
    return weather;
  }

  void setWeather(Weather value) {
    weather = value;
    knownMinute = Long.MIN_VALUE;
  }

  /** What the panels give beyond the household's load, in this minute since 1970, local time. */
  double surplusWatts(long minute) {
    if (minute != knownMinute) {
      knownMinute = minute;
      long spell = Math.floorDiv(minute, SPELL_MINUTES);
      double hour = (Math.floorMod(minute, DAY_MINUTES) + 0.5) / 60;
      double house = HOURLY_SHARE[(int) hour] * (1 + 0.6 * draw("house", spell));
      double clouds = draw("clouds", spell);
      double sky =
          isSunny(Math.floorDiv(minute, DAY_MINUTES))
              ? 1 + 0.05 * clouds
              : DULL_SHARE * (1 + 0.5 * clouds);
      watts = settings.solarWatts() * sky * sun(hour) - settings.houseWatts() * house;
    }
    return watts;
  }

  private boolean isSunny(long day) {
    return weather == Weather.MIXED
        ? draw("day", day) > LEAST_SUNNY_DRAW
        : weather == Weather.SUNNY;
  }

  /** A squared sine, so a day gives as much as six hours of noon. */
  private static double sun(double hour) {
    double share = (hour - SUNRISE_HOUR) / DAYLIGHT_HOURS;
    double sine = share > 0 && share < 1 ? StrictMath.sin(Math.PI * share) : 0;
    return sine * sine;
  }

  private double draw(String purpose, long index) {
    return new SeededRandom(new SeededRandom(settings.seed(), purpose).next() + index, purpose)
        .within(1);
  }
}
