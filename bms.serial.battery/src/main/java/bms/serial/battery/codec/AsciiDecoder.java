package bms.serial.battery.codec;

import static bms.serial.battery.codec.Alarm.CELL_OV;
import static bms.serial.battery.codec.Alarm.CELL_UV;
import static bms.serial.battery.codec.Alarm.COLD;
import static bms.serial.battery.codec.Alarm.HOT;

import bms.api.protect.LimitSource.Ceilings;
import bms.api.serial.BatteryData;
import bms.api.serial.SerialProtocol.Decoder;
import bms.api.serial.SerialProtocol.Outcome;
import bms.api.serial.SerialProtocol.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Decodes the ASCII family. A reply does not name its command, so each is checked against the
 * layout that the request's command must have.
 */
final class AsciiDecoder implements Decoder {
  private static final Map<Integer, Outcome> RESULTS =
      Map.of(
          0x01, Replies.refused("the battery speaks another version"),
          0x02, new Outcome(Status.CORRUPT, "the battery heard a wrong checksum"),
          0x03, new Outcome(Status.CORRUPT, "the battery heard a wrong length"),
          0x04, Replies.refused("the battery does not know the command"),
          0x05, Replies.refused("the battery objects to the command's format"),
          0x06, Replies.refused("the battery objects to the command's data"),
          0x09, Replies.refused("the battery will not do that now"),
          0x90, Replies.refused("the battery objects to the address"));

  private final AsciiProtocol protocol;
  private final boolean alone;
  private final Map<Integer, Bytes> others = new HashMap<>();
  private List<PackRecord> measurements = List.of();
  private List<PackRecord> alarms = List.of();

  AsciiDecoder(AsciiProtocol protocol, boolean alone) {
    this.protocol = protocol;
    this.alone = alone;
  }

  @Override
  public Outcome take(byte[] request, byte[] heard) {
    return protocol
        .request(request)
        .map(asked -> Replies.search(heard, bytes -> judge(asked, bytes)))
        .orElse(Replies.UNKNOWN_REQUEST);
  }

  private Outcome judge(AsciiFrame request, Bytes bytes) {
    AsciiFrame reply = AsciiFrame.sound(bytes).orElse(null);
    if (reply == null) {
      return AsciiFrame.delimited(bytes).isPresent() ? Replies.BAD_CHECKSUM : Outcome.INCOMPLETE;
    }
    Outcome failure = RESULTS.get(reply.code());
    if (reply.code() != 0 && (failure == null || reply.code() == request.code())) {
      // A request: our own echo, or a master that polls its stack.
      return Outcome.INCOMPLETE;
    } else if (reply.address() != request.address()
        && !(alone && protocol.isAnsweredByAny(request))) {
      return Replies.foreign(reply.address());
    } else if (reply.version() != request.version()) {
      return new Outcome(Status.CORRUPT, "it is of another version of the protocol");
    } else if (failure != null) {
      return failure;
    }
    boolean ofPacks =
        request.code() == AsciiProtocol.MEASUREMENTS || request.code() == AsciiProtocol.ALARMS;
    return ofPacks ? takePacks(request, reply) : takeOther(request.code(), reply.info());
  }

  private Outcome takePacks(AsciiFrame request, AsciiFrame reply) {
    boolean measured = request.code() == AsciiProtocol.MEASUREMENTS;
    PackRecord.Shape shape =
        measured
            ? new PackRecord.Shape(2, protocol::measurementTail, 20)
            : new PackRecord.Shape(1, protocol::alarmTail, 8);
    List<PackRecord> packs = shape.split(reply.info());
    if (packs.isEmpty() || !(measured || packs.stream().allMatch(AsciiDecoder::hasStates))) {
      return Replies.MISFIT;
    } else if (packs.size() == 1 && !namesItsSender(request, reply)) {
      return Replies.foreign(reply.info().u8(1));
    }
    List<PackRecord> before = measured ? alarms : measurements;
    for (int i = 0; i < Math.min(packs.size(), before.size()); i++) {
      if (packs.get(i).cellCount() != before.get(i).cellCount()) {
        return Replies.OTHER_CELL_COUNT;
      }
    }
    if (packs.size() > 1 && before.size() > 1 && packs.size() != before.size()) {
      return new Outcome(Status.CORRUPT, "its number of packs contradicts another reply");
    } else if (measured) {
      measurements = packs;
    } else {
      alarms = packs;
    }
    return Outcome.TAKEN;
  }

  /** Whether the address within INFO fits. Some firmware sends 0 there, or a count of 1. */
  private static boolean namesItsSender(AsciiFrame request, AsciiFrame reply) {
    int named = reply.info().u8(1);
    return named <= 1
        || named == reply.address()
        || named == reply.address() % 16
        || request.info().startsWith(Bytes.of(named));
  }

  /**
   * Each dialect's tail begins with the states of a current and of the voltage. Codes from 80 on
   * are the makers' own.
   */
  private static boolean hasStates(PackRecord pack) {
    return pack.cells().plus(pack.sensors()).plus(pack.tail().slice(0, 2)).stream()
        .allMatch(it -> it <= 2 || it >= 0x80);
  }

  private Outcome takeOther(int command, Bytes info) {
    if (!protocol.fits(command, info)
        || (command == AsciiProtocol.SERIAL_TEXT && mayBeVersion(info))) {
      return Replies.MISFIT;
    }
    others.put(command, info);
    return Outcome.TAKEN;
  }

  /** A late reply to the version request can look like a short serial number. */
  private boolean mayBeVersion(Bytes info) {
    Bytes version = others.get(AsciiProtocol.VERSION_TEXT);
    return !info.text().isEmpty()
        && (version == null
            ? protocol.fits(AsciiProtocol.VERSION_TEXT, info)
            : version.text().equals(info.text()));
  }

  @Override
  public List<BatteryData> batteries() {
    List<BatteryData> batteries = new ArrayList<>(List.of(new BatteryData()));
    while (batteries.size() < Math.max(measurements.size(), alarms.size())) {
      batteries.add(new BatteryData());
    }
    for (int i = 0; i < measurements.size(); i++) {
      batteries.get(i).values().cellVolts(Sensors.cellVolts(measurements.get(i).cells()));
      protocol.readMeasurements(measurements.get(i), batteries.get(i));
    }
    for (int i = 0; i < alarms.size(); i++) {
      readAlarms(alarms.get(i), batteries.get(i));
    }
    BatteryData first = batteries.get(0);
    protocol.readOthers(others, first);
    boolean told = !first.details().isEmpty() || !first.limits().equals(Ceilings.NONE);
    return told || !measurements.isEmpty() || !alarms.isEmpty() ? batteries : List.of();
  }

  private void readAlarms(PackRecord pack, BatteryData battery) {
    battery.setStatedCells(pack.cellCount());
    protocol.readAlarms(pack.tail(), battery);
    for (int i = 0; i < pack.cellCount(); i++) {
      AsciiProtocol.readState(pack.cells().u8(i), CELL_UV, CELL_OV, OptionalInt.of(i + 1), battery);
    }
    pack.sensors().stream()
        .forEach(state -> AsciiProtocol.readState(state, COLD, HOT, OptionalInt.empty(), battery));
  }
}
