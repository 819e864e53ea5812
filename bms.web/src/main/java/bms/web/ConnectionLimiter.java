package bms.web;

import org.apache.felix.http.jetty.ConnectorFactory;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.LocalConnector;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.NetworkConnector;
import org.eclipse.jetty.server.Server;
import org.osgi.framework.BundleContext;

/**
 * Limits the connections of our server. Felix has no setting for that, and shows its server only to
 * a factory of connectors, so this poses as one for a moment.
 */
final class ConnectionLimiter implements ConnectorFactory {
  static final int MOST = 128;

  /**
   * At the limit, connections that say nothing for this long make room. A stream speaks more often.
   */
  private static final long IDLE_MILLIS = 1500;

  private final int port;
  private boolean applied;

  ConnectionLimiter(int port) {
    this.port = port;
  }

  /** Returns whether a server listens on this port, and now has the limit. */
  static boolean apply(BundleContext context, int port) {
    ConnectionLimiter limiter = new ConnectionLimiter(port);
    context.registerService(ConnectorFactory.class, limiter, null).unregister();
    return limiter.applied;
  }

  @Override
  public Connector createConnector(Server server) {
    for (Connector connector : server.getConnectors()) {
      if (connector instanceof NetworkConnector network && network.getLocalPort() == port) {
        NetworkConnectionLimit limit = new NetworkConnectionLimit(MOST, connector);
        limit.setEndPointIdleTimeout(IDLE_MILLIS);
        server.addManaged(limit);
        StalledConnections.watch(connector);
        applied = true;
      }
    }
    return new LocalConnector(server);
  }
}
