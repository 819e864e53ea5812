package bms.gateway.commands;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.SiteFixture;
import bms.gateway.TestSite;
import bms.gateway.TestSite.Result;
import bms.gateway.TestSite.Running;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/** {@code simulate}, and what later gateways make of its folder. */
class SimulateIT extends SiteFixture {
  private static final String[] SCRIPT = {
    "# Every kind of pack, a trip, and the commands that wait.",
    "sim:load rack -20",
    "sleep 1m",
    "sim:cell rack 7 --volts 4.3",
    "sleep 10",
    "sim:cell rack 7 --release",
    "swap bms.ata6870",
    "authenticate handheld",
    "trace handheld",
    "watch rack --count 2",
    "sim:step 10",
    "sleep 0.2h",
    "status --json",
    "devices",
    "events"
  };

  @Test
  void theSameSeedGivesTheSameOutputAndHistoryAndAnotherDoesNot() throws Exception {
    site.copyDemo();
    site.write("run.bms", SCRIPT);
    // Side by side, so that their threads are disturbed in different ways.
    Running first = simulate("run.bms", "--seed", "7", "--data", "first");
    Running second = simulate("run.bms", "--seed", "7", "--data", "second");
    Result result = first.end();

    assertThat(result.code()).as(result.err()).isZero();
    assertThat(result.out())
        .contains("Swapped bms.ata6870", "Simulated 13 min", "from 2026-06-01 00:00")
        .containsPattern("trips +cell-overvoltage once")
        .isEqualTo(second.end().out());
    assertThat(history("first")).hasSizeGreaterThan(100).isEqualTo(history("second"));

    Result other = simulate("run.bms", "--seed", "8", "--data", "other").end();
    assertThat(other.code()).isZero();
    assertThat(other.out()).isNotEqualTo(result.out());
    assertThat(history("other")).isNotEqualTo(history("first"));
  }

  @Test
  void aLaterRunAndAGatewayGoOnWithTheCalendarAndTheCellsButNeverWithHardware() throws Exception {
    site.pack("site", "van");
    site.write("site/bms.web.cfg", "port = 0");
    Result first =
        pipe(
            "sim:cell van 1 --volts 3.333\nsleep 2h\nsim:summary --json\n",
            "--data",
            "run",
            "--start",
            "2031-03-04",
            "--step",
            "30");
    assertThat(first.err())
        .startsWith("Network outlets stay off in a simulation: bms.web.cfg\n")
        .doesNotContain("http");
    assertThat(first.out().strip()).contains("\"duration_s\":7200.").endsWith("}");

    assertThat(pipe("sleep 1m\n", "--data", "run").out())
        .contains("from 2031-03-04 02:00 to 2031-03-04 02:01", "3.33");
    assertThat(pipe("", "--data", "run", "--seed", "2").refusal()).contains("with the seed 0");
    assertThat(pipe("", "--data", "run", "--start", "2031-03-04").refusal()).contains("run until");

    Files.delete(site.path("site/bms.web.cfg"));
    site.write("site/bms.sunspec.cfg", "port = 0");
    Result later =
        site.pipe("status\nhistory van --last 3h --json\n", "--config", "site", "--data", "run");
    assertThat(later.out()).contains("van (simulated)", "3.33", "2031-03-0");
    assertThat(later.err()).contains("stay off", "bms.sunspec.cfg").doesNotContain("listens");

    site.write("site/bms.spidev-van.cfg", "device = " + site.path("spidev0.0"));
    assertThat(site.run("--config", "site", "--data", "run", "serve").refusal())
        .contains("bms.spidev-van.cfg: the type bms.spidev is refused", "holds a simulation");
  }

  @Test
  void theExamplesBankReportsTheDemandThatItLeftUnservedInThisRun() throws Exception {
    String example = TestSite.HOME.resolve("examples/home-storage").toString();
    String script = "disconnect storage\nsim:load home -20\nsleep 30m\nsim:summary --json\n";
    for (int run = 0; run < 2; run++) {
      Result result =
          site.startShort("--config", example, "simulate", "--step", "10", "--data", "run")
              .endAfter(script);

      assertThat(result.code()).as(result.err()).isZero();
      String json = result.out().substring(result.out().indexOf("{\"simulated\""));
      JsonObject bank =
          JsonParser.parseString(json)
              .getAsJsonObject()
              .getAsJsonArray("packs")
              .get(3)
              .getAsJsonObject();
      double wattHours =
          bank.getAsJsonArray("unserved").asList().stream()
              .mapToDouble(it -> it.getAsJsonObject().get("energy_Wh").getAsDouble())
              .sum();
      // 20 A for half an hour, from 16 LFP cells at 3.2 to 3.35 V.
      assertThat(wattHours).isBetween(512.0, 540.0);
    }
  }

  @Test
  void aRealTransportIsRefusedByNameAndLeavesTheDataFolderEmpty() throws Exception {
    site.pack("site", "van");
    site.write("site/bms.i2cdev-bay.cfg", "device = " + site.path("i2c-1"));

    assertThat(pipe("status\n", "--data", "run").refusal())
        .startsWith("bms.i2cdev-bay.cfg: the type bms.i2cdev is refused");
    assertThat(site.path("run")).isEmptyDirectory();
  }

  @Test
  void noScriptStartsARealTransportOrAPluginThatDoesNotSayItIsSafe() throws Exception {
    site.pack("site", "van");
    plugin("unknown");
    plugin("declared", "Bms-Simulation: safe");
    site.write(
        "run.bms", "", "sleep 1", "felix:start " + "bms.transport.linux", "lb -s", "start unknown");

    Result result = simulate("run.bms").end();

    assertThat(result.code()).isEqualTo(2);
    assertThat(result.out())
        .containsPattern("Installed.*bms.transport.linux")
        .containsPattern("Installed.*unknown")
        .containsPattern("Active.*declared");
    assertThat(result.err())
        .contains("The plugin unknown stays off", "start: unknown stays off")
        .endsWith("run.bms: line 5: stopped at 'start unknown'\n");
  }

  @Test
  void theFolderOfARealGatewayIsRefusedUntouched() throws Exception {
    site.pack("site", "van");
    Path state = site.write("real/packs/van.state", "version=1");

    assertThat(pipe("sleep 1\n", "--data", "real").refusal()).contains("of a real gateway");
    try (Stream<Path> files = Files.walk(site.path("real"))) {
      assertThat(files).containsExactly(site.path("real"), state.getParent(), state);
    }
    assertThat(state).hasContent("version=1");
  }

  /** The code of a plugin that does nothing. */
  public static final class Idle implements BundleActivator {
    @Override
    public void start(BundleContext context) {}

    @Override
    public void stop(BundleContext context) {}
  }

  private void plugin(String name, String... more) throws IOException {
    List<String> headers = new ArrayList<>(List.of(more));
    headers.add("Bundle-Activator: " + Idle.class.getName());
    headers.add("Import-Package: org.osgi.framework");
    site.bundle(
        "site/plugins/" + name + ".jar", name, List.of(Idle.class), headers.toArray(String[]::new));
  }

  private Running simulate(String... arguments) throws IOException {
    return site.startShort(
        Stream.concat(Stream.of("--config", "site", "simulate"), Stream.of(arguments))
            .toArray(String[]::new));
  }

  private Result pipe(String script, String... arguments) throws Exception {
    return simulate(arguments).endAfter(script);
  }

  /** Every row that is recorded, in its order. */
  private List<String> history(String data) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (Connection sql =
            DriverManager.getConnection("jdbc:sqlite:" + site.path(data + "/history.db"));
        Statement query = sql.createStatement()) {
      for (String table :
          List.of("samples_1", "samples_60", "events", "black_boxes", "recordings")) {
        try (ResultSet row = query.executeQuery("SELECT * FROM " + table + " ORDER BY 1")) {
          while (row.next()) {
            StringJoiner text = new StringJoiner("|", table + ": ", "");
            for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
              Object value = row.getObject(i);
              text.add(value instanceof byte[] blob ? HexFormat.of().formatHex(blob) : "" + value);
            }
            rows.add(text.toString());
          }
        }
      }
    }
    return rows;
  }
}
