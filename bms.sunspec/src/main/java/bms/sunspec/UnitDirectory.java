package bms.sunspec;

import bms.api.pack.Pack;
import bms.api.time.Clock;
import bms.sunspec.model.RegisterMap;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** All units, by their IDs. */
final class UnitDirectory {
  private final SunSpecSettings settings;
  private final Supplier<List<Pack>> packs;
  private final UnitIds ids;
  private final LastOrders lastOrders;
  private final Clock clock;
  private final UnitFactory factory;
  private final NonOverlappingTask saving = new NonOverlappingTask();
  private final Map<Integer, ModbusUnit> units = new ConcurrentHashMap<>();
  private volatile Map<String, Integer> idOf = Map.of();

  /** Makes the unit of a pack. */
  interface UnitFactory {
    ModbusUnit make(int id, String pack, ConnectionOrders connection);
  }

  UnitDirectory(
      SunSpecSettings settings,
      Supplier<List<Pack>> packs,
      Path data,
      Clock clock,
      UnitFactory factory) {
    this.clock = clock;
    this.settings = settings;
    this.packs = packs;
    this.factory = factory;
    ids = new UnitIds(data.resolve("sunspec-units"), settings.units());
    lastOrders = new LastOrders(data.resolve("sunspec-orders"));
    numberAndSave();
  }

  /** Starts the checks of the heartbeats and the work on files. None waits for another. */
  void tick(Executor threads) {
    Map<String, Integer> known = idOf;
    for (Pack pack : packs.get()) {
      Optional.ofNullable(known.get(pack.name()))
          .map(units::get)
          .ifPresent(unit -> unit.checkHeartbeat(pack, threads));
    }
    saving.start(threads, this::numberAndSave);
  }

  private void numberAndSave() {
    Map<String, Integer> known = ids.assign(packs.get().stream().map(Pack::name).toList());
    known.forEach(
        (pack, id) ->
            units.computeIfAbsent(
                id, any -> factory.make(id, pack, new ConnectionOrders(lastOrders, packs, clock))));
    idOf = known;
    saveOrders();
  }

  void saveOrders() {
    lastOrders.saveIfChanged();
  }

  /** All registers of a read come from one snapshot. */
  int[] read(int id, int address, int count) throws ModbusException {
    RegisterMap map = unit(id).map(pack(id).snapshot());
    if (address < RegisterMap.BASE || address + count > map.limit()) {
      throw new ModbusException(ModbusException.ILLEGAL_ADDRESS);
    }
    return IntStream.range(address, address + count).map(map::at).toArray();
  }

  void write(int id, int address, List<Integer> values, String origin) throws ModbusException {
    if (settings.allowWrites().isEmpty() && settings.heartbeatPacks().isEmpty()) {
      throw new ModbusException(ModbusException.ILLEGAL_FUNCTION);
    }
    unit(id).write(pack(id), address, values, origin);
  }

  private ModbusUnit unit(int id) throws ModbusException {
    return Optional.ofNullable(units.get(id))
        .orElseThrow(() -> new ModbusException(ModbusException.NO_SUCH_UNIT));
  }

  private Pack pack(int id) throws ModbusException {
    Map<String, Integer> known = idOf;
    return packs.get().stream()
        .filter(pack -> known.getOrDefault(pack.name(), 0) == id)
        .findFirst()
        .orElseThrow(() -> new ModbusException(ModbusException.UNIT_ABSENT));
  }

  String failure() {
    return ids.failure();
  }

  String describeIds() {
    return idOf.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .map(each -> each.getValue() + " " + each.getKey())
        .collect(Collectors.joining(", "));
  }
}
