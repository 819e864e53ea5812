package bms.transport.sim.world;

import bms.api.config.PropertiesText;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;

/**
 * The file that holds a stopped simulation. It is text, because an update replaces the bundle's
 * classes.
 */
public record WorldFile(Path path) {
  private static final String VERSION_KEY = "version";

  /** Raise it when an entry of any {@link StateArchive} is added or changes its meaning. */
  private static final String VERSION = "1";

  /** Writes it whole or not at all. */
  public void put(Map<String, String> world) throws IOException {
    Map<String, String> entries = new HashMap<>(world);
    entries.put(VERSION_KEY, VERSION);
    Path draft = path.resolveSibling(path.getFileName() + ".new");
    Files.writeString(draft, PropertiesText.of(entries));
    Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
  }

  /**
   * Reads the world and removes the file, so that a crash cannot bring back an older world.
   *
   * @throws IOException if it cannot be read, or has another version
   */
  public Optional<Map<String, String>> take() throws IOException {
    Properties entries = new Properties();
    try (Reader in = Files.newBufferedReader(path)) {
      entries.load(in);
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IllegalArgumentException e) {
      throw new IOException("it has a broken escape sequence", e);
    } finally {
      discard();
    }
    if (!VERSION.equals(entries.remove(VERSION_KEY))) {
      throw new IOException("its format is not version " + VERSION);
    }
    Map<String, String> world = new HashMap<>();
    entries.stringPropertyNames().forEach(key -> world.put(key, entries.getProperty(key)));
    return Optional.of(world);
  }

  public void discard() throws IOException {
    Files.deleteIfExists(path);
  }
}
