package bms.views.json;

import bms.api.Value;
import bms.api.Words;
import bms.api.device.Figure;
import bms.api.device.Reading;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A JSON object in the making. What is missing becomes null, and text is made printable. */
public final class Json {
  /** The option that asks for JSON. */
  public static final String FLAG = "--json";

  /**
   * The indenting writer loads over a hundred classes. Outlets print single lines, and never load
   * it.
   */
  private static final class Indented {
    static final Gson GSON =
        new GsonBuilder().serializeNulls().disableHtmlEscaping().setPrettyPrinting().create();
  }

  private final JsonObject object = new JsonObject();

  public Json put(String name, String text) {
    return set(name, new JsonPrimitive(Words.printable(text)));
  }

  public Json put(String name, Enum<?> constant) {
    return put(name, Words.of(constant));
  }

  public Json put(String name, boolean truth) {
    return set(name, new JsonPrimitive(truth));
  }

  public Json put(String name, long number) {
    return set(name, new JsonPrimitive(number));
  }

  public Json put(String name, OptionalInt number) {
    return number.isPresent() ? put(name, number.getAsInt()) : set(name, JsonNull.INSTANCE);
  }

  public Json put(String name, Value value, int decimals) {
    return set(name, number(value, decimals));
  }

  public Json put(String name, Json inner) {
    return set(name, inner.object);
  }

  /** A finite number, not rounded. */
  public Json exact(String name, double number) {
    return set(name, new JsonPrimitive(new BigDecimal(Numbers.plain(number))));
  }

  /** A string, a finite number, a boolean, a list or a map of those, or null. */
  public Json any(String name, @Nullable Object value) {
    return set(name, element(value));
  }

  private static JsonElement element(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return array(list.stream().map(Json::element));
    } else if (value instanceof Map<?, ?> map) {
      Json inner = new Json();
      map.forEach((name, each) -> inner.any(String.valueOf(name), each));
      return inner.object;
    } else if (value instanceof Number number) {
      return number(Value.of(number.doubleValue()), 9);
    } else if (value instanceof Boolean truth) {
      return new JsonPrimitive(truth);
    }
    return value == null ? JsonNull.INSTANCE : new JsonPrimitive(Words.printable(value.toString()));
  }

  /** Each of a gauge's figures under its own name. */
  public Json figures(Reading reading) {
    Stream.of(Figure.values())
        .filter(it -> it != Figure.LOWEST_CELL_VOLTS && it != Figure.HIGHEST_CELL_VOLTS)
        .forEach(figure -> put(figure.key(), reading.figure(figure), 4));
    return this;
  }

  public Json values(String name, List<Value> values, int decimals) {
    return set(name, array(values.stream().map(value -> number(value, decimals))));
  }

  public Json integers(String name, Collection<Integer> numbers) {
    return set(name, array(numbers.stream().sorted().map(JsonPrimitive::new)));
  }

  public Json objects(String name, List<Json> objects) {
    return set(name, array(objects.stream().map(each -> each.object)));
  }

  public String line() {
    return object.toString();
  }

  public static String line(List<Json> objects) {
    return array(objects.stream().map(each -> each.object)).toString();
  }

  public void print(PrintWriter out) {
    out.println(Indented.GSON.toJson(object));
  }

  public static void printAll(List<Json> objects, PrintWriter out) {
    out.println(Indented.GSON.toJson(array(objects.stream().map(each -> each.object))));
  }

  private Json set(String name, JsonElement element) {
    object.add(Words.printable(name), element);
    return this;
  }

  private static JsonElement number(Value value, int decimals) {
    if (!value.isValid()) {
      return JsonNull.INSTANCE;
    }
    BigDecimal rounded = Numbers.rounded(value.get(), decimals).stripTrailingZeros();
    return new JsonPrimitive(rounded.setScale(Math.max(0, rounded.scale())));
  }

  private static JsonArray array(Stream<? extends JsonElement> elements) {
    JsonArray array = new JsonArray();
    elements.forEach(array::add);
    return array;
  }
}
