package bms.core.fault;

import static bms.api.Flow.BOTH;
import static bms.api.Flow.CHARGE;
import static bms.api.Flow.DISCHARGE;
import static bms.api.Flow.NONE;
import static bms.api.Level.INFO;
import static bms.api.Level.TRIP;
import static bms.api.Level.WARNING;
import static bms.api.pack.FaultCategory.CELL_IMBALANCE;
import static bms.api.pack.FaultCategory.CHARGE_OVERCURRENT;
import static bms.api.pack.FaultCategory.COMMUNICATION;
import static bms.api.pack.FaultCategory.CONFIGURATION;
import static bms.api.pack.FaultCategory.CONTACTOR;
import static bms.api.pack.FaultCategory.DISCHARGE_OVERCURRENT;
import static bms.api.pack.FaultCategory.DISCONNECTED;
import static bms.api.pack.FaultCategory.GATEWAY;
import static bms.api.pack.FaultCategory.OTHER;
import static bms.api.pack.FaultCategory.OVERTEMPERATURE;
import static bms.api.pack.FaultCategory.OVERVOLTAGE;
import static bms.api.pack.FaultCategory.PRECHARGE;
import static bms.api.pack.FaultCategory.SENSOR;
import static bms.api.pack.FaultCategory.UNDERTEMPERATURE;
import static bms.api.pack.FaultCategory.UNDERVOLTAGE;
import static bms.core.fault.FaultRule.Latch.ALWAYS;
import static bms.core.fault.FaultRule.Latch.BY_DEFAULT;
import static bms.core.fault.FaultRule.Latch.IF_LISTED;
import static bms.core.fault.FaultRule.Latch.NEVER;
import static bms.core.fault.FaultRule.Latch.WITH_DEVICE_ALARMS;
import static bms.core.fault.FaultRule.Release.AT_ONCE;
import static bms.core.fault.FaultRule.Release.CONNECT;
import static bms.core.fault.FaultRule.Release.HYSTERESIS;
import static bms.core.fault.FaultRule.Release.RESET;
import static bms.core.fault.FaultRule.Release.SEEN_GONE;
import static bms.core.fault.FaultRule.Release.TIMED;
import static bms.core.fault.FaultRule.Release.WIRE_TEST;

import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.Value;
import bms.api.Words;
import bms.api.pack.FaultCategory;
import bms.core.fault.FaultRule.Delay;
import bms.core.fault.FaultRule.Latch;
import bms.core.fault.FaultRule.Release;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;

/** Every kind of fault. A check only finds a cause; its row here says what follows from that. */
public final class FaultTable {
  private static final List<FaultRule> ROWS = new ArrayList<>();

  /** The pack is empty, full, hot or cold, and current in the other direction cures that. */
  private static final Set<FaultCategory> CONNECTABLE =
      Set.of(OVERVOLTAGE, UNDERVOLTAGE, OVERTEMPERATURE, UNDERTEMPERATURE);

  private static final int LONGEST_TEXT = 600;

  private static final Delay STALE_LIMIT = Delay.ofCheck("staleSeconds");
  private static final Delay ALARM_DELAY = new Delay("deviceAlarmDelaySeconds", 0);

  // A measurement beyond a level.
  public static final FaultRule CELL_OVERVOLTAGE =
      level("overvoltage", "cell-overvoltage", OVERVOLTAGE, CHARGE, 2, IF_LISTED);
  public static final FaultRule CELL_UNDERVOLTAGE =
      level("undervoltage", "cell-undervoltage", UNDERVOLTAGE, DISCHARGE, 2, IF_LISTED);
  public static final FaultRule DEEP_DISCHARGE =
      level("deepDischarge", "deep-discharge", UNDERVOLTAGE, BOTH, 2, BY_DEFAULT);
  public static final FaultRule CELL_SPREAD =
      level("spread", "cell-spread", CELL_IMBALANCE, BOTH, 2, IF_LISTED);
  public static final FaultRule CHARGE_HOT =
      level("chargeHot", "overtemperature", OVERTEMPERATURE, CHARGE, 2, IF_LISTED);
  public static final FaultRule CHARGE_COLD =
      level("chargeCold", "undertemperature", UNDERTEMPERATURE, CHARGE, 2, IF_LISTED);
  public static final FaultRule DISCHARGE_HOT =
      level("dischargeHot", "overtemperature", OVERTEMPERATURE, DISCHARGE, 2, IF_LISTED);
  public static final FaultRule DISCHARGE_COLD =
      level("dischargeCold", "undertemperature", UNDERTEMPERATURE, DISCHARGE, 2, IF_LISTED);
  public static final FaultRule CHARGE_CURRENT =
      level("chargeCurrent", "overcurrent", CHARGE_OVERCURRENT, CHARGE, 1, BY_DEFAULT);
  public static final FaultRule DISCHARGE_CURRENT =
      level("dischargeCurrent", "overcurrent", DISCHARGE_OVERCURRENT, DISCHARGE, 1, BY_DEFAULT);

  // A pack without valid readings.
  public static final FaultRule STALE_DATA =
      trip("stale-data", COMMUNICATION, BOTH, STALE_LIMIT, TIMED, IF_LISTED);
  public static final FaultRule SENSOR_FAULT =
      trip("sensor-fault", SENSOR, BOTH, STALE_LIMIT, TIMED, IF_LISTED);
  public static final FaultRule OPEN_WIRE =
      trip("open-wire", SENSOR, BOTH, new Delay("openWireDelaySeconds", 2), WIRE_TEST, IF_LISTED);
  public static final FaultRule CURRENT_IMPLAUSIBLE = warning("current-implausible", SENSOR, NONE);

  // A device's own alarms. The last row stands for every kind that has none.
  private static final int FIRST_ALARM = ROWS.size();
  public static final FaultRule AUTHENTICATION_FAILED =
      trip(
          "authentication-failed",
          OTHER,
          BOTH,
          new Delay("authenticationDelaySeconds", 0),
          SEEN_GONE,
          IF_LISTED);
  static final FaultRule BALANCING_STUCK =
      trip("balancing-stuck", OTHER, BOTH, ALARM_DELAY, RESET, ALWAYS);
  static final FaultRule OVER_CHARGED = alarm("over-charged", OVERVOLTAGE, CHARGE);
  static final FaultRule OVER_TEMPERATURE = alarm("over-temperature", OVERTEMPERATURE, BOTH);
  static final FaultRule UNDERVOLTAGE_DETECTOR =
      alarm("undervoltage-detector", UNDERVOLTAGE, DISCHARGE);
  public static final FaultRule DEVICE_ALARM =
      trip("device-alarm", OTHER, BOTH, ALARM_DELAY, SEEN_GONE, IF_LISTED);
  private static final List<FaultRule> ALARMS = List.copyOf(ROWS.subList(FIRST_ALARM, ROWS.size()));

  // The outputs.
  public static final FaultRule WELDED_CONTACTOR =
      trip("welded-contactor", CONTACTOR, BOTH, Delay.ofCheck("feedbackSeconds"), RESET, ALWAYS);
  public static final FaultRule PRECHARGE_FAILED =
      trip("precharge-failed", PRECHARGE, BOTH, Delay.NONE, RESET, ALWAYS);
  public static final FaultRule CONTACTOR_CYCLING =
      trip("contactor-cycling", OTHER, BOTH, Delay.NONE, RESET, ALWAYS);
  public static final FaultRule OUTPUT_LOST = warning("output-lost", CONTACTOR, BOTH);
  public static final FaultRule CURRENT_WHILE_OPEN =
      row(
          "current-while-open",
          "current-while-open",
          CONTACTOR,
          WARNING,
          NONE,
          Delay.NONE,
          RESET,
          NEVER);
  public static final FaultRule OUTPUT_UNCONFIRMED = warning("output-unconfirmed", CONTACTOR, NONE);
  public static final FaultRule CONNECT_NEEDED = warning("connect-needed", OTHER, NONE);
  public static final FaultRule PRECHARGE_RETRY = warning("precharge-retry", PRECHARGE, NONE);
  public static final FaultRule RECLOSE_PAUSE = warning("reclose-pause", OTHER, NONE);
  public static final FaultRule JOIN_WAIT = warning("join-wait", OTHER, NONE);
  public static final FaultRule JOIN_DIFFERENCE = warning("join-difference", OTHER, NONE);
  public static final FaultRule RECLOSE_PENDING = warning("reclose-pending", OTHER, NONE);
  public static final FaultRule RECLOSE_EXHAUSTED = warning("reclose-exhausted", OTHER, NONE);
  public static final FaultRule OPENING =
      row("opening", "opening", OTHER, INFO, BOTH, Delay.NONE, AT_ONCE, NEVER);
  public static final FaultRule HEARTBEAT_LOST = warning("heartbeat-lost", OTHER, NONE);

  // Operators and settings.
  public static final FaultRule OPERATOR_DISCONNECT = untilConnect("disconnected", INFO);
  public static final FaultRule WIRING_REMOVED = untilConnect("wiring-removed", WARNING);
  public static final FaultRule WAKE_UP_CHARGE = warning("wake-up-charge", OTHER, NONE);
  public static final FaultRule BAD_CONFIGURATION =
      trip("bad-configuration", CONFIGURATION, BOTH, Delay.NONE, AT_ONCE, NEVER);

  // The gateway and its plugins.
  public static final FaultRule CYCLE_FAILED =
      trip("cycle-failed", GATEWAY, BOTH, Delay.NONE, TIMED, NEVER);
  public static final FaultRule SAVED_STATE =
      trip("saved-state", GATEWAY, BOTH, Delay.NONE, RESET, ALWAYS);
  public static final FaultRule STATE_UNREAD = warning("state-unread", GATEWAY, BOTH);
  public static final FaultRule STATE_UNSAVED = warning("state-unsaved", GATEWAY, NONE);
  public static final FaultRule DEVICE_DEGRADED = warning("device-degraded", OTHER, NONE);
  public static final FaultRule ORDER_FAILED = warning("order-failed", OTHER, NONE);
  public static final FaultRule WAKE_TIMER = warning("wake-timer", OTHER, NONE);
  public static final FaultRule LIMIT_LOST = warning("limit-lost", OTHER, NONE);
  public static final FaultRule STRATEGY_FAILED = warning("strategy-failed", OTHER, NONE);
  public static final FaultRule GAUGE_FAILED = warning("gauge-failed", OTHER, NONE);
  public static final FaultRule LEAKING_CELL = warning("leaking-cell", CELL_IMBALANCE, NONE);
  static final FaultRule GAUGE_ALARM = warning("gauge-alarm", OTHER, NONE);

  private FaultTable() {}

  public static List<FaultRule> rows() {
    return List.copyOf(ROWS);
  }

  /**
   * A device's alarm as a fault of its row. An alarm without a level counts as the most serious.
   */
  public static ActiveFault deviceAlarm(Fault alarm) {
    Fault whole = completed(alarm, DEVICE_ALARM);
    return ActiveFault.of(ofDeviceAlarm(whole), whole);
  }

  /** A gauge only advises, so its alarm is a warning at most, and stops nothing. */
  public static ActiveFault gaugeAlarm(Fault alarm) {
    Fault whole = completed(alarm, GAUGE_ALARM);
    return ActiveFault.of(
        whole.kind().equals(LEAKING_CELL.kind()) ? LEAKING_CELL : GAUGE_ALARM,
        new Fault(
            cut(whole.kind()),
            whole.level() == INFO ? INFO : WARNING,
            whole.cell(),
            cut(whole.message()),
            NONE,
            whole.value()));
  }

  /** Whether it is a gauge's alarm that names a cell. */
  public static boolean isFinding(ActiveFault fault) {
    return (fault.is(GAUGE_ALARM) || fault.is(LEAKING_CELL)) && fault.fault().cell().isPresent();
  }

  /** A gauge's message is saved, so its length is limited, and no surrogate pair is split. */
  public static String cut(String text) {
    String bounded = text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT) + "...";
    return new String(bounded.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
  }

  /** The row of a latch that was saved under this key. */
  public static FaultRule ofLatch(String key, Fault latch) {
    return ROWS.stream()
        .filter(row -> row.key().equals(key) && row.kind().equals(latch.kind()))
        .findFirst()
        .or(() -> GuardRows.ofLatch(key, latch))
        .orElseGet(() -> ofDeviceAlarm(latch));
  }

  /** An alarm that borrows the kind of one of the pack's own faults has that one's category. */
  private static FaultRule ofDeviceAlarm(Fault alarm) {
    if (alarm.kind().equals(DISCHARGE_CURRENT.kind()) && alarm.stops() == DISCHARGE) {
      return DEVICE_ALARM.like(DISCHARGE_CURRENT);
    }
    for (FaultRule row : ROWS) {
      if (row.kind().equals(alarm.kind())) {
        return row.release() == WIRE_TEST || ALARMS.contains(row) ? row : DEVICE_ALARM.like(row);
      }
    }
    return DEVICE_ALARM;
  }

  /** A plugin's alarm may lack any part. */
  private static Fault completed(Fault alarm, FaultRule row) {
    return new Fault(
        Words.printable(Objects.requireNonNullElse(alarm.kind(), row.kind())),
        Objects.requireNonNullElse(alarm.level(), row.level()),
        Objects.requireNonNullElse(alarm.cell(), OptionalInt.empty()),
        Words.printable(Objects.requireNonNullElse(alarm.message(), "")),
        Objects.requireNonNullElse(alarm.stops(), NONE),
        Objects.requireNonNullElse(alarm.value(), Value.NOT_OFFERED));
  }

  private static FaultRule level(
      String key,
      String kind,
      FaultCategory category,
      Flow stops,
      double delaySeconds,
      Latch latch) {
    Delay delay = new Delay(key + "DelaySeconds", delaySeconds);
    return row(key, kind, category, TRIP, stops, delay, HYSTERESIS, latch);
  }

  private static FaultRule trip(
      String kind, FaultCategory category, Flow stops, Delay delay, Release release, Latch latch) {
    return row(kind, kind, category, TRIP, stops, delay, release, latch);
  }

  private static FaultRule alarm(String kind, FaultCategory category, Flow stops) {
    return trip(kind, category, stops, ALARM_DELAY, SEEN_GONE, WITH_DEVICE_ALARMS);
  }

  private static FaultRule warning(String kind, FaultCategory category, Flow stops) {
    return row(kind, kind, category, WARNING, stops, Delay.NONE, AT_ONCE, NEVER);
  }

  private static FaultRule untilConnect(String kind, Level level) {
    return row(kind, kind, DISCONNECTED, level, BOTH, Delay.NONE, CONNECT, NEVER);
  }

  private static FaultRule row(
      String key,
      String kind,
      FaultCategory category,
      Level level,
      Flow stops,
      Delay delay,
      Release release,
      Latch latch) {
    boolean connectable = CONNECTABLE.contains(category) && stops != BOTH;
    FaultRule row =
        new FaultRule(key, kind, category, level, stops, delay, release, latch, connectable);
    ROWS.add(row);
    return row;
  }
}
