package bms.transport.sim.avr453;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.Settings;
import bms.api.log.Dumps;
import bms.api.time.Clock;
import bms.transport.sim.avr453.config.BatteryCheck;
import bms.transport.sim.avr453.config.BatterySettings;
import bms.transport.sim.avr453.config.ChargerLevel;
import bms.transport.sim.world.SimulatedTransport;
import bms.transport.sim.world.SimulatorHost;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One configured smart battery. */
public final class BatteryTransport extends SimulatedTransport<BatterySettings, SimulatedBattery> {
  private final Clock clock;
  private @Nullable Dumps dumps;

  /** It runs from the first {@link #configure}. */
  public BatteryTransport(String name, Clock clock, SimulatorHost host) {
    super(BatterySettings.TYPE, name, "simulated smart battery", host);
    this.clock = clock;
  }

  /** Follows the service that reads dumps. A dump that has been read needs it no longer. */
  public synchronized void useDumps(@Nullable Dumps service) {
    dumps = service;
    if (service != null) {
      retry();
    }
  }

  @Override
  protected Map<String, Long> countersOf(SimulatedBattery battery) {
    return Map.of(
        "transactions", battery.bus().transactionCount(), "breaches", battery.bus().breachCount());
  }

  @Override
  protected BatterySettings parse(Settings settings) throws BadInputException {
    return BatterySettings.of(settings);
  }

  @Override
  protected Optional<String> missingService(BatterySettings settings) {
    return settings
        .dump()
        .filter(file -> dumps == null)
        .map(file -> "dump: " + BatteryCheck.NO_DUMPS);
  }

  @Override
  protected void checkFiles(Settings settings, BatterySettings checked) throws BadInputException {
    if (dumps != null) {
      BatteryCheck.checkDump(settings, checked, dumps);
    }
  }

  @Override
  protected SimulatedBattery build(BatterySettings settings) throws BadInputException {
    Path file = settings.dump().orElse(null);
    SimulatedBattery battery =
        new SimulatedBattery(
            settings, clock, file == null || dumps == null ? null : dumps.read(file));
    battery.bus().stopLogging();
    return battery;
  }

  /**
   * Describes the configured pack, since asking for the present one would wait for the world's
   * lock.
   */
  @Override
  protected String describe(SimulatedBattery battery) {
    BatterySettings settings = battery.settings();
    String pack =
        settings
            .dump()
            .map(file -> "smart battery from " + Words.printable("" + file.getFileName()))
            .orElse("AVR453 battery of " + settings.cells() + " cells");
    String charger =
        settings.charger() == ChargerLevel.NONE
            ? ""
            : " and a " + Words.of(settings.charger()) + " charger";
    return "simulated " + pack + charger + "; offers " + settings.name();
  }
}
