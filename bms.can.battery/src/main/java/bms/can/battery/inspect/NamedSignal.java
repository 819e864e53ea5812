package bms.can.battery.inspect;

import bms.api.BadInputException;
import bms.api.Words;
import bms.can.battery.dbc.DbcFile;
import bms.can.battery.dbc.Signal;
import bms.can.battery.map.MapEntry;
import bms.can.battery.map.MappedSignal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A signal that the user has asked for, under the name that the report gives it.
 *
 * @param place among those of the same name, from 1
 */
record NamedSignal(String name, int place, MappedSignal mapped) {
  static final String CELLS = "cells_V";
  static final String TEMPERATURES = "temperatures_C";

  /**
   * May name several signals, as in a battery's map. The report gives the first under this name.
   */
  static final String TEMPERATURE = "temperature_C";

  private static final Pattern FORM = Pattern.compile("\\s*+([\\w.-]{1,60}+)\\s*+=(.*+)");
  private static final Set<String> RESERVED =
      Set.of(
          "kind",
          "simulated",
          "warnings",
          "packs",
          "range",
          "labels",
          "interface",
          "frames",
          "duration_s",
          "skipped");

  /** Each word is a name, {@code =}, and an entry as in a battery's map. */
  static List<NamedSignal> parse(List<String> words, DbcFile file) throws BadInputException {
    List<NamedSignal> signals = new ArrayList<>();
    Map<String, Integer> counts = new HashMap<>();
    for (String word : words) {
      Matcher form = FORM.matcher(word);
      if (!form.matches()) {
        throw error(Words.quote(word) + " lacks the form voltage_V=Message.Signal[*FACTOR]");
      }
      String name = form.group(1);
      if (RESERVED.contains(name)) {
        throw error("the report needs the name " + name + " itself; choose another");
      }
      for (MappedSignal mapped : entry(name, form.group(2), file)) {
        NamedSignal signal = new NamedSignal(name, counts.merge(name, 1, Integer::sum), mapped);
        if (signal.place() > 1 && !Set.of(CELLS, TEMPERATURE, TEMPERATURES).contains(name)) {
          throw error(
              "%s takes one signal; only %s and %s take several"
                  .formatted(name, CELLS, TEMPERATURE));
        }
        signals.add(signal);
      }
    }
    return signals;
  }

  /** Whether JSON has it only in a list. */
  boolean isListed() {
    return place > 1 || name.equals(CELLS) || name.equals(TEMPERATURES);
  }

  Signal signal() {
    return mapped.signal();
  }

  private static List<MappedSignal> entry(String name, String text, DbcFile file)
      throws BadInputException {
    try {
      return MapEntry.parse(text, file, MapEntry.NUMBER_WORDS).signals();
    } catch (BadInputException e) {
      throw error(name + ": " + e.getMessage());
    }
  }

  private static BadInputException error(String cause) {
    return new BadInputException("inspect: --signal: " + cause);
  }
}
