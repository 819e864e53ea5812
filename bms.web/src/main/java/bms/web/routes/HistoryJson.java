package bms.web.routes;

import bms.api.Value;
import bms.api.history.History;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;

/** Writes what the history holds as JSON. */
final class HistoryJson {
  private HistoryJson() {}

  static JsonObject entry(GatewayView gateway, History.Entry entry) {
    JsonObject json =
        JsonParser.parseString(gateway.views().event(entry.event(), entry.simulated()))
            .getAsJsonObject();
    json.add(
        "black_box",
        entry.blackBox().isPresent()
            ? new JsonPrimitive(entry.blackBox().getAsLong())
            : JsonNull.INSTANCE);
    return json;
  }

  static JsonElement value(Value value) {
    return value.isValid() ? new JsonPrimitive(value.get()) : JsonNull.INSTANCE;
  }
}
