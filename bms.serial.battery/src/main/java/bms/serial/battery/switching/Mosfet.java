package bms.serial.battery.switching;

import bms.api.Flow;
import bms.api.Level;
import bms.api.device.Reading;
import bms.api.serial.BatteryData;
import bms.api.serial.SerialProtocol.Outcome;
import bms.api.serial.SerialProtocol.Status;
import bms.api.transport.OutputLine.ReadBack;
import bms.api.transport.OutputLine.State;
import java.util.Optional;

/** What is wanted of one MOSFET, and what is known of it. Its {@link MosfetPair} guards it. */
final class Mosfet {
  /** A block is repeated for as long as it takes, a release only this often. */
  private static final int MOST_RELEASES = 5;

  /** What a MOSFET is told, or is set to. The board's protection may hold it off all the same. */
  enum Setting {
    NONE,
    CONDUCT,
    BLOCK
  }

  final Flow direction;
  final WritePacing pacing = new WritePacing();
  private Setting order = Setting.NONE;

  /** The board's setting, as far as it is known. */
  private Setting setting = Setting.NONE;

  /** The last write, until it is read back as carried out. */
  private Setting written = Setting.NONE;

  private boolean acknowledged;
  private boolean readSinceWrite;
  private boolean off;
  private long readNanos;

  /**
   * Whether it has conducted since the present order. A block after that came from somebody else.
   */
  private boolean released;

  /** Whether an order to conduct would only repeat one that has been carried out. */
  private boolean releasedBefore;

  /**
   * Whether the block is only presumed: the MOSFET has been off, without an alarm, since the first
   * read.
   */
  private boolean presumed;

  /** Whether its owner has gone, and has left a block that is not carried out yet. */
  private boolean orphaned;

  private String refusal = "";

  Mosfet(Flow direction) {
    this.direction = direction;
  }

  Setting order() {
    return order;
  }

  Setting setting() {
    return setting;
  }

  /** Returns whether that is a change. */
  boolean order(Setting next) {
    orphaned = false;
    if (next == order) {
      return false;
    }
    order = next;
    released = releasedBefore || (setting == Setting.CONDUCT && written == Setting.NONE);
    releasedBefore = false;
    refusal = "";
    pacing.reset();
    return true;
  }

  /**
   * Its owner has released the line. A block that is not carried out yet stays ordered; any other
   * order ends.
   */
  void free() {
    if (needsBlock()) {
      orphaned = true;
    } else if (order != Setting.NONE) {
      boolean conducted = order == Setting.CONDUCT && released;
      order(Setting.NONE);
      releasedBefore = conducted;
    }
  }

  /** Notes that an earlier driver saw it set to conduct, which overrides a presumed block. */
  void takeAsReleased() {
    releasedBefore = true;
    if (presumed || setting == Setting.NONE) {
      setting = Setting.CONDUCT;
      presumed = false;
    }
  }

  void observe(BatteryData data, Reading reading) {
    Optional<Boolean> conducts = data.conducts(direction);
    if (conducts.isEmpty()) {
      return;
    }
    readSinceWrite = true;
    off = !conducts.get();
    readNanos = reading.timeNanos();
    boolean unproven = (presumed || setting == Setting.NONE) && written == Setting.NONE;
    setting = conducts.get() ? Setting.CONDUCT : settingWhileOff(data, reading);
    presumed = unproven && setting == Setting.BLOCK && data.enabled(direction).isEmpty();
    written = written == setting ? Setting.NONE : written;
    released |= setting == Setting.CONDUCT && written == Setting.NONE;
    if (setting == order) {
      refusal = "";
      pacing.holds(readNanos);
    }
    if (orphaned && !needsBlock()) {
      order(Setting.NONE);
    }
  }

  /**
   * Whether a MOSFET that is off was ordered to block, or is held off by the board's protection and
   * will conduct again by itself.
   */
  private Setting settingWhileOff(BatteryData data, Reading reading) {
    boolean alarmed =
        reading.alarms().stream()
            .anyMatch(it -> it.level() != Level.INFO && it.stops().includes(direction));
    Optional<Boolean> enabled = data.enabled(direction);
    if (enabled.orElse(false)) {
      return Setting.CONDUCT;
    } else if (written == Setting.BLOCK && acknowledged) {
      return Setting.BLOCK;
    } else if (enabled.isPresent()) {
      // One lock bit may stand for both MOSFETs, so under an alarm it does not prove a block.
      return alarmed && setting == Setting.CONDUCT ? setting : Setting.BLOCK;
    } else if (written == Setting.CONDUCT && acknowledged) {
      return Setting.CONDUCT;
    }
    boolean untried = setting == Setting.NONE && written == Setting.NONE;
    return untried && !alarmed ? Setting.BLOCK : setting;
  }

  /**
   * Notes a write, which the board may carry out even if its reply is lost. Returns the write that
   * was open before.
   */
  Setting beginWrite(Setting value) {
    Setting before = written;
    written = value;
    acknowledged = false;
    readSinceWrite = false;
    return before;
  }

  void endWrite(Outcome outcome, Setting writtenBefore, long nanos) {
    acknowledged = outcome.status() == Status.TAKEN;
    if (written == order) {
      pacing.written(outcome.isFinal(), nanos);
    }
    if (outcome.status() == Status.REFUSED) {
      written = writtenBefore;
      refusal =
          "the battery has refused the order"
              + (outcome.reason().isEmpty() ? "" : " (" + outcome.reason() + ")");
    }
  }

  boolean isRead() {
    return readSinceWrite;
  }

  /** Whether it was last seen off, for whatever reason. */
  boolean isOff() {
    return off;
  }

  boolean hasRefused() {
    return !refusal.isEmpty();
  }

  /** Whether it is blocked, or may be so by now. */
  boolean mayBeBlocked() {
    return written == Setting.BLOCK || (setting == Setting.BLOCK && written == Setting.NONE);
  }

  boolean needsBlock() {
    return order == Setting.BLOCK && state() != State.BLOCKED;
  }

  /** Whether its order to conduct has yet to be carried out. */
  boolean awaitsRelease() {
    return order == Setting.CONDUCT && !released;
  }

  boolean needsRelease() {
    return awaitsRelease() && readSinceWrite && mayBeHeldByOrder() && !hasGivenUp();
  }

  private boolean mayBeHeldByOrder() {
    return setting == Setting.BLOCK || written == Setting.BLOCK;
  }

  private boolean hasGivenUp() {
    return awaitsRelease() && pacing.writes() >= MOST_RELEASES;
  }

  private State state() {
    boolean contraryWriteOpen =
        written != Setting.NONE && order != Setting.NONE && written != order;
    if (!readSinceWrite || contraryWriteOpen) {
      return State.UNKNOWN;
    }
    return setting == Setting.BLOCK ? State.BLOCKED : State.CONDUCTING;
  }

  ReadBack readBack() {
    String why = refusal;
    if (hasGivenUp()) {
      why = MOST_RELEASES + " orders have not released it; 'disconnect' and 'connect' try again";
    } else if (order == Setting.CONDUCT && released && setting == Setting.BLOCK) {
      why = "something else has blocked it; 'disconnect' and 'connect' release it";
    }
    return new ReadBack(state(), readNanos, why);
  }
}
