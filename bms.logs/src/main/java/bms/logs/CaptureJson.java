package bms.logs;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.log.SerialCapture;
import bms.api.log.SerialCapture.Exchange;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A serial capture as JSON. */
final class CaptureJson {
  private static final int LONGEST_BYTES = 1 << 20;
  private static final int FASTEST_BAUD = 4_000_000;
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  /** What lies between the separators of terminals, loggers and source code. */
  private static final Pattern GROUP = Pattern.compile("(?:\\\\x)?+[^\\s\\u00A0,:.;\\\\-]++|\\\\");

  private static final Pattern DIGITS =
      Pattern.compile("(?:0[xX]|\\\\x)(\\p{XDigit})|(?:0[xX]|\\\\x)?+((?:\\p{XDigit}{2})++)");

  private final JsonInput json;
  private final List<Exchange> exchanges = new ArrayList<>();
  private String protocol = "";
  private String note = "";
  private OptionalInt address = OptionalInt.empty();
  private OptionalInt baud = OptionalInt.empty();

  private CaptureJson(JsonInput json) {
    this.json = json;
  }

  /**
   * Whether the text is meant as a capture, by the keys before any damage. A dump may have a key
   * "protocol" too.
   */
  static boolean isMeant(String text) {
    Set<String> keys = keys(text);
    return keys.contains("exchanges")
        || (keys.contains("protocol") && !keys.contains("words") && !keys.contains("blocks"));
  }

  private static Set<String> keys(String text) {
    Set<String> keys = new HashSet<>();
    JsonReader json = new JsonReader(new StringReader(text));
    try {
      if (json.peek() == JsonToken.BEGIN_OBJECT) {
        json.beginObject();
        while (json.hasNext()) {
          keys.add(json.nextName());
          json.skipValue();
        }
      }
      return keys;
    } catch (IOException e) {
      return keys;
    }
  }

  static SerialCapture parse(String text) throws BadInputException {
    // The version is checked first, since a later version may have changed the keys that precede
    // it.
    if (keys(text).contains("version")) {
      JsonInput.parse(text, CaptureJson::findVersion);
    }
    return JsonInput.parse(text, json -> new CaptureJson(json).capture());
  }

  private static boolean findVersion(JsonInput json) throws IOException, BadInputException {
    json.beginObject();
    while (!json.nextName().equals("version")) {
      json.skipValue();
    }
    json.version();
    return true;
  }

  private SerialCapture capture() throws IOException, BadInputException {
    json.expect(
        JsonToken.BEGIN_OBJECT, "a capture is a JSON object with \"protocol\" and \"exchanges\"");
    json.beginObject();
    while (json.hasNext()) {
      String key = json.nextName();
      switch (json.peek() == JsonToken.NULL ? "" : key) {
        case "protocol" -> protocol = text("protocol: it must be a name in quotes");
        case "note" -> note = text("note: it must be a text in quotes");
        case "address" -> address = whole("address", 0, 255);
        case "baud" -> baud = whole("baud", 1, FASTEST_BAUD);
        case "exchanges" -> exchanges();
        default -> json.skipValue();
      }
    }
    json.endObject();
    json.expect(JsonToken.END_DOCUMENT, "something follows the capture");
    if (exchanges.isEmpty()) {
      throw new BadInputException("it has no \"exchanges\", so it is no capture of a serial line");
    }
    return new SerialCapture(
        protocol.strip().toLowerCase(Locale.ROOT), address, baud, note, exchanges);
  }

  private OptionalInt whole(String key, int least, int most) throws IOException, BadInputException {
    String rule = ": it is a whole number from " + least + " to " + most + ", without quotes";
    return OptionalInt.of(json.whole(least, most, key + rule));
  }

  private void exchanges() throws IOException, BadInputException {
    json.expect(JsonToken.BEGIN_ARRAY, "exchanges: it must be a list");
    json.beginArray();
    while (json.hasNext()) {
      exchanges.add(exchange("exchange " + (exchanges.size() + 1) + ": "));
    }
    json.endArray();
  }

  private Exchange exchange(String where) throws IOException, BadInputException {
    String rule = where + "it must be an object with \"request\" and \"reply\"";
    json.expect(JsonToken.BEGIN_OBJECT, rule);
    byte[] request = new byte[0];
    byte[] reply = new byte[0];
    boolean known = false;
    json.beginObject();
    while (json.hasNext()) {
      String key = json.nextName();
      known |= key.equals("request") || key.equals("reply");
      switch (json.peek() == JsonToken.NULL ? "" : key) {
        case "request" -> request = bytes(where + "request: ");
        case "reply" -> reply = bytes(where + "reply: ");
        default -> json.skipValue();
      }
    }
    json.endObject();
    if (!known) {
      throw new BadInputException(rule);
    }
    return new Exchange(request, reply);
  }

  private byte[] bytes(String where) throws IOException, BadInputException {
    String example = "in hexadecimal, such as \"DD A5 03\"";
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Matcher groups = GROUP.matcher(text(where + "it must be bytes " + example));
    while (groups.find()) {
      Matcher digits = DIGITS.matcher(groups.group());
      if (!digits.matches()) {
        throw new BadInputException(
            where + Words.quote(groups.group()) + " is not whole bytes " + example);
      }
      bytes.writeBytes(
          HexFormat.of()
              .parseHex(digits.group(1) == null ? digits.group(2) : "0" + digits.group(1)));
    }
    if (bytes.size() > LONGEST_BYTES) {
      throw new BadInputException(where + "it has over 1 MiB");
    }
    return bytes.toByteArray();
  }

  private String text(String rule) throws IOException, BadInputException {
    json.expect(JsonToken.STRING, rule);
    return json.nextString();
  }

  static String of(SerialCapture capture) {
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      json.setIndent("  ");
      json.beginObject().name("version").value(JsonInput.VERSION);
      json.name("protocol").value(capture.protocol());
      write(json.name("address"), capture.address());
      write(json.name("baud"), capture.baud());
      json.name("note").value(capture.note()).name("exchanges").beginArray();
      for (Exchange exchange : capture.exchanges()) {
        json.beginObject().name("request").value(HEX.formatHex(exchange.request()));
        json.name("reply").value(HEX.formatHex(exchange.reply())).endObject();
      }
      json.endArray().endObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void write(JsonWriter json, OptionalInt number) throws IOException {
    if (number.isPresent()) {
      json.value(number.getAsInt());
    } else {
      json.nullValue();
    }
  }
}
