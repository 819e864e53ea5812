package bms.serial.battery.codec;

import static bms.serial.battery.codec.Alarm.AMBIENT_OT;
import static bms.serial.battery.codec.Alarm.CELL_OV;
import static bms.serial.battery.codec.Alarm.CELL_SPREAD;
import static bms.serial.battery.codec.Alarm.CELL_UV;
import static bms.serial.battery.codec.Alarm.CHARGE_OC;
import static bms.serial.battery.codec.Alarm.CHARGE_UT;
import static bms.serial.battery.codec.Alarm.DISCHARGE_OC;
import static bms.serial.battery.codec.Alarm.HOT;
import static bms.serial.battery.codec.Alarm.INTERNAL;
import static bms.serial.battery.codec.Alarm.LOW_SOC;
import static bms.serial.battery.codec.Alarm.MOSFET_OT;
import static bms.serial.battery.codec.Alarm.PACK_OV;
import static bms.serial.battery.codec.Alarm.PACK_UV;
import static bms.serial.battery.codec.AlarmBits.protections;
import static bms.serial.battery.codec.AlarmBits.warnings;
import static bms.serial.battery.codec.Field.Quantity.CYCLES;
import static bms.serial.battery.codec.Field.Quantity.FULL_AH;
import static bms.serial.battery.codec.Field.Quantity.SOC;
import static bms.serial.battery.codec.Field.Quantity.VOLTS;
import static bms.serial.battery.codec.Field.unsigned;

import bms.api.Absence;
import bms.api.Flow;
import bms.api.Value;
import bms.api.serial.BatteryData;
import bms.api.serial.BatteryData.Place;
import bms.api.serial.BatteryData.Temperature;
import bms.api.serial.Query;
import bms.api.serial.Query.Need;
import bms.api.serial.SerialProtocol;
import bms.api.time.Clock;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;

/** JK's boards on their GPS port, in the protocol whose frames begin with 4E 57. */
@Component
public final class JkProtocol implements SerialProtocol {
  private static final Traits TRAITS =
      new Traits(
          "JK battery",
          Kind.BATTERY,
          List.of(115_200),
          List.of(),
          // Reading needs only 100 ms, but an order must follow its unlocking by 150 ms.
          Clock.toNanos(0.15),
          Clock.toNanos(5),
          "Use the GPS port, and leave its fourth pin open, which carries the pack's voltage.");

  private static final int WRITE = 0x02;
  private static final int READ = 0x03;
  private static final int UNLOCK = 0x05;
  private static final int READ_ALL = 0x06;
  private static final int FROM_GPS = 0x02;
  private static final int FROM_PC = 0x03;

  private static final int CURRENT = 0x84;
  private static final int CELL_TOTAL = 0x8A;
  private static final int CHARGE_ENABLE = 0xAB;
  private static final int DISCHARGE_ENABLE = 0xAC;
  private static final int VERSION = 0xB7;
  private static final int ENCODING = 0xC0;

  /** The offset is the tag. */
  private static final List<Field> FIELDS =
      List.of(
          unsigned(0x83, 2, 100, VOLTS),
          unsigned(0x85, 1, 1, SOC),
          unsigned(0x87, 2, 1, CYCLES),
          unsigned(0xAA, 4, 1, FULL_AH));

  /** The board's one bit for cold is raised when it is too cold to charge. */
  private static final List<AlarmBits> FLAGS =
      List.of(
          protections(0, LOW_SOC, MOSFET_OT, PACK_OV, PACK_UV, HOT, CHARGE_OC, DISCHARGE_OC),
          warnings(0, CELL_SPREAD).fromBit(7),
          protections(1, AMBIENT_OT, CHARGE_UT, CELL_OV, CELL_UV, INTERNAL, INTERNAL));

  @Override
  public String name() {
    return "jk";
  }

  @Override
  public Traits traits() {
    return TRAITS;
  }

  @Override
  public List<Query> queries(int address) {
    return List.of(
        new Query("06 everything", request(READ_ALL, FROM_PC, Bytes.of(0)), 291, Need.ESSENTIAL));
  }

  @Override
  public Optional<Switching> switching() {
    return Optional.of(
        (address, mosfet, conducts, other) -> {
          int tag = mosfet == Flow.CHARGE ? CHARGE_ENABLE : DISCHARGE_ENABLE;
          byte[] write = request(WRITE, FROM_GPS, Bytes.of(tag, conducts ? 1 : 0));
          return List.of(
              new Query("05 unlock", request(UNLOCK, FROM_GPS, Bytes.of(0, 0)), 22, Need.OPTIONAL),
              new Query("02 switch a MOSFET", write, 22, Need.ESSENTIAL));
        });
  }

  private static byte[] request(int command, int source, Bytes data) {
    return JkFrame.request(command, source, data).bytes().toArray();
  }

  @Override
  public Decoder decoder() {
    return new TagDecoder();
  }

  @Override
  public byte[] publishable(byte[] request, byte[] heard) {
    return Replies.rewrite(
        heard,
        bytes -> JkFrame.delimited(bytes).filter(JkFrame::isSound).map(JkFrame::bytes),
        frame -> new JkFrame(frame).publishable(),
        false);
  }

  private static final class TagDecoder implements Decoder {
    private Map<Integer, Bytes> tags = Map.of();

    @Override
    public Outcome take(byte[] request, byte[] heard) {
      // What the board sends by itself is recorded without a request.
      Optional<JkFrame> asked =
          request.length == 0
              ? Optional.of(JkFrame.request(READ_ALL, FROM_PC, Bytes.of(0)))
              : JkFrame.delimited(Bytes.copyOf(request));
      return asked
          .map(it -> Replies.search(heard, bytes -> judge(it, bytes)))
          .orElse(Replies.UNKNOWN_REQUEST);
    }

    private Outcome judge(JkFrame request, Bytes bytes) {
      JkFrame reply = JkFrame.delimited(bytes).orElse(null);
      if (reply == null) {
        return Outcome.INCOMPLETE;
      } else if (!reply.isSound()) {
        return Replies.BAD_CHECKSUM;
      } else if (reply.type() == JkFrame.REQUEST) {
        return Outcome.INCOMPLETE;
      } else if (isRead(request)) {
        return isRead(reply) || reply.type() == JkFrame.UNSOLICITED
            ? takeTags(request, reply)
            : Replies.MISFIT;
      }
      boolean ofOtherTag =
          request.command() == WRITE
              && reply.data().length() > 0
              && !request.data().startsWith(reply.data().slice(0, 1));
      return reply.command() == request.command() && reply.type() == JkFrame.REPLY && !ofOtherTag
          ? Outcome.TAKEN
          : Replies.MISFIT;
    }

    private static boolean isRead(JkFrame frame) {
      return frame.command() == READ_ALL || frame.command() == READ;
    }

    private Outcome takeTags(JkFrame request, JkFrame reply) {
      Map<Integer, Bytes> all = new HashMap<>();
      reply.tags().forEach(tag -> all.put(tag.id(), tag.value()));
      boolean single = request.data().length() > 0 && request.data().u8(0) != 0;
      Set<Integer> wanted = single ? Set.of(request.data().u8(0)) : Set.of(JkFrame.CELLS, CURRENT);
      if (!all.keySet().containsAll(wanted)) {
        return Replies.MISFIT;
      }
      tags.forEach(all::putIfAbsent);
      Bytes cells = all.get(JkFrame.CELLS);
      Bytes total = all.get(CELL_TOTAL);
      if (cells != null && !isNumbered(cells)) {
        return Replies.MISFIT;
      } else if (cells != null && total != null && 3 * total.u16(0) != cells.u8(0)) {
        return Replies.OTHER_CELL_COUNT;
      }
      tags = all;
      return Outcome.TAKEN;
    }

    private static boolean isNumbered(Bytes cells) {
      return cells.u8(0) % 3 == 0
          && IntStream.range(0, cells.u8(0) / 3).allMatch(i -> cells.u8(1 + 3 * i) == i + 1);
    }

    @Override
    public List<BatteryData> batteries() {
      BatteryData battery = new BatteryData();
      FIELDS.forEach(field -> tag(field.offset()).ifPresent(it -> field.readValue(it, battery)));
      tag(JkFrame.CELLS).ifPresent(it -> battery.values().cellVolts(cellVolts(it)));
      tag(CURRENT).ifPresent(it -> battery.values().amperes(amperes(it.u16(0))));
      tag(CELL_TOTAL).ifPresent(it -> battery.setStatedCells(it.u16(0)));
      tag(0x8B).ifPresent(it -> AlarmBits.readAll(FLAGS, it.u16(0), battery));
      tag(0x8C).ifPresent(it -> battery.setConducts(Flow.CHARGE, it.bit(1, 0)));
      tag(0x8C).ifPresent(it -> battery.setConducts(Flow.DISCHARGE, it.bit(1, 1)));
      tag(0x8C).ifPresent(it -> battery.addDetail("balancer", it.bit(1, 2) ? "on" : "off"));
      tag(CHARGE_ENABLE).ifPresent(it -> battery.setEnabled(Flow.CHARGE, it.u8(0) != 0));
      tag(DISCHARGE_ENABLE).ifPresent(it -> battery.setEnabled(Flow.DISCHARGE, it.u8(0) != 0));
      tag(VERSION)
          .ifPresent(it -> battery.addDetail("firmware_version", it.text().replaceAll("_+$", "")));
      battery.setTemperatures(
          Stream.of(sensor(0x80, Place.MOSFET), sensor(0x81, Place.CELL), sensor(0x82, Place.CELL))
              .flatMap(Optional::stream)
              .toList());
      return tags.isEmpty() ? List.of() : List.of(battery);
    }

    private Optional<Bytes> tag(int id) {
      return Optional.ofNullable(tags.get(id));
    }

    private static List<Value> cellVolts(Bytes cells) {
      return IntStream.range(0, cells.u8(0) / 3)
          .mapToObj(i -> Value.of(cells.u16(2 + 3 * i) / 1000.0))
          .toList();
    }

    private Optional<Temperature> sensor(int id, Place place) {
      return tag(id)
          .map(it -> it.u16(0))
          .map(raw -> Sensors.temperature(place, raw > 100 ? 100 - raw : raw));
    }

    /**
     * Tag C0 names the current's encoding. Without that tag, a set top bit means encoding 1, and a
     * reply that ends with the version is from the first firmware, which uses encoding 0.
     */
    private Value amperes(int raw) {
      boolean topBit = raw >= 0x8000;
      int untagged = Collections.max(tags.keySet()) == VERSION ? 0 : -1;
      return switch (tag(ENCODING).map(it -> it.u8(0)).orElse(topBit ? 1 : untagged)) {
        case 0 -> Value.of((10_000 - raw) / 100.0);
        case 1 -> Value.of((topBit ? raw - 0x8000 : -raw) / 100.0);
        default -> Value.missing(Absence.NOT_READ);
      };
    }
  }
}
