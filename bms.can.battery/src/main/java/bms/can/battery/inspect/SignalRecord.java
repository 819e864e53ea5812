package bms.can.battery.inspect;

import bms.api.transport.CanFrame;
import bms.can.battery.dbc.Signal;
import bms.can.battery.decode.NumberText;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One signal's last value and its extremes. */
final class SignalRecord {
  /** In a shorter signal, all ones is a usual value. */
  private static final int SHORTEST_CODE_BITS = 8;

  private final NamedSignal named;
  private final Signal signal;
  private @Nullable CanFrame lastFrame;
  private @Nullable CanFrame highestFrame;
  private double last = Double.NaN;
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;

  SignalRecord(NamedSignal named) {
    this.named = named;
    signal = named.signal();
  }

  void accept(CanFrame frame) {
    if (named.mapped().carriedBy(frame)) {
      lastFrame = frame;
      last = named.mapped().value(frame).orNaN();
      if (Double.isFinite(last)) {
        lowest = last < lowest ? last : lowest;
        if (last > highest) {
          highest = last;
          highestFrame = frame;
        }
      }
    }
  }

  NamedSignal named() {
    return named;
  }

  boolean heard() {
    return lastFrame != null;
  }

  /** Null if it never came, is a "not ready" code, or is a float that is no number. */
  @Nullable Double last() {
    return Double.isFinite(last) ? last : null;
  }

  /** The lowest and the highest value. */
  Optional<List<Double>> range() {
    return lowest <= highest ? Optional.of(List.of(lowest, highest)) : Optional.empty();
  }

  Optional<String> label() {
    return Optional.ofNullable(lastFrame).flatMap(signal::label);
  }

  /** Whether it has had the code that many batteries send for "not ready", as when they wake. */
  boolean hadAllOnes() {
    return (Double.isFinite(last) && isAllOnes(lastFrame)) || isAllOnes(highestFrame);
  }

  private boolean isAllOnes(@Nullable CanFrame frame) {
    return frame != null
        && signal.lengthBits() >= SHORTEST_CODE_BITS
        && signal.raw(frame) > 0
        && Long.bitCount(signal.bits(frame)) == signal.lengthBits();
  }

  String text(String unit) {
    if (lastFrame == null) {
      return "not seen";
    }
    String number = NumberText.of(named.mapped().value(lastFrame));
    return (number + " " + unit).strip()
        + label().map(text -> " \"" + text + "\"").orElse("")
        + (lowest < highest
            ? " (from " + NumberText.number(lowest) + " to " + NumberText.number(highest) + ")"
            : "");
  }
}
