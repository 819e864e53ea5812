package bms.logs;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.log.Dump;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;

/** A dump as JSON. */
final class DumpJson {
  private static final int LONGEST_BLOCK = 255;

  private interface Item<T> {
    T read(String where) throws IOException, BadInputException;
  }

  private final JsonInput json;
  private final Map<Integer, Integer> words = new HashMap<>();
  private final Map<Integer, byte[]> blocks = new HashMap<>();

  private DumpJson(JsonInput json) {
    this.json = json;
  }

  static Dump parse(String text) throws BadInputException {
    if (CaptureJson.isMeant(text)) {
      throw new BadInputException("it is a capture of a serial line, and no smart battery's dump");
    }
    return JsonInput.parse(text, json -> new DumpJson(json).dump());
  }

  private Dump dump() throws IOException, BadInputException {
    json.expect(JsonToken.BEGIN_OBJECT, "a dump is a JSON object with \"words\" and \"blocks\"");
    json.beginObject();
    while (json.hasNext()) {
      switch (json.nextName()) {
        case "version" -> json.version();
        case "words" -> table("words", words, this::word);
        case "blocks" -> table("blocks", blocks, this::block);
        default -> json.skipValue();
      }
    }
    json.endObject();
    json.expect(JsonToken.END_DOCUMENT, "something follows the dump");
    if (words.isEmpty() && blocks.isEmpty()) {
      throw new BadInputException("it has no \"words\", so it is no dump of a battery");
    }
    return new Dump(words, blocks);
  }

  private <T> void table(String name, Map<Integer, T> table, Item<T> item)
      throws IOException, BadInputException {
    json.expect(
        JsonToken.BEGIN_OBJECT, name + ": it must be an object, with keys such as \"0x09\"");
    json.beginObject();
    while (json.hasNext()) {
      String key = json.nextName();
      String where = name + ": " + Words.quote(key) + ": ";
      if (!key.matches("0[xX]\\p{XDigit}{1,2}")) {
        throw new BadInputException(where + "a key is a command from 0x00 to 0xFF");
      } else if (table.put(Integer.decode(key), item.read(where)) != null) {
        throw new BadInputException(where + "this command is given twice");
      }
    }
    json.endObject();
  }

  private int word(String where) throws IOException, BadInputException {
    return json.whole(
        0, 0xFFFF, where + "a word is a whole number from 0 to 65535, without quotes");
  }

  private byte[] block(String where) throws IOException, BadInputException {
    String rule = where + "a block is up to 255 bytes in hexadecimal, such as \"47 57\"";
    json.expect(JsonToken.STRING, rule);
    String text = json.nextString().strip();
    if (!text.matches("(\\p{XDigit}{2} *+){0," + LONGEST_BLOCK + "}+")) {
      throw new BadInputException(rule);
    }
    return HexFormat.of().parseHex(text.replace(" ", ""));
  }

  static String of(Dump dump) {
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      json.setIndent("  ");
      json.beginObject().name("version").value(JsonInput.VERSION).name("words").beginObject();
      for (Map.Entry<Integer, Integer> word : dump.words().entrySet()) {
        json.name(key(word.getKey())).value(word.getValue());
      }
      json.endObject().name("blocks").beginObject();
      for (Map.Entry<Integer, byte[]> block : dump.blocks().entrySet()) {
        json.name(key(block.getKey()))
            .value(HexFormat.ofDelimiter(" ").withUpperCase().formatHex(block.getValue()));
      }
      json.endObject().endObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static String key(int command) {
    return String.format(Locale.ROOT, "0x%02X", command);
  }
}
