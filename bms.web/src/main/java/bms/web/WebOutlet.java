package bms.web;

import bms.api.FailureException;
import bms.api.Health;
import bms.api.Part;
import bms.web.access.AccessToken;
import bms.web.access.Sessions;
import bms.web.routes.DispatchServlet;
import bms.web.routes.GatewayView;
import jakarta.servlet.Servlet;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The page of one set of settings: its servlet and, where we run it, its server. */
final class WebOutlet implements Part, AutoCloseable {
  static final String NAME = "web";
  private static final Logger LOG = LoggerFactory.getLogger(WebOutlet.class);
  private static final String WHITEBOARD = "osgi.http.whiteboard.";
  private static final long RETRY_SECONDS = 5;

  /** Starts a server, if Felix's Jetty is there. Its arrival starts the component anew. */
  interface Starter {
    Optional<JettyServer> start() throws FailureException;
  }

  private final DispatchServlet dispatcher;
  private final AccessToken token;
  private final Path tokenFile;
  private final ServiceRegistration<Servlet> servlet;
  private final ServiceRegistration<Runnable> shutdownNotice;
  private final ScheduledExecutorService retryTimer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "bms-web"));
  private @Nullable JettyServer server;
  private volatile String place;
  private volatile Health health = Health.OK;

  /** Without a starter it joins the container's server, under {@code /bms}. */
  WebOutlet(
      WebSettings settings,
      GatewayView gateway,
      Path data,
      Optional<Starter> starter,
      BundleContext context) {
    tokenFile = data.resolve("web-token");
    token = new AccessToken(tokenFile);
    dispatcher = new DispatchServlet(gateway, settings.guard(new Sessions(token, gateway.clock())));
    place = starter.isPresent() ? "does not listen" : "at /bms/ of the container's HTTP server";
    Map<String, Object> where =
        starter.isPresent()
            ? Map.of(
                WHITEBOARD + "servlet.pattern",
                "/*",
                WHITEBOARD + "target",
                "(" + JettyServer.PID + ".name=" + JettyServer.NAME + ")")
            : Map.of(WHITEBOARD + "servlet.pattern", "/bms/*");
    servlet = context.registerService(Servlet.class, dispatcher, FrameworkUtil.asDictionary(where));
    shutdownNotice =
        context.registerService(
            Runnable.class,
            (Runnable) dispatcher::gatewayStops,
            FrameworkUtil.asDictionary(Map.of("bms.host.role", "before-shutdown")));
    ensureRunning(starter);
  }

  /** Makes sure that a server and a token exist, also after the token has been deleted. */
  @SuppressWarnings("FutureReturnValueIgnored") // Each try reports its own failure.
  private synchronized void ensureRunning(Optional<Starter> starter) {
    if (retryTimer.isShutdown()) {
      return;
    }
    try {
      if (server == null && starter.isPresent()) {
        server = starter.get().start().orElse(null);
        if (server == null) {
          health = new Health(Health.Status.STARTING, "it waits for the bundle of Felix's Jetty");
          return;
        }
        place = "at " + server.url();
        LOG.info("The web page is {}", place);
      }
      token.secret();
      health = Health.OK;
    } catch (FailureException e) {
      String reason = String.valueOf(e.getMessage());
      if (!reason.equals(health.reason())) {
        LOG.warn("{}", reason);
      }
      health =
          new Health(
              server == null && starter.isPresent()
                  ? Health.Status.NO_TRANSPORT
                  : Health.Status.DEGRADED,
              reason);
    }
    retryTimer.schedule(() -> ensureRunning(starter), RETRY_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Health health() {
    return health;
  }

  @Override
  public String description() {
    return place + "; its token is in " + tokenFile;
  }

  @Override
  public boolean simulated() {
    return false;
  }

  @Override
  public Map<String, Long> counters() {
    return dispatcher.counters();
  }

  @Override
  public synchronized void close() {
    retryTimer.shutdownNow();
    shutdownNotice.unregister();
    dispatcher.close();
    servlet.unregister();
    if (server != null) {
      server.close();
    }
  }
}
