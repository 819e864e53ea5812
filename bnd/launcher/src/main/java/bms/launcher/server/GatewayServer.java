package bms.launcher.server;

import bms.launcher.log.Logging;
import bms.launcher.process.CleanupStack;
import bms.launcher.process.ExitException;
import bms.launcher.process.RunFolder;
import bms.launcher.process.TempFolder;
import bms.launcher.protocol.HostContract;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.osgi.framework.BundleException;
import org.slf4j.LoggerFactory;

/** A gateway in this process, and the socket that leads to it. */
public final class GatewayServer {
  /** How long other callers' commands may go on after the gateway's own work is done. */
  private static final long GRACE_SECONDS = 10;

  private final FelixContainer container;
  private final RunFolder run;
  private final ServerSocketChannel server;
  private final ExecutorService callers = Executors.newCachedThreadPool();

  private GatewayServer(FelixContainer container, RunFolder run) throws IOException {
    this.container = container;
    this.run = run;
    this.server = run.listen();
  }

  /** Starts it, for the holder of the lock. Callers that come early wait in the socket's queue. */
  public static GatewayServer start(
      RunFolder run, Path config, Map<String, String> given, CleanupStack cleanup)
      throws IOException, ExitException {
    Path watched = config;
    if (config.toString().matches("(?s).*[,$\\\\].*")) {
      // File Install would split the name at a comma, and substitute variables in it.
      watched = cleanup.add(TempFolder.create()).linkTo(config);
    }
    Map<String, String> properties = new HashMap<>(given);
    properties.put(HostContract.CONFIG_DIR, config.toString());
    // The serial library runs native code that it finds in this folder, so no other user may own
    // it.
    System.setProperty("java.io.tmpdir", run.folder().toString());
    GatewayServer gateway =
        new GatewayServer(new FelixContainer(run.cache(), watched, properties), run);
    cleanup.later(gateway::stop);
    gateway.boot();
    new Thread(gateway::accept, "bms socket").start();
    return gateway;
  }

  public static Path bundles() {
    return Path.of(System.getProperty("bms.home"), "bundles");
  }

  private synchronized void boot() throws IOException, ExitException {
    try {
      container.start(bundles());
    } catch (BundleException e) {
      throw ExitException.failure("the gateway cannot start: " + e.getMessage());
    }
    List<String> refusals = container.startSimulation();
    if (!refusals.isEmpty()) {
      refusals.subList(0, refusals.size() - 1).forEach(Logging::print);
      throw ExitException.badInput(refusals.get(refusals.size() - 1));
    }
  }

  private void accept() {
    try {
      while (true) {
        SocketChannel caller = server.accept();
        callers.execute(() -> serve(caller));
      }
    } catch (ClosedChannelException e) {
      callers.shutdown();
    } catch (IOException e) {
      LoggerFactory.getLogger("bms").error("The socket takes no more callers: {}", e.toString());
    }
  }

  @SuppressWarnings("unchecked") // The contract gives the service's type.
  private void serve(SocketChannel caller) {
    try (caller) {
      container.prepareForCaller();
      container
          .service(Consumer.class, HostContract.SESSIONS)
          .ifPresent(host -> host.accept(caller));
    } catch (IOException e) {
      LoggerFactory.getLogger("bms").debug("A caller's socket did not close", e);
    }
  }

  public void awaitEnd() throws InterruptedException {
    container.awaitEnd();
  }

  /** Takes no new callers, and gives those that are here a while to finish. */
  public void drain() throws IOException, InterruptedException {
    server.close();
    callers.awaitTermination(GRACE_SECONDS, TimeUnit.SECONDS);
  }

  private synchronized void stop() throws IOException, BundleException, InterruptedException {
    server.close();
    run.removeSocket();
    container.stop();
  }
}
