package bms.ata6870.chain;

import bms.api.Named;
import bms.api.time.Clock;
import bms.api.transport.OutputLine;
import bms.api.transport.TransportException;
import bms.ata6870.config.StackSettings;
import bms.ata6870.config.TransportLookup;
import bms.ata6870.protocol.Timing;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The line that holds PD_N high, with the delays of table 7-1. */
final class PowerDownPin {
  private final StackSettings settings;
  private final TransportLookup transports;
  private final Clock clock;
  private @Nullable OutputLine line;
  private OutputLine.@Nullable Claim claim;
  private boolean high;
  private long downNanos;

  PowerDownPin(StackSettings settings, TransportLookup transports, Clock clock) {
    this.settings = settings;
    this.transports = transports;
    this.clock = clock;
    this.downNanos = clock.nanos();
  }

  boolean wired() {
    return !settings.powerLine().isEmpty();
  }

  /**
   * Makes sure that the chain has power.
   *
   * @return whether it had none, so that every chip is as after a reset
   */
  boolean raise(int chips) throws TransportException {
    if (!wired()) {
      return false;
    }
    OutputLine.Claim held = held();
    if (!high) {
      awaitDown();
    }
    try {
      held.set(true);
    } catch (TransportException e) {
      release();
      throw e;
    }
    if (high) {
      return false;
    }
    high = true;
    clock.pause(chips * Timing.POWER_UP_NANOS + Timing.RESET_NANOS);
    return true;
  }

  /** Takes the power away. It stays away for long enough to reset every chip. */
  void drop(int chips) {
    try {
      if (claim != null) {
        claim.set(false);
      }
    } catch (TransportException lostCountsAsInactive) {
      release();
    }
    high = false;
    downNanos = clock.nanos() + chips * Timing.POWER_DOWN_NANOS;
  }

  /** Returns once the last chip is down. */
  void awaitDown() {
    clock.pause(downNanos - clock.nanos());
  }

  void release() {
    if (claim != null) {
      claim.close();
    }
    forget();
  }

  /** The line with its claim, if it is high. */
  Map<OutputLine, OutputLine.Claim> raised() {
    return high && line != null && claim != null ? Map.of(line, claim) : Map.of();
  }

  /** Whether these are just the lines that this pin needs, of the transport that runs now. */
  boolean fits(Map<OutputLine, OutputLine.Claim> lines) {
    OutputLine now = find();
    return wired() ? now != null && lines.keySet().equals(Set.of(now)) : lines.isEmpty();
  }

  /** Takes a line that {@link #fits}, and that the last driver left high. */
  void adopt(Map<OutputLine, OutputLine.Claim> lines) {
    for (Map.Entry<OutputLine, OutputLine.Claim> entry : lines.entrySet()) {
      line = entry.getKey();
      claim = entry.getValue();
      high = true;
    }
  }

  /** The claim is closed, or has another holder. */
  void forget() {
    claim = null;
    line = null;
    high = false;
  }

  /** Takes the line if it is new. Nobody knows for how long a new line has been low. */
  @SuppressWarnings("ReferenceEquality")
  OutputLine.Claim held() throws TransportException {
    OutputLine now = find();
    if (claim != null && now == line) {
      return claim;
    }
    release();
    if (now == null) {
      throw TransportException.missing(
          "line " + settings.powerLine(), "powerLine", settings.source());
    }
    claim = now.claim(settings.source());
    line = now;
    downNanos = clock.nanos() + Math.max(Timing.POWER_DOWN_NANOS, downNanos - clock.nanos());
    return claim;
  }

  private @Nullable OutputLine find() {
    return Named.find(transports.outputs().get(), OutputLine.class, settings.powerLine())
        .orElse(null);
  }
}
