package bms.can.battery.dbc;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.transport.CanFrame;
import bms.text.DecodedText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The signals that a DBC file describes. Immutable. A signal that cannot be decoded, such as one of
 * CAN FD, is refused only when it is asked for.
 */
public final class DbcFile {
  public static final int LARGEST_BYTES = 4 << 20;

  private static final Charset CODE_PAGE = Charset.forName("windows-1252");

  private final String origin;
  private final List<Signal> signals = new ArrayList<>();
  private final Map<String, List<Signal>> byMessage = new HashMap<>();
  private final Map<String, Signal> byName = new HashMap<>();
  private final Map<String, String> refusals = new HashMap<>();

  private DbcFile(String origin, List<MessageDraft> messages) {
    this.origin = origin;
    for (MessageDraft message : messages) {
      Set<String> names = new LinkedHashSet<>(List.of(message.longName, message.name));
      names.forEach(name -> byMessage.computeIfAbsent(name, each -> new ArrayList<>()));
      for (SignalDraft draft : message.signals()) {
        add(message, names, draft);
      }
    }
  }

  /**
   * Reads a file in Windows-1252, UTF-8 or UTF-16.
   *
   * @throws BadInputException with the file, and the line if one is at fault
   */
  public static DbcFile read(Path file) throws BadInputException {
    StringWriter text = new StringWriter();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST_BYTES + 1);
      if (bytes.length > LARGEST_BYTES) {
        throw error(
            file.toString(), "a DBC file may have 4 MiB at most. Keep only the battery's messages");
      }
      DecodedText.open(new ByteArrayInputStream(bytes), CODE_PAGE).reader().transferTo(text);
    } catch (NoSuchFileException e) {
      throw error(file.toString(), "cannot read it: no such file");
    } catch (AccessDeniedException e) {
      throw error(file.toString(), "cannot read it: permission denied");
    } catch (IOException e) {
      throw error(
          file.toString(),
          "cannot read it: " + String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT));
    }
    return parse(file.toString(), text.toString());
  }

  /**
   * Reads the text of a file.
   *
   * @param origin what errors call it
   */
  public static DbcFile parse(String origin, String text) throws BadInputException {
    List<MessageDraft> messages;
    try {
      messages = DbcParser.parse(text);
    } catch (BadInputException e) {
      throw error(origin, String.valueOf(e.getMessage()));
    }
    if (messages.stream().allMatch(message -> message.signals().isEmpty())) {
      throw error(origin, "it is no DBC file: it has no message (BO_) with a signal (SG_)");
    }
    return new DbcFile(origin, messages);
  }

  /** All that can be decoded, in the order of the file. */
  public List<Signal> signals() {
    return List.copyOf(signals);
  }

  /**
   * Those of one message, in the order of the file.
   *
   * @throws BadInputException with the nearest name
   */
  public List<Signal> signals(String message) throws BadInputException {
    List<Signal> found = byMessage.get(message);
    if (found == null) {
      throw unknown("message", message, Words.nearest(message, byMessage.keySet()).orElse(""));
    }
    return List.copyOf(found);
  }

  /**
   * The signal {@code Message.Signal}, by its long or its short names. The message may also be
   * given by its identifier, as in {@code 0x1DB.Signal}.
   *
   * @throws BadInputException with the nearest name, or with the reason why it cannot be decoded
   */
  public Signal signal(String name) throws BadInputException {
    String refusal = refusals.get(name);
    if (refusal != null) {
      throw error(origin, refusal);
    }
    Signal signal = byName.get(name);
    if (signal == null) {
      throw unknown("signal", name, nearest(name));
    }
    return signal;
  }

  private void add(MessageDraft message, Set<String> messageNames, SignalDraft draft) {
    String number = "0x" + Integer.toHexString(message.id & ~CanFrame.EXTENDED);
    Set<String> names = new LinkedHashSet<>();
    for (String own : List.of(draft.longName, draft.name)) {
      messageNames.forEach(prefix -> names.add(prefix + "." + own));
      names.add(number.toUpperCase(Locale.ROOT).replace('X', 'x') + "." + own);
    }
    try {
      Signal signal = message.build(draft);
      signals.add(signal);
      messageNames.forEach(
          name -> byMessage.computeIfAbsent(name, each -> new ArrayList<>()).add(signal));
      for (String name : names) {
        if (!byName.computeIfAbsent(name, any -> signal).equals(signal)) {
          refusals.put(
              name,
              "line %d: a second signal is named %s. Rename one of them"
                  .formatted(draft.line, Words.quote(name)));
        }
      }
    } catch (BadInputException e) {
      names.forEach(name -> refusals.put(name, String.valueOf(e.getMessage())));
    }
  }

  /**
   * The name to suggest. A signal of the same name in any message is preferred to a similar name.
   */
  private String nearest(String name) {
    String ending = "." + name.substring(name.indexOf('.') + 1);
    List<String> all = signals.stream().map(Signal::name).toList();
    List<String> namesakes = all.stream().filter(each -> each.endsWith(ending)).toList();
    if (!namesakes.isEmpty() || name.contains(".")) {
      return Words.nearest(name, namesakes.isEmpty() ? all : namesakes).orElse("");
    }
    List<String> own = all.stream().map(each -> each.substring(each.indexOf('.') + 1)).toList();
    return Words.nearest(name, own).map(each -> all.get(own.indexOf(each))).orElse("");
  }

  private BadInputException unknown(String kind, String name, String nearest) {
    return error(
        origin,
        "it has no %s %s%s"
            .formatted(
                kind, Words.quote(name), nearest.isEmpty() ? "" : "; the nearest is " + nearest));
  }

  private static BadInputException error(String origin, String cause) {
    return new BadInputException(Words.printable(origin + ": " + cause));
  }
}
