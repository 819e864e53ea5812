package bms.sunspec;

import bms.api.FailureException;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.sunspec.model.PackMapBuilder;
import bms.sunspec.model.PackScaleFactors;
import bms.sunspec.model.RegisterMap;
import bms.sunspec.model.UnitStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One pack as a Modbus unit: its map, and what may be written to it. */
final class ModbusUnit {
  private static final Logger LOG = LoggerFactory.getLogger(ModbusUnit.class);
  private static final int NOT_IMPLEMENTED = 0xFFFF;
  private static final int CONNECT = 1;

  private final int id;
  private final SunSpecSettings settings;
  private final Clock clock;
  private final String version;
  private final PackMapBuilder mapBuilder;
  private final long startNanos;
  private final Optional<ControllerHeartbeat> heartbeat;
  private final ConnectionOrders connection;
  private final NonOverlappingTask heartbeatCheck = new NonOverlappingTask();
  private volatile double inverterState = Double.NaN;

  ModbusUnit(
      int id,
      String pack,
      SunSpecSettings settings,
      PackScaleFactors scales,
      Clock clock,
      String version,
      ConnectionOrders connection) {
    this.id = id;
    this.connection = connection;
    this.settings = settings;
    mapBuilder = new PackMapBuilder(settings.cellsPerModule(), scales);
    this.clock = clock;
    this.version = version;
    startNanos = clock.nanos();
    heartbeat =
        Optional.of(new ControllerHeartbeat(settings, connection, startNanos))
            .filter(any -> settings.heartbeatPacks().contains(pack));
  }

  /**
   * Answers busy until the pack has been read, or a client that walks the map would miss the cells.
   */
  synchronized RegisterMap map(Snapshot latest) throws ModbusException {
    Snapshot pack = latest.asOf(clock.nanos());
    if (pack.state() == Snapshot.State.STARTING) {
      throw new ModbusException(ModbusException.BUSY);
    }
    return mapBuilder.build(
        pack,
        new UnitStatus(
            id,
            settings.serialNumber(pack.name()),
            version,
            settings.allowWrites().contains(SunSpecKeys.Write.CONNECT),
            (int) ((long) Clock.toSeconds(clock.nanos() - startNanos) % NOT_IMPLEMENTED),
            heartbeat.map(ControllerHeartbeat::value).orElse(Double.NaN),
            heartbeat.filter(ControllerHeartbeat::isLost).isPresent(),
            inverterState));
  }

  /**
   * Nothing is done unless every address and value is good. An order may wait for the disk, so it
   * does not hold the lock of the map.
   */
  void write(Pack pack, int address, List<Integer> values, String origin) throws ModbusException {
    Map<String, Integer> orders = new LinkedHashMap<>();
    for (RegisterMap.Point point : map(pack.snapshot()).points()) {
      int place = point.address() - address;
      if (point.model() == 802 && place >= 0 && place < values.size() && isWritable(point.name())) {
        orders.put(point.name(), values.get(place));
      }
    }
    if (orders.size() < values.size()) {
      throw new ModbusException(ModbusException.ILLEGAL_ADDRESS);
    } else if (orders.getOrDefault("AlmRst", 0) > 1
        || !Set.of(1, 2).contains(orders.getOrDefault("SetOp", 1))
        || !Set.of(1, 2, 3, NOT_IMPLEMENTED).contains(orders.getOrDefault("SetInvState", 1))) {
      throw new ModbusException(ModbusException.ILLEGAL_VALUE);
    }
    try {
      for (Map.Entry<String, Integer> order : orders.entrySet()) {
        obey(pack, order.getKey(), order.getValue(), origin);
      }
    } catch (FailureException e) {
      LOG.debug("A write to unit {} was refused: {}", id, e.getMessage());
      throw new ModbusException(ModbusException.DEVICE_FAILURE);
    }
  }

  private boolean isWritable(String point) {
    return switch (point) {
      case "CtrlHb" -> heartbeat.isPresent();
      case "AlmRst" -> settings.allowWrites().contains(SunSpecKeys.Write.RESET);
      case "SetOp", "SetInvState" -> settings.allowWrites().contains(SunSpecKeys.Write.CONNECT);
      default -> false;
    };
  }

  private void obey(Pack pack, String point, int value, String origin) throws FailureException {
    switch (point) {
      case "CtrlHb" -> heartbeat.ifPresent(it -> it.write(value, clock.nanos()));
      // A client that writes back a block that it has read also writes the unset value.
      case "SetInvState" -> {
        if (value != NOT_IMPLEMENTED) {
          inverterState = value;
        }
      }
      case "SetOp" -> {
        if (value == CONNECT) {
          connection.connect(
              pack,
              settings.heartbeatDisconnects()
                  && heartbeat.filter(ControllerHeartbeat::isLost).isPresent(),
              origin);
        } else {
          connection.disconnect(pack, origin);
        }
      }
      default -> {
        if (value == 1) {
          pack.controls().from(origin).reset();
        }
      }
    }
  }

  /** On a thread of its own, so that a disconnect that waits for the disk delays no other unit. */
  void checkHeartbeat(Pack pack, Executor threads) {
    heartbeat.ifPresent(it -> heartbeatCheck.start(threads, () -> judge(it, pack)));
  }

  private void judge(ControllerHeartbeat watched, Pack pack) {
    try {
      watched.judge(pack, clock.nanos());
    } catch (FailureException e) {
      LOG.debug("The loss of unit {}'s controller was not passed on in full", id, e);
    }
  }
}
