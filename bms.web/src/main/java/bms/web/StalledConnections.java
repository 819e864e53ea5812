package bms.web;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jetty.io.AbstractEndPoint;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Connector;

/**
 * Closes connections that wait for their client, once they are in the way of others. An idle
 * time-out alone does not: a byte now and then defeats it.
 */
final class StalledConnections implements Connection.Listener {
  /** Below the limit of connections, so that the server goes on accepting. */
  private static final int MOST_OPEN = ConnectionLimiter.MOST - 8;

  /** Each holds a request's slot and its reply's memory. This is half of those slots. */
  private static final int MOST_UNREAD = 16;

  /**
   * The newest connections are spared, since they look stalled until their request has been read.
   */
  private static final int SPARED = 48;

  private static final Duration PATIENCE = Duration.ofSeconds(2);

  private final Connector connector;

  private StalledConnections(Connector connector) {
    this.connector = connector;
  }

  /** It ends with the connector. */
  static void watch(Connector connector) {
    StalledConnections watcher = new StalledConnections(connector);
    connector.addEventListener(watcher);
    watcher.sweep(List.of());
  }

  @Override
  public void onOpened(Connection connection) {
    makeRoom();
  }

  private synchronized void makeRoom() {
    List<EndPoint> open = oldestFirst().toList();
    open.stream()
        .limit(Math.max(0, open.size() - SPARED))
        .filter(it -> it.isFillInterested() || isUnread(it))
        .limit(Math.max(0, open.size() - MOST_OPEN))
        .forEach(EndPoint::close);
  }

  private void sweep(List<EndPoint> before) {
    List<EndPoint> unread = oldestFirst().filter(StalledConnections::isUnread).toList();
    if (connector.isRunning()) {
      connector.getScheduler().schedule(() -> sweep(unread), PATIENCE);
    }
    unread.stream()
        .filter(before::contains)
        .limit(Math.max(0, unread.size() - MOST_UNREAD))
        .forEach(EndPoint::close);
    makeRoom();
  }

  private Stream<EndPoint> oldestFirst() {
    return connector.getConnectedEndPoints().stream()
        .filter(EndPoint::isOpen)
        .sorted(Comparator.comparingLong(EndPoint::getCreatedTimeStamp));
  }

  private static boolean isUnread(EndPoint endPoint) {
    return endPoint instanceof AbstractEndPoint socket && socket.getWriteFlusher().isPending();
  }
}
