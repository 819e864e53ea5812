package bms.tests.switching;

import bms.api.time.Clock;
import java.util.ArrayList;
import java.util.List;

/** A battery of four cells, whose MOSFETs keep their state. A subclass gives it a protocol. */
public abstract class Board {
  static final int CELLS = 4;
  static final byte[] SILENCE = new byte[0];

  /** Each order that has reached it, such as {@code block charge}. */
  private final List<String> writes = new ArrayList<>();

  public final Switch charge = new Switch();
  public final Switch discharge = new Switch();
  private final Clock clock;
  public int millivolts = 3300;
  public int celsius = 25;

  /** What flows unless a MOSFET stops it. */
  public double offeredAmperes;

  public double lagSeconds;

  /** By how much its replies come late. */
  double lateSeconds;

  boolean silent;
  boolean refuses;

  /** It acknowledges orders, and does nothing. */
  public boolean ignores;

  /** Orders do not reach it, though polls do. */
  boolean losesOrders;

  /** Whether it reports an overvoltage while its protection holds the charge MOSFET off. */
  public boolean tellsProtection;

  /** One MOSFET. */
  public final class Switch {
    public boolean heldOff;
    boolean welded;
    private boolean before = true;
    private boolean after = true;
    private long changeNanos;

    /** As the maker's app would. */
    void set(boolean enabled) {
      before = enabled;
      after = enabled;
    }

    void order(boolean enabled) {
      if (!refuses && !ignores) {
        before = isEnabled();
        after = enabled;
        changeNanos = clock.nanos() + Clock.toNanos(lagSeconds);
      }
    }

    boolean isEnabled() {
      return clock.nanos() - changeNanos >= 0 ? after : before;
    }

    public boolean isOn() {
      return isEnabled() && !heldOff;
    }
  }

  Board(Clock clock) {
    this.clock = clock;
  }

  /** The index counts the batteries of its bus from 0. */
  public static Board of(String protocol, Clock clock, int index) {
    return switch (protocol) {
      case "jbd" -> new JbdBoard(clock);
      case "jk" -> new JkBoard(clock);
      case "daly" -> new DalyBoard(clock, index + 1);
      case "jk-modbus" -> new JkModbusBoard(clock, index + 1);
      default -> new PaceBoard(clock, index + 2);
    };
  }

  public abstract String protocol();

  /** Empty for a request that is not for it. */
  public abstract byte[] answer(byte[] request);

  public int address() {
    return 0;
  }

  void note(String write) {
    writes.add(write);
  }

  void order(Switch mosfet, boolean enabled) {
    note((enabled ? "release " : "block ") + (mosfet.equals(charge) ? "charge" : "discharge"));
    mosfet.order(enabled);
  }

  List<String> takeWrites() {
    List<String> taken = List.copyOf(writes);
    writes.clear();
    return taken;
  }

  boolean reportsOvervoltage() {
    return tellsProtection && charge.heldOff;
  }

  int centiamperes() {
    Switch passed = offeredAmperes > 0 ? charge : discharge;
    return passed.isOn() || passed.welded ? (int) Math.round(100 * offeredAmperes) : 0;
  }

  int mosfetBits() {
    return (charge.isOn() ? 1 : 0) | (discharge.isOn() ? 2 : 0);
  }

  static String words(int... values) {
    StringBuilder hex = new StringBuilder();
    for (int value : values) {
      hex.append("%04X".formatted(value & 0xFFFF));
    }
    return hex.toString();
  }

  static int sum(byte[] bytes) {
    int sum = 0;
    for (byte each : bytes) {
      sum += each & 0xFF;
    }
    return sum;
  }
}
