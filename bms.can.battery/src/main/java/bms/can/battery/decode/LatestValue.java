package bms.can.battery.decode;

import bms.api.Absence;
import bms.api.Value;

/** The last value of one signal, and when it came. */
public final class LatestValue {
  private final String source;
  private Value value;
  private boolean heard;
  private long nanos;
  private boolean everValid;
  private long validNanos;

  /** A signal that is not expected counts as not offered until it first comes. */
  public LatestValue(String source, boolean expected) {
    this.source = source;
    value = expected ? Value.missing(Absence.NO_ANSWER) : Value.NOT_OFFERED;
  }

  /** Once a signal has been offered, a later "not offered" makes it invalid instead. */
  public void set(long nanos, Value next) {
    if (next.isOffered() || value.isOffered()) {
      value = next.isOffered() ? next : Value.missing(Absence.OUT_OF_RANGE);
      heard = true;
      this.nanos = nanos;
      everValid |= next.isValid();
      validNanos = next.isValid() ? nanos : validNanos;
    }
  }

  /** Where it comes from, for messages: a signal's name, or a frame. */
  public String source() {
    return source;
  }

  /** The last value, whatever its age. */
  public Value value() {
    return value;
  }

  /** Whether it has come at all, valid or not. Only then has {@link #nanos} a meaning. */
  public boolean heard() {
    return heard;
  }

  public long nanos() {
    return nanos;
  }

  /** The value, unless it came before this time. */
  public Value since(long earliestNanos) {
    return heard && nanos - earliestNanos < 0 ? Value.missing(Absence.STALE) : value;
  }

  /** Whether it has been valid at this time or later. */
  public boolean validSince(long earliestNanos) {
    return everValid && validNanos - earliestNanos >= 0;
  }

  /** When it was last valid, if it ever was. */
  public long validNanos() {
    return validNanos;
  }
}
