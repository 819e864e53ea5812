package bms.core.store;

import bms.api.BadInputException;
import bms.api.config.DataFolder;
import bms.api.config.PropertiesText;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.state.SavedState;
import bms.core.state.SavedStateFormat;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.CRC32;

/**
 * One file of properties that ends in its checksum, and is replaced whole. One thread at a time.
 */
final class StateFile {
  private static final String CHECKSUM = "# crc32 ";

  private final Path file;

  /**
   * Empty files that stand while a latch or a disconnect is not on the disk. They take no block, so
   * a full disk has room for them.
   */
  private final Path latchMark;

  private final Path disconnectMark;

  private Set<String> holdsOnDisk = Set.of();

  StateFile(Path file) {
    this.file = file;
    latchMark = file.resolveSibling(file.getFileName() + ".latching");
    disconnectMark = file.resolveSibling(file.getFileName() + ".disconnecting");
  }

  Path path() {
    return file;
  }

  SavedState read() {
    SavedState state = new SavedState();
    holdsOnDisk = Set.of();
    try {
      if (Files.exists(file)) {
        Map<String, String> keys = parse(Files.readAllBytes(file));
        state = SavedStateFormat.decode(keys);
        holdsOnDisk = SavedStateFormat.holds(keys);
      }
      if (Files.exists(latchMark)) {
        latch(state, "a latch may be missing from " + file + ", whose last write did not end");
      }
    } catch (BadInputException | IOException | IllegalArgumentException e) {
      String why = e instanceof BadInputException ? e.getMessage() : e.toString();
      latch(state, file + " is damaged: " + why + setAside());
    }
    if (Files.exists(disconnectMark)) {
      state.disconnect();
    }
    return state;
  }

  static void latch(SavedState state, String why) {
    ActiveFault lost = FaultTable.SAVED_STATE.raise(why);
    state.latch(lost.key(), lost.fault());
  }

  /** Finds out whether its folder takes a new file. */
  void probe() throws IOException {
    Files.delete(Files.write(folder().resolve(file.getFileName() + ".probe"), new byte[0]));
  }

  void write(Map<String, String> keys) throws IOException {
    Set<String> holds = SavedStateFormat.holds(keys);
    Set<String> missing = new HashSet<>(holds);
    missing.removeAll(holdsOnDisk);
    mark(disconnectMark, missing.remove(SavedStateFormat.DISCONNECTED));
    mark(latchMark, !missing.isEmpty());
    // After a failed write, it is not known whether the file was replaced.
    holdsOnDisk = holdsOnDisk.stream().filter(holds::contains).collect(Collectors.toSet());
    DataFolder.replace(file, sealed(PropertiesText.of(keys)));
    holdsOnDisk = holds;
    mark(latchMark, false);
    mark(disconnectMark, false);
  }

  private Path folder() throws IOException {
    return Files.createDirectories(Objects.requireNonNull(file.getParent()));
  }

  private void mark(Path mark, boolean needed) throws IOException {
    if (needed) {
      Files.write(folder().resolve(mark.getFileName()), new byte[0]);
    } else {
      Files.deleteIfExists(mark);
    }
  }

  private String setAside() {
    for (int number = 1; ; number++) {
      Path aside = file.resolveSibling(file.getFileName() + ".damaged-" + number);
      try {
        if (!Files.exists(aside)) {
          mark(latchMark, true);
          return ". It is now " + Files.move(file, aside).getFileName();
        }
      } catch (IOException e) {
        return ". It could not be set aside";
      }
    }
  }

  private static Map<String, String> parse(byte[] bytes) throws BadInputException, IOException {
    String text = new String(bytes, StandardCharsets.UTF_8);
    String body = text.substring(0, Math.max(0, text.lastIndexOf(CHECKSUM)));
    if (!text.equals(sealed(body))) {
      throw new BadInputException("its checksum is wrong");
    }
    Properties properties = new Properties();
    properties.load(new StringReader(body));
    return properties.stringPropertyNames().stream()
        .collect(Collectors.toMap(key -> key, properties::getProperty));
  }

  private static String sealed(String body) {
    CRC32 crc = new CRC32();
    crc.update(body.getBytes(StandardCharsets.UTF_8));
    return body + CHECKSUM + Long.toHexString(crc.getValue()) + "\n";
  }
}
