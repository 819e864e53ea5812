package bms.api.serial;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Value;
import bms.api.Words;
import bms.api.device.Reading;
import bms.api.protect.LimitSource.Ceilings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** What one battery told in one poll. A decoder fills it; whatever it leaves out is not offered. */
public final class BatteryData {
  /** Where a temperature is measured. Only a cell's is judged by the pack. */
  public enum Place {
    CELL,
    MOSFET,
    BOARD,
    AMBIENT
  }

  /** One sensor. */
  public record Temperature(Place place, Value celsius) {}

  private final Reading.Builder values = Reading.at(0);
  private final List<Fault> alarms = new ArrayList<>();
  private final Map<Flow, Boolean> mosfets = new EnumMap<>(Flow.class);
  private final Map<Flow, Boolean> enables = new EnumMap<>(Flow.class);
  private final Map<String, String> details = new LinkedHashMap<>();
  private List<Temperature> temperatures = List.of();
  private Ceilings limits = Ceilings.NONE;
  private Flow direction = Flow.NONE;
  private OptionalInt statedCells = OptionalInt.empty();
  private boolean alarmsRead;
  private boolean balancingRead;

  /** For cells, voltage, current, charge, figures and identity. */
  public Reading.Builder values() {
    return values;
  }

  /** The values, with the cells' temperatures and the alarms. */
  public Reading reading(long timeNanos) {
    return values
        .time(timeNanos)
        .temperaturesCelsius(
            temperatures.stream()
                .filter(it -> it.place() == Place.CELL)
                .map(Temperature::celsius)
                .toList())
        .alarms(alarms)
        .build();
  }

  /** All sensors, in the order of the wire. */
  public List<Temperature> temperatures() {
    return temperatures;
  }

  public void setTemperatures(List<Temperature> sensors) {
    temperatures = List.copyOf(sensors);
  }

  /** Whether the battery has told which cells it bleeds, even if it bleeds none. */
  public boolean balancingRead() {
    return balancingRead;
  }

  public void setBalancing(Collection<Integer> cells) {
    values.balancing(cells);
    balancingRead = true;
  }

  /** Whether the reply with the alarms was read. Only then does an empty list mean no alarms. */
  public boolean alarmsRead() {
    return alarmsRead;
  }

  public void setAlarmsRead() {
    alarmsRead = true;
  }

  public void addAlarm(Fault alarm) {
    if (!alarms.contains(alarm)) {
      alarms.add(alarm);
    }
  }

  /** Whether the MOSFET of this direction conducts, if the battery tells. */
  public Optional<Boolean> conducts(Flow mosfet) {
    return Optional.ofNullable(mosfets.get(mosfet));
  }

  public void setConducts(Flow mosfet, boolean conducts) {
    mosfets.put(mosfet, conducts);
  }

  /**
   * Whether the last order to this MOSFET lets it conduct, if the battery tells. Its own protection
   * may block it all the same.
   */
  public Optional<Boolean> enabled(Flow mosfet) {
    return Optional.ofNullable(enables.get(mosfet));
  }

  public void setEnabled(Flow mosfet, boolean enabled) {
    enables.put(mosfet, enabled);
  }

  /** The battery's own limits. */
  public Ceilings limits() {
    return limits;
  }

  public void setLimits(Ceilings ceilings) {
    limits = ceilings;
  }

  /**
   * The direction of the current, if the battery reports it separately from an unreliable sign.
   * Otherwise none.
   */
  public Flow direction() {
    return direction;
  }

  public void setDirection(Flow flow) {
    direction = flow;
  }

  /** The number of cells, if the battery reports it separately from the cell voltages. */
  public OptionalInt statedCells() {
    return statedCells;
  }

  public void setStatedCells(int cells) {
    statedCells = OptionalInt.of(cells);
  }

  /** Texts for {@code inspect} by their names in JSON, such as {@code firmware}. */
  public Map<String, String> details() {
    return Collections.unmodifiableMap(details);
  }

  /** A blank text is left out. */
  public void addDetail(String name, String text) {
    if (!text.isBlank()) {
      details.put(name, Words.printable(text.strip()));
    }
  }
}
