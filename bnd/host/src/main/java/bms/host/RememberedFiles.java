package bms.host;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.CfgText;
import bms.api.config.Includes;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Reads files, and refuses one that looks truncated against its last content. A truncated included
 * file would take keys from every string at once, a guard's file would disarm the guard, and a
 * bank's file would let strings close at any voltage.
 */
final class RememberedFiles implements Includes.Reader {
  private record Version(String text, Set<String> keys) {}

  private static final Version NONE = new Version("", Set.of());

  private enum Kind {
    INCLUDED,
    GUARD,
    BANK
  }

  /** A file that loses one of these can still be valid, and stops less than before. */
  private static final List<String> GUARDING_KEYS =
      List.of("above", "below", "stops", "joinVolts", "include");

  private final Map<Path, Version> lastWhole = new ConcurrentHashMap<>();
  private final Kind kind;

  private RememberedFiles(Kind kind) {
    this.kind = kind;
  }

  static RememberedFiles ofIncludes() {
    return new RememberedFiles(Kind.INCLUDED);
  }

  static RememberedFiles ofGuards() {
    return new RememberedFiles(Kind.GUARD);
  }

  static RememberedFiles ofBanks() {
    return new RememberedFiles(Kind.BANK);
  }

  /** Whether any configuration has asked for this file, found or not. */
  boolean has(Path file) {
    return lastWhole.containsKey(file);
  }

  @Override
  public Map<String, String> read(Path file, String name) throws BadInputException {
    Version before = lastWhole.computeIfAbsent(file, any -> NONE);
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new BadInputException(Words.printable(name) + ": it is not a plain file");
    }
    String text = CfgText.text(file, name);
    Map<String, String> keys = CfgText.parse(name, text.getBytes(StandardCharsets.UTF_8));
    Version now = new Version(text, keys.keySet());
    if (!keys.isEmpty()) {
      if (isCut(before, now)) {
        throw new BadInputException(
            Words.printable(name)
                + ": it has lost its end, as if it were cut short; if that is meant, end it with a"
                + " new comment line");
      }
      lastWhole.put(file, now);
    }
    return keys;
  }

  /** To delete just the last key is an ordinary edit, unless a guard may depend on it. */
  private boolean isCut(Version before, Version now) {
    if (!before.text().startsWith(now.text())) {
      return false;
    }
    if (GUARDING_KEYS.stream()
        .anyMatch(key -> before.keys().contains(key) && !now.keys().contains(key))) {
      return true;
    } else if (kind == Kind.BANK) {
      // To drop the last of its packs is an ordinary edit, and the bank sees to that.
      return false;
    }
    String lost = before.text().substring(now.text().length());
    boolean withinALine =
        !now.text().endsWith("\n") && !lost.lines().findFirst().orElse("").isBlank();
    int lostKeys = before.keys().size() - now.keys().size();
    // Without its own key, a file falls back on an included one, which may be more lenient.
    boolean fallsBack = kind == Kind.GUARD && lostKeys > 0 && now.keys().contains("include");
    return withinALine || lostKeys > 1 || fallsBack;
  }
}
