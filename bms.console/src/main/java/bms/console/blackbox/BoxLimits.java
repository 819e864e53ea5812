package bms.console.blackbox;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.CfgText;
import bms.text.DecodedText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The {@code .limits} file of a black box: settings, and then comments that hold the recording.
 *
 * @param lines without their margins
 */
public record BoxLimits(List<String> lines) {
  private static final String TITLE = "# The limits that were in force at the trip.";
  private static final String RECORDED = "#:";
  private static final String CHECKSUM = RECORDED + "log ";
  private static final long LARGEST_BYTES = 64 << 20;

  /** Empty if there is no such file, or it is not a black box's. */
  static Optional<BoxLimits> of(Path file) {
    return lines(file)
        .map(all -> all.stream().map(String::strip).toList())
        .filter(all -> all.contains(TITLE) || all.stream().anyMatch(it -> it.startsWith(CHECKSUM)))
        .map(BoxLimits::new);
  }

  /** Empty if it cannot be read. The ordinary reader of such a file then says why. */
  static Optional<List<String>> lines(Path file) {
    try {
      return Files.isRegularFile(file) && Files.size(file) <= LARGEST_BYTES
          ? Optional.of(DecodedText.of(Files.readAllBytes(file)).lines().toList())
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Reads any file of settings. A recording does not count towards their greatest size. */
  public static Map<String, String> keys(Path file, String name) throws BadInputException {
    Optional<BoxLimits> box = of(file);
    if (box.isEmpty()) {
      return CfgText.read(file, name);
    }
    String text =
        box.get().lines.stream()
            .map(line -> line.startsWith(RECORDED) ? "" : line)
            .collect(Collectors.joining("\n"));
    return CfgText.parse(name, text.getBytes(StandardCharsets.UTF_8));
  }

  boolean hasRecording() {
    return lines.stream().anyMatch(line -> line.startsWith(RECORDED));
  }

  /** Whether the recording was made with a log of this checksum. */
  boolean goesWith(String checksum) {
    return lines.contains(CHECKSUM + checksum);
  }

  byte[] recording() throws BadInputException {
    String text =
        lines.stream()
            .filter(line -> line.startsWith(RECORDED) && !line.startsWith(CHECKSUM))
            .map(line -> line.substring(RECORDED.length()))
            .collect(Collectors.joining());
    try {
      return Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("its recording is damaged or cut short", e);
    }
  }

  static BadInputException error(Path file, BadInputException cause) {
    return new BadInputException(
        Words.printable(
            file
                + ": "
                + cause.getMessage()
                + "; export the box again, or delete the lines that start with "
                + RECORDED
                + " to replay only the log"),
        cause);
  }
}
