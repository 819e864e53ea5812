package bms.sunspec;

import bms.api.config.DataFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The packs whose controller last wrote SetOp = 2. They are stored, so that the next 1 is known for
 * a change after a restart too. Losing the file is safe: no 1 then counts as a change.
 */
final class LastOrders {
  private static final Logger LOG = LoggerFactory.getLogger(LastOrders.class);
  private static final String HEAD = "# bms SunSpec disconnect orders, version 1";

  private final Path file;
  private final Set<String> disconnected = ConcurrentHashMap.newKeySet();
  private Set<String> saved;

  LastOrders(Path file) {
    this.file = file;
    try {
      List<String> lines = Files.exists(file) ? Files.readAllLines(file) : List.of();
      if (lines.indexOf(HEAD) == 0) {
        disconnected.addAll(lines.subList(1, lines.size()));
      }
    } catch (IOException e) {
      LOG.debug("The last orders are not known", e);
    }
    saved = Set.copyOf(disconnected);
  }

  /** Returns whether the previous order was not a disconnect. It never waits for the disk. */
  boolean noteDisconnect(String pack) {
    return disconnected.add(pack);
  }

  /** Returns whether the order before is known to be a disconnect. It never waits for the disk. */
  boolean noteConnect(String pack) {
    return disconnected.remove(pack);
  }

  synchronized void saveIfChanged() {
    Set<String> now = new TreeSet<>(disconnected);
    if (now.equals(saved)) {
      return;
    }
    saved = now;
    try {
      DataFolder.replace(
          file,
          now.stream().map(pack -> pack + "\n").collect(Collectors.joining("", HEAD + "\n", "")));
    } catch (IOException e) {
      // An outdated file would make a repeated 1 pass for a change. A full disk still deletes.
      boolean deleted = file.toFile().delete();
      LOG.debug("The last orders were not saved; the old file was deleted: {}", deleted, e);
    }
  }
}
