package bms.gateway.outlets;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.PageFixture;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import org.junit.jupiter.api.Test;

class StoppedConsoleIT extends PageFixture {
  /** Drops the counters, which change between two queries. */
  private static List<JsonElement> withoutCounters(JsonArray devices) {
    devices.forEach(device -> device.getAsJsonObject().remove("counters"));
    return devices.asList();
  }

  @Test
  void thePageGoesOnWithTheJsonOfTheCommandsAndStartBringsThemBack() throws Exception {
    writeVan();
    servePage();
    latchVan();
    JsonObject status = status("van");
    JsonArray devices = tell("devices --json").json().getAsJsonArray();

    tell("stop bms.console").ok();

    assertThat(tell("status").refusal()).contains("'start bms.console'");
    JsonObject shown = get("api/packs/van").getAsJsonObject();
    assertThat(shown.keySet()).isEqualTo(status.keySet());
    assertThat(latches(shown)).containsExactly("overcurrent");
    assertThat(get("api/packs/van/events").toString()).contains("overcurrent");
    assertThat(withoutCounters(get("api/system").getAsJsonObject().getAsJsonArray("devices")))
        .isEqualTo(withoutCounters(devices));
    assertThat(send("GET", "metrics").body()).contains("pack=\"van\"");
    assertThat(send("GET", "").statusCode()).isEqualTo(200);
    assertThat(send("GET", "health").statusCode()).isEqualTo(200);

    tell("start bms.console").ok();
    assertThat(latches(status("van"))).containsExactly("overcurrent");
    assertThat(tell("start --help").ok()).contains("Start a bundle");
  }

  @Test
  void commandsDoNotNeedTheViewsToRun() throws Exception {
    writeVan();
    site.serve("--config", "site", "--data", "data");
    assertThat(tell("stop bms.views", "status van --json").ok()).contains("cells_V");
    assertThat(tell("swap bms.views").refusal()).contains("stands on bms.views");
  }
}
