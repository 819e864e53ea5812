package bms.serial.battery.codec;

import static bms.serial.battery.codec.Alarm.CELL_OV;
import static bms.serial.battery.codec.Alarm.CELL_UV;
import static bms.serial.battery.codec.Alarm.CHARGE_OC;
import static bms.serial.battery.codec.Alarm.CHARGE_OT;
import static bms.serial.battery.codec.Alarm.CHARGE_UT;
import static bms.serial.battery.codec.Alarm.DISCHARGE_OC;
import static bms.serial.battery.codec.Alarm.DISCHARGE_OT;
import static bms.serial.battery.codec.Alarm.DISCHARGE_UT;
import static bms.serial.battery.codec.Alarm.INTERNAL;
import static bms.serial.battery.codec.Alarm.PACK_OV;
import static bms.serial.battery.codec.Alarm.PACK_UV;
import static bms.serial.battery.codec.Alarm.SHORT;
import static bms.serial.battery.codec.Alarm.SOFTWARE_LOCK;
import static bms.serial.battery.codec.AlarmBits.protections;
import static bms.serial.battery.codec.Field.Quantity.AMPERES;
import static bms.serial.battery.codec.Field.Quantity.CYCLES;
import static bms.serial.battery.codec.Field.Quantity.FULL_AH;
import static bms.serial.battery.codec.Field.Quantity.REMAINING_AH;
import static bms.serial.battery.codec.Field.Quantity.SOC;
import static bms.serial.battery.codec.Field.Quantity.SOH;
import static bms.serial.battery.codec.Field.Quantity.VOLTS;
import static bms.serial.battery.codec.Field.signed;
import static bms.serial.battery.codec.Field.unsigned;

import bms.api.Flow;
import bms.api.serial.BatteryData;
import bms.api.serial.Query;
import bms.api.serial.Query.Need;
import bms.api.serial.SerialProtocol;
import bms.api.time.Clock;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;

/** JBD's boards, which are also sold as Xiaoxiang and Overkill Solar. */
@Component
public final class JbdProtocol implements SerialProtocol {
  private static final Traits TRAITS =
      new Traits(
          "JBD battery",
          Kind.BATTERY,
          List.of(9600),
          List.of(),
          Clock.toNanos(0.01),
          Clock.toNanos(0.5),
          "Unplug the Bluetooth module from the UART port, and cross TX and RX.");

  private static final int START = 0xDD;
  private static final int END = 0x77;
  private static final int READ = 0xA5;
  private static final int WRITE = 0x5A;
  private static final int OVERHEAD = 7;

  private static final int STATUS = 0x03;
  private static final int CELLS = 0x04;
  private static final int MODEL = 0x05;
  private static final int MOSFETS = 0xE1;

  private static final List<Field> FIELDS =
      List.of(
          unsigned(0, 2, 100, VOLTS),
          signed(2, 2, 100, AMPERES),
          unsigned(4, 2, 100, REMAINING_AH),
          unsigned(6, 2, 100, FULL_AH),
          unsigned(8, 2, 1, CYCLES),
          unsigned(19, 1, 1, SOC));

  private static final List<AlarmBits> FLAGS =
      List.of(
          protections(0, CELL_OV, CELL_UV, PACK_OV, PACK_UV),
          protections(0, CHARGE_OT, CHARGE_UT, DISCHARGE_OT, DISCHARGE_UT).fromBit(4),
          protections(1, CHARGE_OC, DISCHARGE_OC, SHORT, INTERNAL, SOFTWARE_LOCK));

  private static final int LOCKED = 1 << 12;

  @Override
  public String name() {
    return "jbd";
  }

  @Override
  public Traits traits() {
    return TRAITS;
  }

  @Override
  public List<Query> queries(int address) {
    return List.of(
        new Query("03 status", frame(READ, STATUS, Bytes.of()).toArray(), 47, Need.ESSENTIAL),
        new Query("04 cells", frame(READ, CELLS, Bytes.of()).toArray(), 39, Need.ESSENTIAL),
        new Query("05 model", frame(READ, MODEL, Bytes.of()).toArray(), 38, Need.IDENTITY));
  }

  @Override
  public Optional<Switching> switching() {
    return Optional.of(
        (address, mosfet, conducts, other) -> {
          int own = mosfet == Flow.CHARGE ? 1 : 2;
          int blocked = (conducts ? 0 : own) | (other ? 0 : 3 - own);
          byte[] request = frame(WRITE, MOSFETS, Bytes.of(0, blocked)).toArray();
          return List.of(new Query("E1 switch the MOSFETs", request, OVERHEAD, Need.ESSENTIAL));
        });
  }

  @Override
  public Decoder decoder() {
    return new RegisterDecoder();
  }

  /**
   * Blanks the registers that the driver does not use: they hold a serial number, a bar code and a
   * password.
   */
  @Override
  public byte[] publishable(byte[] request, byte[] heard) {
    boolean ours = request.length > 2 && isHarmless(request[2] & 0xFF);
    return Replies.rewrite(
        heard,
        bytes -> delimited(bytes).filter(JbdProtocol::isSound),
        reply ->
            isHarmless(reply.u8(1)) || (ours && (reply.u8(1) == READ || reply.u8(1) == WRITE))
                ? reply
                : frame(reply.u8(1), reply.u8(2), data(reply).zeroed(0, reply.u8(3))),
        ours);
  }

  private static boolean isHarmless(int register) {
    return register == STATUS || register == CELLS || register == MODEL || register == MOSFETS;
  }

  /** A request has its action and register where a reply has its register and status. */
  private static Bytes frame(int first, int second, Bytes data) {
    Bytes summed = Bytes.of(second, data.length()).plus(data);
    return Bytes.of(START, first).plus(summed).plusWord(-summed.sum()).plus(Bytes.of(END));
  }

  private static Optional<Bytes> delimited(Bytes bytes) {
    return bytes.has(0, OVERHEAD) && bytes.u8(0) == START && bytes.has(OVERHEAD, bytes.u8(3))
        ? Optional.of(bytes.slice(0, OVERHEAD + bytes.u8(3)))
        : Optional.empty();
  }

  private static Bytes data(Bytes frame) {
    return frame.slice(4, frame.u8(3));
  }

  private static boolean isSound(Bytes frame) {
    return frame.startsWith(frame(frame.u8(1), frame.u8(2), data(frame)));
  }

  private static final class RegisterDecoder implements Decoder {
    private final Map<Integer, Bytes> registers = new HashMap<>();

    @Override
    public Outcome take(byte[] request, byte[] heard) {
      return delimited(Bytes.copyOf(request))
          .map(asked -> Replies.search(heard, bytes -> judge(asked, bytes)))
          .orElse(Replies.UNKNOWN_REQUEST);
    }

    private Outcome judge(Bytes request, Bytes bytes) {
      Bytes reply = delimited(bytes).orElse(null);
      if (reply == null || reply.startsWith(request)) {
        return Outcome.INCOMPLETE;
      } else if (!isSound(reply)) {
        return Replies.BAD_CHECKSUM;
      }
      int register = request.u8(2);
      // An old board repeats the action in place of the register. Its errors begin at 80.
      boolean unnamed = reply.u8(1) == request.u8(1) && (reply.u8(2) == 0 || reply.bit(2, 7));
      if (reply.u8(1) != register && !unnamed) {
        return Replies.MISFIT;
      } else if (reply.u8(2) != 0) {
        return Replies.refused("the board reports an error");
      } else if (request.u8(1) == WRITE) {
        return reply.u8(3) == 0 ? Outcome.TAKEN : Replies.MISFIT;
      }
      return takeRegister(register, data(reply), unnamed);
    }

    private Outcome takeRegister(int register, Bytes data, boolean unnamed) {
      if (!fits(register, data) || (unnamed && !isPlausible(register, data))) {
        return Replies.MISFIT;
      }
      Bytes status = register == STATUS ? data : registers.get(STATUS);
      Bytes cells = register == CELLS ? data : registers.get(CELLS);
      if (status != null && cells != null && 2 * status.u8(21) != cells.length()) {
        return Replies.OTHER_CELL_COUNT;
      } else if (isHarmless(register) && register != MOSFETS) {
        registers.put(register, data);
      }
      return Outcome.TAKEN;
    }

    private static boolean fits(int register, Bytes data) {
      return switch (register) {
        case STATUS -> data.has(22, 1) && data.has(23, 2 * data.u8(22));
        case CELLS -> data.length() > 0 && data.length() % 2 == 0;
        default -> true;
      };
    }

    /** Tells apart the replies that do not name their register. */
    private static boolean isPlausible(int register, Bytes data) {
      return switch (register) {
        case STATUS -> data.u8(20) <= 3 && data.u8(21) > 0;
        case CELLS ->
            Sensors.cellVolts(data).stream().allMatch(volts -> volts.get() < 6)
                && !(fits(STATUS, data) && isPlausible(STATUS, data));
        case MODEL -> data.isText();
        default -> true;
      };
    }

    @Override
    public List<BatteryData> batteries() {
      BatteryData battery = new BatteryData();
      battery.values().cellVolts(Sensors.cellVolts(registers.getOrDefault(CELLS, Bytes.of())));
      battery.addDetail("device_name", registers.getOrDefault(MODEL, Bytes.of()).text());
      Bytes status = registers.get(STATUS);
      if (status != null) {
        readStatus(status, battery);
      }
      return registers.isEmpty() ? List.of() : List.of(battery);
    }
  }

  private static void readStatus(Bytes data, BatteryData battery) {
    Field.readAll(FIELDS, data, battery);
    int flags = data.u16(16);
    AlarmBits.readAll(FLAGS, flags, battery);
    battery.setStatedCells(data.u8(21));
    battery.setTemperatures(Sensors.fromKelvin(data.slice(23, 2 * data.u8(22)), 2731, List.of()));
    battery.setBalancing(
        Bytes.of(data.u8(13), data.u8(12), data.u8(15), data.u8(14)).setBits(0, 4));
    for (int bit = 0; bit < 2; bit++) {
      Flow mosfet = bit == 0 ? Flow.CHARGE : Flow.DISCHARGE;
      boolean conducts = data.bit(20, bit);
      battery.setConducts(mosfet, conducts);
      // One lock bit stands for both MOSFETs. If both are off and a protection acts, it is unknown
      // which of them is locked.
      if (conducts || (flags & LOCKED) == 0) {
        battery.setEnabled(mosfet, true);
      } else if (flags == LOCKED || data.bit(20, 1 - bit)) {
        battery.setEnabled(mosfet, false);
      }
    }
    readHealth(data, battery);
    battery.addDetail("firmware_version", (data.u8(18) >> 4) + "." + (data.u8(18) & 0xF));
    battery.addDetail("manufacture_date", date(data.u16(10)));
  }

  /** After its sensors, newer firmware has the humidity, alarms, and the capacity it has found. */
  private static void readHealth(Bytes status, BatteryData battery) {
    int found = 23 + 2 * status.u8(22) + 3;
    if (status.has(found, 2) && status.u16(found) > 0 && status.u16(6) > 0) {
      SOH.set(battery, 100.0 * status.u16(found) / status.u16(6));
    }
  }

  /** Empty for a date that was never set. */
  private static String date(int packed) {
    try {
      return LocalDate.of(2000 + (packed >> 9), packed >> 5 & 0xF, packed & 0x1F).toString();
    } catch (DateTimeException e) {
      return "";
    }
  }
}
