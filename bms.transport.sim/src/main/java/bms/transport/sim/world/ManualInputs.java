package bms.transport.sim.world;

import bms.api.Absence;
import bms.api.Named;
import bms.api.Value;
import bms.api.transport.InputLine;
import bms.api.transport.Sensor;
import bms.api.transport.TransportException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Contacts and sensors that show what a user sets. Any thread may use them. */
public final class ManualInputs {
  private static final String SAVED = "manual.";

  private final SimulatedWorld world;
  private final List<Named> parts = new ArrayList<>();
  private final Map<String, Double> initial = new HashMap<>();

  /** The levels that a user has set: 1 or 0 for a contact, and NaN for an input that is lost. */
  private final Map<String, Double> changed = new ConcurrentHashMap<>();

  /** The contacts start active. */
  public ManualInputs(SimulatedWorld world, List<String> contacts, Map<String, Double> sensors) {
    this.world = world;
    for (String name : contacts) {
      initial.put(name, 1.0);
      parts.add(
          new Contact(
              this, new SimulatedInput(name, world, () -> level(name) > 0, () -> Long.MAX_VALUE)));
    }
    initial.putAll(sensors);
    sensors.keySet().forEach(name -> parts.add(new ManualSensor(this, name)));
  }

  public List<Named> parts() {
    return List.copyOf(parts);
  }

  /** A contact is active above zero. NaN makes a contact or a sensor fail. */
  public void set(String name, double level) {
    if (!initial.containsKey(name)) {
      throw new IllegalArgumentException("there is no input " + name);
    }
    changed.put(name, level);
  }

  public double level(String name) {
    return changed.getOrDefault(name, Objects.requireNonNull(initial.get(name)));
  }

  public void save(Map<String, String> saved) {
    changed.forEach((name, level) -> saved.put(SAVED + name, level.toString()));
  }

  public void restore(Map<String, String> saved) {
    for (String name : initial.keySet()) {
      Optional.ofNullable(saved.get(SAVED + name))
          .ifPresent(level -> set(name, Double.parseDouble(level)));
    }
  }

  private record Contact(ManualInputs inputs, SimulatedInput line) implements InputLine {
    @Override
    public String name() {
      return line.name();
    }

    @Override
    public boolean awaitActive(long timeoutNanos) throws TransportException {
      if (Double.isNaN(inputs.level(name()))) {
        throw new TransportException(name() + " cannot be read");
      }
      return line.awaitActive(timeoutNanos);
    }
  }

  private record ManualSensor(ManualInputs inputs, String name) implements Sensor {
    @Override
    public Value value() {
      double level = inputs.level(name);
      return inputs.world.isClosed() || Double.isNaN(level)
          ? Value.missing(Absence.NO_ANSWER)
          : Value.of(level);
    }

    @Override
    public String unit() {
      return "";
    }
  }
}
