package bms.console.log;

import bms.api.Chemistry;
import bms.api.Words;
import bms.api.command.Call;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The option that names a log's chemistry. */
public final class ChemistryOption {
  public static final String OPTION = "--chemistry";
  public static final String HELP = "Of the cells; by default nmc";

  private ChemistryOption() {}

  public static String[] names() {
    return Stream.of(Chemistry.values()).map(Words::of).toArray(String[]::new);
  }

  public static Optional<Chemistry> of(Call call) {
    return call.text(OPTION).map(name -> Chemistry.valueOf(name.toUpperCase(Locale.ROOT)));
  }
}
