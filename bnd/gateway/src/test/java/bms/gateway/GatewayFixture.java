package bms.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.TestSite.Result;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Predicate;

/** For tests that talk to a gateway on the folder {@code data}, in real or in simulated time. */
public abstract class GatewayFixture extends SiteFixture {
  private static final int MOST_TENTHS_OF_A_SECOND = 600;

  private SimulatedGateway simulation;

  /**
   * From now on commands go to a gateway in simulated time, on the demo unless options are given.
   */
  public void simulate(String... options) {
    simulation = new SimulatedGateway(site, options);
  }

  /** The next command starts it again. */
  public void stopSimulation() throws Exception {
    simulation.stop();
  }

  public Result tell(String... lines) throws Exception {
    return simulation != null
        ? simulation.tell(lines)
        : site.pipe(String.join("\n", lines), "--data", "data");
  }

  /** As {@link #tell}, for a question that is repeated: a process for each would occupy a core. */
  public Result poll(String line) throws Exception {
    Optional<Result> answer = simulation == null ? SocketSession.run(site, line) : Optional.empty();
    return answer.isPresent() ? answer.get() : tell(line);
  }

  /** Lets the gateway's time pass until the probe shows what is wanted. */
  public <T> T await(Callable<T> probe, Predicate<T> wanted) throws Exception {
    if (simulation == null) {
      return TestSite.await(probe, wanted);
    }
    T seen = probe.call();
    for (int i = 0; i < MOST_TENTHS_OF_A_SECOND && !wanted.test(seen); i++) {
      tell("sleep 0.1").ok();
      seen = probe.call();
    }
    assertThat(seen).matches(wanted);
    return seen;
  }

  public JsonObject status(String pack) throws Exception {
    return firstPack(poll("status " + pack + " --json"));
  }

  private static JsonObject firstPack(Result status) {
    return status.json().getAsJsonArray().get(0).getAsJsonObject();
  }

  public JsonObject awaitStatus(String pack, Predicate<JsonObject> wanted) throws Exception {
    return await(() -> firstPack(poll("status " + pack + " --json")), wanted);
  }

  public void awaitClosed(String pack) throws Exception {
    awaitStatus(pack, it -> it.get("connection").getAsString().equals("closed"));
  }

  public List<JsonObject> events(String pack) throws Exception {
    return poll("events " + pack + " --json").json().getAsJsonArray().asList().stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  public static String text(JsonObject object, String name) {
    return object.get(name).getAsString();
  }

  public static List<String> latches(JsonObject status) {
    return status.getAsJsonArray("faults").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(fault -> fault.get("latched").getAsBoolean())
        .map(fault -> text(fault, "kind"))
        .toList();
  }

  /** A string of two chips under a steady load, with a current sensor and no switches. */
  public void writeVan() throws Exception {
    site.write("site/bms.sim.ata6870-van.cfg", "chips = 2", "load = -10", "capacityAh = 100");
    site.write("site/bms.ata6870-van.cfg", "chips = 2", "powerLine = van.pd");
    writeVanPack();
  }

  public void writeVanPack(String... more) throws Exception {
    site.write(
        "site/bms.pack-van.cfg",
        "chemistry = nmc",
        "capacityAh = 100",
        "currentSensor = van.current",
        "maxChargeAmperes = 20",
        "maxDischargeAmperes = 20",
        String.join("\n", more));
  }

  /** A latch acts at once, and reaches the disk on another thread. */
  public void awaitVansLatchOnDisk() throws Exception {
    Path file = site.path("data/packs/van.state");
    TestSite.await(
        () -> Files.exists(file) ? Files.readString(file) : "",
        text -> text.contains("overcurrent"));
  }

  public void latchVan() throws Exception {
    tell("sim:load van 30").ok();
    awaitStatus("van", it -> latches(it).contains("overcurrent"));
    tell("sim:load van -10").ok();
  }
}
