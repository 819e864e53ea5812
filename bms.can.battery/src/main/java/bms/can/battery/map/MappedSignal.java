package bms.can.battery.map;

import bms.api.Absence;
import bms.api.Value;
import bms.api.transport.CanFrame;
import bms.can.battery.dbc.Signal;
import java.util.List;

/**
 * One signal as a map uses it.
 *
 * @param indexes what other signals of the frame must hold, where one signal is sent for many cells
 * @param missing the codes that stand for "not ready"
 * @param when the codes for which it is active; without any, all but zero
 */
public record MappedSignal(
    Signal signal,
    List<Index> indexes,
    double factor,
    double offset,
    List<Code> missing,
    List<Code> when) {
  /** A signal, and the raw value that it must have. */
  public record Index(Signal signal, long raw) {}

  /** The signal without indexes, factor or codes. */
  public static MappedSignal of(Signal signal) {
    return new MappedSignal(signal, List.of(), 1, 0, List.of(), List.of());
  }

  /** With its indexes, as in {@code Cells.Volts[Index=3]}. */
  public String name() {
    StringBuilder name = new StringBuilder(signal.name());
    for (Index index : indexes) {
      String whole = index.signal().name();
      name.append("[%s=%s]".formatted(whole.substring(whole.indexOf('.') + 1), index.raw()));
    }
    return name.toString();
  }

  public boolean carriedBy(CanFrame frame) {
    for (Index index : indexes) {
      if (!index.signal().carriedBy(frame) || index.signal().raw(frame) != index.raw()) {
        return false;
      }
    }
    return signal.carriedBy(frame);
  }

  /** In a frame that carries it. A "not ready" code gives {@link Absence#NOT_READ}. */
  public Value value(CanFrame frame) {
    return anyMatches(missing, frame)
        ? Value.missing(Absence.NOT_READ)
        : Value.of(signal.value(frame) * factor + offset + 0.0);
  }

  /** In a frame that carries it: 1 while it is active, 0 while it is not, or missing. */
  public Value state(CanFrame frame) {
    Value value = value(frame);
    if (!value.isValid()) {
      return value;
    }
    return Value.of((when.isEmpty() ? value.get() != 0 : anyMatches(when, frame)) ? 1 : 0);
  }

  private boolean anyMatches(List<Code> codes, CanFrame frame) {
    for (Code code : codes) {
      if (code.matches(signal, frame)) {
        return true;
      }
    }
    return false;
  }
}
