package bms.can.battery.map;

import bms.api.Absence;
import bms.api.Value;
import bms.api.transport.CanBus;
import bms.api.transport.CanFrame;
import bms.can.battery.decode.AlarmSource;
import bms.can.battery.decode.BatteryDecoder;
import bms.can.battery.decode.LatestValue;
import bms.can.battery.decode.NumberText;
import bms.can.battery.decode.Quantity;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Decodes a battery by a map. Every signal of the map is expected. */
public final class MapDecoder implements BatteryDecoder {
  private interface Target {
    void take(long nanos, CanFrame frame);
  }

  private record Route(String label, MappedSignal signal, Target target) {}

  private final Map<Integer, List<Route>> routesById = new TreeMap<>();
  private final Map<Quantity, LatestValue> quantities = new EnumMap<>(Quantity.class);
  private final List<LatestValue> cells = new ArrayList<>();
  private final List<LatestValue> temperatures = new ArrayList<>();
  private final List<AlarmSource> alarms = new ArrayList<>();

  public MapDecoder(SignalMap map) {
    new TreeMap<>(map.quantities())
        .forEach(
            (quantity, signal) ->
                quantities.put(quantity, number(quantity.key(), signal, quantity.isLimit())));
    for (MappedSignal signal : map.cells()) {
      cells.add(number("cell " + (cells.size() + 1) + ":", signal, false));
    }
    for (MappedSignal signal : map.temperatures()) {
      temperatures.add(number("sensor " + (temperatures.size() + 1) + ":", signal, false));
    }
    map.alarms().forEach(alarm -> alarms.add(alarm(alarm)));
  }

  /**
   * A negative limit counts as missing, since it may be a wrong sign in the map or a special code.
   */
  private LatestValue number(String label, MappedSignal signal, boolean magnitude) {
    LatestValue latest = new LatestValue(signal.name(), true);
    Target target =
        (nanos, frame) -> {
          Value value = signal.value(frame);
          boolean negative = magnitude && value.orNaN() < 0;
          latest.set(nanos, negative ? Value.missing(Absence.OUT_OF_RANGE) : value);
        };
    route(new Route(label, signal, target));
    return latest;
  }

  private AlarmSource alarm(MappedAlarm alarm) {
    AlarmSource source = new AlarmSource(alarm.signal().name(), true, alarm.stops());
    Target target =
        (nanos, frame) -> {
          Value state = alarm.signal().state(frame);
          if (state.isValid()) {
            source.set(nanos, state.get() == 0 ? List.of() : List.of(alarm.fault(frame)));
          } else {
            source.latest().set(nanos, state);
          }
        };
    route(new Route(alarm.kind(), alarm.signal(), target));
    return source;
  }

  private void route(Route route) {
    routesById
        .computeIfAbsent(route.signal().signal().frameId(), any -> new ArrayList<>())
        .add(route);
  }

  @Override
  public List<CanBus.Filter> filters() {
    return routesById.keySet().stream().map(CanBus.Filter::only).toList();
  }

  @Override
  public boolean accept(long nanos, CanFrame frame) {
    boolean used = false;
    for (Route route : routesById.getOrDefault(frame.id(), List.of())) {
      if (route.signal().carriedBy(frame)) {
        route.target().take(nanos, frame);
        used = true;
      }
    }
    return used;
  }

  @Override
  public Map<Quantity, LatestValue> quantities() {
    return quantities;
  }

  @Override
  public List<LatestValue> cells() {
    return cells;
  }

  @Override
  public List<LatestValue> temperatures() {
    return temperatures;
  }

  @Override
  public List<AlarmSource> alarms() {
    return alarms;
  }

  @Override
  public String meaning(CanFrame frame) {
    StringJoiner words = new StringJoiner(", ").setEmptyValue("no signal of the map");
    for (Route route : routesById.getOrDefault(frame.id(), List.of())) {
      if (route.signal().carriedBy(frame)) {
        words.add(route.label() + " " + NumberText.of(route.signal().value(frame)));
      }
    }
    return words.toString();
  }
}
