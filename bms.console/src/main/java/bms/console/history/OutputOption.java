package bms.console.history;

import bms.api.BadInputException;
import bms.api.command.Call;
import bms.api.command.Syntax;
import bms.console.log.LogFile;
import java.nio.file.Files;
import java.nio.file.Path;

/** The option {@code --out} of a command whose whole result is a file. */
final class OutputOption {
  private OutputOption() {}

  static Path required(Call call, Syntax syntax) throws BadInputException {
    String missing = syntax.name() + ": " + LogFile.OUT + " is missing";
    return call.path(LogFile.OUT)
        .orElseThrow(() -> new BadInputException(missing + ". Example: " + syntax.example()));
  }

  /** A pipe or a device gets the result and nothing else. */
  static boolean allowsMessage(Path written) {
    return Files.isRegularFile(written) && !written.startsWith("/dev");
  }
}
