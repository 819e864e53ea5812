package bms.launcher;

import bms.launcher.LaunchOptions.Mode;
import bms.launcher.log.Logging;
import bms.launcher.process.CleanupStack;
import bms.launcher.process.ExitException;
import bms.launcher.protocol.HostContract;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;

/** The entry point, and the only place that ends the process. */
public final class Main {
  private final CleanupStack cleanup = new CleanupStack();

  /** Whether a signal is the regular way to end, as it is for {@code serve}. */
  private volatile boolean endsBySignal;

  /** Failures that a signal causes by stopping the gateway are not reported. */
  private volatile boolean stopping;

  private Main() {}

  public static void main(String[] arguments) throws InterruptedException {
    Main main = new Main();
    Runtime.getRuntime().addShutdownHook(new Thread(main::stop, "bms stop"));
    int code = HostContract.FAILURE;
    try {
      code = main.run(LaunchOptions.parse(List.of(arguments)));
    } catch (ExitException e) {
      if (!main.stopping) {
        String.valueOf(e.getMessage()).lines().forEach(Logging::print);
      }
      code = e.code();
    } catch (RuntimeException | Error e) {
      StringWriter trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      trace.toString().lines().forEach(Logging::print);
    } finally {
      main.endsBySignal = false;
    }
    System.exit(code);
  }

  private int run(LaunchOptions options) throws ExitException, InterruptedException {
    if (options.mode() == Mode.VERSION) {
      System.out.println("bms " + Main.class.getPackage().getImplementationVersion());
      return HostContract.SUCCESS;
    } else if (options.mode() == Mode.HELP) {
      System.out.println(LaunchOptions.USAGE);
    }
    endsBySignal = options.mode() == Mode.SERVE;
    GatewayFolders folders =
        GatewayFolders.of(options, Path.of(System.getProperty("bms.demo")), System.getenv());
    try {
      return options.mode() == Mode.SIMULATE
          ? new Simulation(options, folders, cleanup).run()
          : new Launcher(options, folders, cleanup).run();
    } catch (IOException e) {
      throw ExitException.failure(
          folders.data() + ": no gateway can use this folder: " + ExitException.cause(e));
    }
  }

  private void stop() {
    stopping = true;
    boolean regular = endsBySignal;
    cleanup.run();
    Logging.flush();
    if (regular) {
      Runtime.getRuntime().halt(HostContract.SUCCESS);
    }
  }
}
