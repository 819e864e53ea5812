package bms.core.runtime.plugin;

import bms.api.Health;
import bms.api.Part;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Reading;
import bms.api.protect.Guard;
import bms.api.transport.InputLine;
import bms.api.transport.Sensor;
import bms.api.transport.TransportException;
import bms.core.config.GuardSettings;
import bms.core.config.ProtectionSettings;
import bms.core.runtime.calls.PartLookup;
import java.util.Optional;

/**
 * The guard of a file: a line that must be active, or a sensor that must stay within its levels.
 */
public final class InputGuard implements Guard, Part {
  private final GuardSettings settings;
  private final PartLookup parts;

  public InputGuard(GuardSettings settings, PartLookup parts) {
    this.settings = settings;
    this.parts = parts;
  }

  @Override
  public Finding check(Reading reading) {
    return settings.line().isEmpty() ? checkSensor() : checkLine();
  }

  private Finding checkLine() {
    String subject = "line " + settings.line();
    Optional<InputLine> line = parts.find(InputLine.class, settings.line());
    try {
      if (line.isEmpty()) {
        return Finding.lost(subject + " is gone; 'devices' lists the transports");
      }
      return line.get().awaitActive(0) ? Finding.GOOD : Finding.bad(subject + " is not active");
    } catch (TransportException e) {
      return Finding.lost(subject + " failed: " + e.getMessage());
    }
  }

  private Finding checkSensor() {
    String subject = "sensor " + settings.sensor();
    Optional<Sensor> sensor = parts.find(Sensor.class, settings.sensor());
    if (sensor.isEmpty()) {
      return Finding.lost(subject + " is gone; 'devices' lists the transports");
    }
    Value value = sensor.get().value();
    if (!value.isValid()) {
      return Finding.lost(subject + " gives no value: " + Words.of(value.absence().orElseThrow()));
    }
    boolean high = value.get() > settings.above().orElse(Double.NaN);
    if (!high && !(value.get() < settings.below().orElse(Double.NaN))) {
      return Finding.GOOD;
    }
    String unit = settings.unit().isEmpty() ? sensor.get().unit() : settings.unit();
    double level = (high ? settings.above() : settings.below()).orElseThrow();
    return new Finding(
        State.BAD,
        "%s shows %s, %s %s"
            .formatted(
                subject,
                quantity(value.get(), unit),
                high ? "above" : "below",
                quantity(level, unit)),
        value);
  }

  private static String quantity(double number, String unit) {
    return (ProtectionSettings.plain(number) + " " + unit).strip();
  }

  @Override
  public Rule rule() {
    return settings.rule();
  }

  @Override
  public String name() {
    return settings.name();
  }

  /** The guard's findings are not its health: they are faults of the packs that list it. */
  @Override
  public Health health() {
    return Health.OK;
  }

  @Override
  public String description() {
    return "a guard on " + settings.references().get(0).name();
  }

  @Override
  public boolean simulated() {
    return false;
  }
}
