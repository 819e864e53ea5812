package bms.launcher;

import bms.launcher.client.GatewayClient;
import bms.launcher.client.InteractiveShell;
import bms.launcher.client.Script;
import bms.launcher.client.TerminalInfo;
import bms.launcher.log.Logging;
import bms.launcher.process.CleanupStack;
import bms.launcher.process.ExitException;
import bms.launcher.process.RunFolder;
import bms.launcher.process.TempFolder;
import bms.launcher.protocol.GatewayKind;
import bms.launcher.protocol.HostContract;
import bms.launcher.protocol.Message;
import bms.launcher.protocol.MessageKind;
import bms.launcher.protocol.SimulationMarker;
import bms.launcher.server.GatewayServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code simulate}: a gateway of its own in simulated time, a script, and the summary. */
final class Simulation {
  /** A Monday, and no month with a change to or from summer time follows it. */
  private static final LocalDate FIRST_DAY = LocalDate.of(2026, 6, 1);

  private final LaunchOptions options;
  private final GatewayFolders folders;
  private final CleanupStack cleanup;

  Simulation(LaunchOptions options, GatewayFolders folders, CleanupStack cleanup) {
    this.options = options;
    this.folders = folders;
    this.cleanup = cleanup;
  }

  /**
   * The framework properties for a gateway on a simulation's folder. Empty for a real gateway's
   * folder.
   */
  static Map<String, String> continuing(Path data) throws ExitException {
    Optional<SimulationMarker> marker = marker(data);
    return marker.isEmpty()
        ? Map.of()
        : properties(GatewayKind.AFTER_SIMULATION, marker.get().end(), marker.get().seed());
  }

  int run() throws IOException, ExitException {
    Optional<Path> file = options.simulate().script();
    Script script = file.isPresent() ? Script.of(file.get()) : Script.ofStandardInput();
    Path temp = cleanup.add(TempFolder.create()).folder();
    Path data = options.data().isPresent() ? take(folders.data()) : temp;
    // The socket is in a folder that nobody else knows, so no caller takes this for a real gateway.
    RunFolder run = RunFolder.in(temp);
    run.lock().ifPresent(cleanup::add);
    Map<String, String> properties = starting(data);
    Logging.start("error");
    if (TerminalInfo.showsProgress()) {
      Logging.overwriteProgress();
    }
    GatewayServer.start(run, folders.config(), properties, cleanup);
    GatewayClient client =
        GatewayClient.connect(run)
            .orElseThrow(() -> ExitException.failure("the gateway does not answer"));
    cleanup.later(client::leave);
    int code =
        file.isEmpty() && TerminalInfo.interactive()
            ? new InteractiveShell(client, data, cleanup)
                .run("Time is simulated, and passes only while a command waits: try 'sleep 1h'.")
            : script.run(client);
    for (String summary : CommandTraits.summaries(GatewayServer.bundles())) {
      if (code == HostContract.SUCCESS && !script.endedWith(summary)) {
        // The script may have stopped the command's bundle. That is said, and is no failure.
        int result = client.run(TerminalInfo.atStart(), Message.of(MessageKind.WORDS, summary));
        code = result == HostContract.BAD_INPUT ? code : result;
      }
    }
    return code;
  }

  /** Locks a folder that is new, empty or a simulation's. Any other is not touched. */
  private Path take(Path data) throws IOException, ExitException {
    if (!SimulationMarker.isIn(data)
        && (folders.hasDefaultData(System.getenv()) || !isEmpty(data))) {
      throw ExitException.badInput(
          data
              + ": this is the folder of a real gateway, or holds other files;"
              + " simulate needs a new or empty one, or that of an earlier simulation");
    }
    RunFolder run = RunFolder.in(data);
    cleanup.add(
        run.lock().orElseThrow(() -> ExitException.failure("a gateway already runs on " + data)));
    cleanup.later(
        () -> {
          // After a refusal the folder must still count as empty.
          if (!SimulationMarker.isIn(data)) {
            new TempFolder(run.folder()).close();
          }
        });
    return data;
  }

  private static boolean isEmpty(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.findAny().isEmpty();
    } catch (NoSuchFileException e) {
      return true;
    }
  }

  private Map<String, String> starting(Path data) throws ExitException {
    SimulateOptions given = options.simulate();
    Optional<SimulationMarker> before = marker(data);
    Instant start =
        given
            .start()
            .or(() -> before.map(SimulationMarker::end))
            .orElse(FIRST_DAY.atStartOfDay(ZoneId.systemDefault()).toInstant());
    long seed = given.seed().or(() -> before.map(SimulationMarker::seed)).orElse(0L);
    if (before.isPresent() && start.isBefore(before.get().end())) {
      throw ExitException.badInput(
          "--start: the simulation in %s has run until %s; leave the option out to go on from there"
              .formatted(data, before.get().end().truncatedTo(ChronoUnit.SECONDS)));
    } else if (before.isPresent() && seed != before.get().seed()) {
      throw ExitException.badInput(
          "--seed: the cells in %s were made with the seed %s; give another --data for other cells"
              .formatted(data, before.get().seed()));
    }
    Map<String, String> properties = properties(GatewayKind.SIMULATED_TIME, start, seed);
    properties.put(HostContract.STEP, String.valueOf(given.stepSeconds()));
    properties.put(HostContract.DATA_DIR, data.toString());
    return properties;
  }

  private static Map<String, String> properties(GatewayKind kind, Instant start, long seed) {
    return new HashMap<>(
        Map.of(
            HostContract.SIMULATION, kind.word(),
            HostContract.START, start.toString(),
            HostContract.SEED, String.valueOf(seed)));
  }

  private static Optional<SimulationMarker> marker(Path data) throws ExitException {
    try {
      return SimulationMarker.isIn(data)
          ? Optional.of(SimulationMarker.read(data))
          : Optional.empty();
    } catch (IOException e) {
      throw ExitException.badInput(
          "%s: the simulation in this folder cannot go on: %s; give another --data"
              .formatted(SimulationMarker.file(data), ExitException.cause(e)));
    }
  }
}
