package bms.api.config;

import bms.api.BadInputException;
import bms.api.Words;
import bms.text.DecodedText;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Parses a {@code .cfg} file. The syntax is that of Java properties, but a mistake gives an error
 * with its line number.
 */
public final class CfgText {
  private static final Pattern MARGINS = Pattern.compile("^[\\h\\uFEFF]++|(?<!\\h)\\h++$");
  private static final Pattern ASSIGNMENT =
      Pattern.compile("[\\p{L}\\p{N}_.][^=:\\s\\\\]*+\\s*+[=:].*", Pattern.DOTALL);

  private static final int LARGEST_BYTES = 1 << 20;

  private CfgText() {}

  /** Reads a file of up to 1 MiB, which messages call by this name. */
  public static Map<String, String> read(Path file, String name) throws BadInputException {
    return parse(name, bytes(file, name));
  }

  /** Reads a file of settings in another syntax, in whatever encoding an editor saved it. */
  public static String text(Path file, String name) throws BadInputException {
    return DecodedText.of(bytes(file, name));
  }

  private static byte[] bytes(Path file, String name) throws BadInputException {
    String subject = Words.printable(name) + ": ";
    if (Files.isDirectory(file)) {
      throw new BadInputException(subject + "it is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST_BYTES + 1);
      if (bytes.length > LARGEST_BYTES) {
        throw new BadInputException(
            subject + "at over 1 MiB it is too large for a file of settings");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new BadInputException(subject + "no such file", e);
    } catch (IOException e) {
      String cause = e instanceof AccessDeniedException ? "permission denied" : e.toString();
      throw new BadInputException(subject + "it cannot be read: " + Words.printable(cause), e);
    }
  }

  /** Returns the keys, which ignore letter case. The file is only named in messages. */
  public static Map<String, String> parse(String file, byte[] bytes) throws BadInputException {
    List<String> lines = DecodedText.of(bytes).lines().map(CfgText::trim).toList();
    Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    Map<String, Integer> firstLines = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    int next = 0;
    while (next < lines.size()) {
      String line = lines.get(next++);
      int number = next;
      if (line.isEmpty() || line.startsWith("#") || line.startsWith("!")) {
        continue;
      }
      StringBuilder joined = new StringBuilder();
      while (continues(line) && next < lines.size()) {
        joined.append(line, 0, line.length() - 1);
        line = lines.get(next++);
      }
      String place = Words.printable(file) + ": line " + number + ": ";
      Map.Entry<String, String> entry = entry(place, joined + line);
      Integer first = firstLines.putIfAbsent(entry.getKey(), number);
      if (first != null) {
        throw new BadInputException(
            place + Words.quote(entry.getKey()) + " is already set in line " + first);
      }
      values.put(entry.getKey(), entry.getValue());
    }
    return values;
  }

  private static Map.Entry<String, String> entry(String place, String line)
      throws BadInputException {
    if (line.indexOf('\uFFFD') >= 0 || line.indexOf('\0') >= 0) {
      throw new BadInputException(place + "this is not UTF-8 text; save the file as UTF-8");
    } else if (!ASSIGNMENT.matcher(line).matches()) {
      throw new BadInputException(
          // The line may hold a password, so at most its first word is shown.
          place
              + Words.quote(line.replaceFirst("(?s)\\s.*", " ..."))
              + " is neither 'key = value' nor a comment that starts with #");
    }
    Properties one = new Properties();
    try {
      one.load(new StringReader(line));
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(place + "a backslash starts an escape; write two for one", e);
    }
    String key = one.stringPropertyNames().iterator().next();
    return Map.entry(trim(key), trim(one.getProperty(key, "")));
  }

  private static boolean continues(String line) {
    int end = line.length();
    while (end > 0 && line.charAt(end - 1) == '\\') {
      end--;
    }
    return (line.length() - end) % 2 == 1;
  }

  private static String trim(String text) {
    return MARGINS.matcher(text.strip()).replaceAll("");
  }
}
