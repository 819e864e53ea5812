package bms.launcher;

import bms.launcher.LaunchOptions.Mode;
import bms.launcher.client.GatewayClient;
import bms.launcher.client.InteractiveShell;
import bms.launcher.client.Script;
import bms.launcher.client.TerminalInfo;
import bms.launcher.log.Logging;
import bms.launcher.process.CleanupStack;
import bms.launcher.process.ExitException;
import bms.launcher.process.RunFolder;
import bms.launcher.process.TempFolder;
import bms.launcher.protocol.HostContract;
import bms.launcher.protocol.Message;
import bms.launcher.protocol.MessageKind;
import bms.launcher.protocol.SimulationMarker;
import bms.launcher.server.GatewayServer;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** Finds the gateway of a data folder or becomes it, and then does what the user asked. */
final class Launcher {
  /**
   * A gateway that is starting or stopping holds its lock but has no socket, so a caller retries.
   */
  private static final int ATTEMPTS = 600;

  private static final int SHELL_PATIENCE = 60;
  private static final long PAUSE_MILLIS = 50;

  private final LaunchOptions options;
  private final GatewayFolders folders;
  private final CleanupStack cleanup;

  Launcher(LaunchOptions options, GatewayFolders folders, CleanupStack cleanup) {
    this.options = options;
    this.folders = folders;
    this.cleanup = cleanup;
  }

  int run() throws IOException, ExitException, InterruptedException {
    RunFolder run = RunFolder.in(folders.data());
    boolean told = false;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Optional<GatewayClient> client = GatewayClient.connect(run);
      if (client.isPresent() && client.get().monitorOnly() && attempt < patience()) {
        client.get().leave();
        if (!told && options.mode() == Mode.SERVE) {
          Logging.print("Waiting for another command on " + folders.data() + " to end.");
          told = true;
        }
      } else if (client.isPresent()) {
        return visit(client.get());
      }
      CommandTraits traits =
          CommandTraits.of(options, GatewayServer.bundles(), folders.config().resolve("plugins"));
      if (traits.offline()) {
        return own(new RunFolder(cleanup.add(TempFolder.create()).folder()), traits);
      }
      Optional<FileChannel> lock = run.lock();
      if (lock.isPresent()) {
        cleanup.add(lock.get());
        return own(run, traits);
      } else if (attempt >= SHELL_PATIENCE && SimulationMarker.isIn(folders.data())) {
        throw ExitException.failure(
            folders.data() + ": a simulation runs on this folder; try again when it has ended");
      }
      Thread.sleep(PAUSE_MILLIS);
    }
    throw ExitException.failure(
        folders.data() + ": a gateway holds this folder, but does not answer");
  }

  /**
   * For how many attempts a caller waits for a gateway that runs one command to end. A status poll
   * must not keep a service from starting, nor take a script's gateway away under it.
   */
  private int patience() {
    return switch (options.mode()) {
      case SERVE -> ATTEMPTS - 1;
      case SHELL -> SHELL_PATIENCE;
      default -> 0;
    };
  }

  private int visit(GatewayClient client) throws IOException, ExitException {
    if (options.config().isPresent() && !client.config().equals(folders.config())) {
      throw ExitException.badInput(
          "the gateway on %s runs the configuration %s, not %s; give another --data"
              .formatted(folders.data(), client.config(), folders.config()));
    } else if (options.mode() == Mode.SERVE) {
      String hint = client.monitorOnly() ? " for one command, such as watch; end that first" : "";
      throw ExitException.failure("a gateway already runs on " + folders.data() + hint);
    }
    String hint =
        client.monitorOnly() ? "\nIt only monitors, and ends with another's command." : "";
    return talk(client, "Connected to the running gateway of " + client.config() + "." + hint);
  }

  private int own(RunFolder run, CommandTraits traits)
      throws IOException, ExitException, InterruptedException {
    boolean prompt = options.mode() == Mode.SHELL && TerminalInfo.interactive();
    Logging.start(options.mode() == Mode.SERVE ? "info" : prompt ? "warn" : "error");
    Path data = run.folder().resolve("..").normalize();
    Map<String, String> properties = new HashMap<>(Simulation.continuing(data));
    properties.put(HostContract.DATA_DIR, data.toString());
    properties.put(HostContract.OFFLINE, String.valueOf(traits.offline()));
    properties.put(HostContract.MONITOR_ONLY, String.valueOf(options.monitorOnly()));
    GatewayServer gateway = GatewayServer.start(run, folders.config(), properties, cleanup);
    if (options.mode() == Mode.SERVE) {
      LoggerFactory.getLogger("bms")
          .info("Serving {}, with its data in {}", folders.config(), folders.data());
      gateway.awaitEnd();
      return HostContract.SUCCESS;
    }
    GatewayClient client =
        GatewayClient.connect(run)
            .orElseThrow(() -> ExitException.failure("the gateway does not answer"));
    String what = folders.isDemo() ? "the simulated demo" : folders.config().toString();
    int code = talk(client, "Running " + what + " until you leave.");
    if (code == HostContract.SUCCESS && traits.isTransient()) {
      Logging.print(
          "No gateway was running, so no change outlasts this command. Use the shell, or 'serve'.");
    }
    client.leave();
    gateway.drain();
    return code;
  }

  private int talk(GatewayClient client, String greeting) throws IOException, ExitException {
    cleanup.later(client::leave);
    if (options.mode() != Mode.SHELL) {
      return client.run(TerminalInfo.atStart(), Message.of(MessageKind.WORDS, options.command()));
    }
    return TerminalInfo.interactive()
        ? new InteractiveShell(client, folders.data(), cleanup).run(greeting)
        : Script.piped().run(client);
  }
}
