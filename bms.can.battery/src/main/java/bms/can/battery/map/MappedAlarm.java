package bms.can.battery.map;

import bms.api.BadInputException;
import bms.api.Fault;
import bms.api.Flow;
import bms.api.Level;
import bms.api.Words;
import bms.api.transport.CanFrame;
import bms.can.battery.dbc.DbcFile;
import bms.can.battery.decode.NumberText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;

/** A signal that raises a fault while it is active. */
public record MappedAlarm(MappedSignal signal, String kind, Level level, Flow stops) {
  private static final List<String> WORDS = List.of("missing", "when", "kind", "level", "stops");

  /** Reads an entry such as {@code Status.MayCharge when 0 level info stops charge}. */
  static List<MappedAlarm> parse(String text, DbcFile dbc) throws BadInputException {
    MapEntry entry = MapEntry.parse(text, dbc, WORDS);
    Level level = choice(entry.word("level"), List.of(Level.values()), Level.TRIP);
    Flow stops =
        choice(
            entry.word("stops"),
            List.of(Flow.values()),
            level == Level.TRIP ? Flow.BOTH : Flow.NONE);
    Optional<String> kind = entry.word("kind");
    if (level == Level.TRIP && stops == Flow.NONE) {
      throw new BadInputException("a trip must stop something; write level warning");
    } else if (kind.isPresent() && !kind.get().matches("[a-z][a-z0-9-]{0,39}")) {
      throw new BadInputException(
          Words.quote(kind.get()) + " is no kind; use up to 40 small letters, digits and hyphens");
    }
    List<MappedAlarm> alarms = new ArrayList<>();
    for (MappedSignal signal : entry.signals()) {
      alarms.add(new MappedAlarm(signal, kind.orElse(kindOf(signal)), level, stops));
    }
    return alarms;
  }

  private static <E extends Enum<E>> E choice(Optional<String> word, List<E> all, E fallback)
      throws BadInputException {
    List<String> names = all.stream().map(Words::of).toList();
    if (word.isPresent() && !names.contains(word.get())) {
      throw new BadInputException(
          Words.quote(word.get()) + " is not one of " + String.join(", ", names));
    }
    return word.map(it -> all.get(names.indexOf(it))).orElse(fallback);
  }

  /** {@code Status.Iso_Err} and {@code Status.IsoErr} both give {@code iso-err}. */
  private static String kindOf(MappedSignal signal) {
    String name = signal.signal().name();
    String kind =
        name.substring(name.indexOf('.') + 1)
            .replaceAll("(?<=[a-z])(?=[A-Z])", "-")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", "-")
            .replaceAll("^-|-$", "");
    return kind.isEmpty() ? "device-alarm" : kind;
  }

  /** The fault that an active signal raises, with the file's own word for its value. */
  Fault fault(CanFrame frame) {
    String message =
        "the battery sends %s = %s%s"
            .formatted(
                signal.name(),
                NumberText.of(signal.value(frame)),
                signal.signal().label(frame).map(it -> ", " + Words.quote(it.strip())).orElse(""));
    return new Fault(kind, level, OptionalInt.empty(), Words.printable(message), stops);
  }
}
