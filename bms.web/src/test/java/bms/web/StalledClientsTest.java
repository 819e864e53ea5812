package bms.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import bms.api.pack.JsonViews;
import bms.testkit.ManualClock;
import bms.web.access.AccessGuard;
import bms.web.access.AccessToken;
import bms.web.access.Sessions;
import bms.web.routes.DispatchServlet;
import bms.web.routes.GatewayView;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.servlet.ServletHolder;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The servlet on Jetty, without a pack. No idle time-out helps it here. */
@Timeout(60)
class StalledClientsTest {
  private final Server server = new Server();
  private final ServerConnector connector = new ServerConnector(server, 1, 1);
  private final List<Socket> sockets = new ArrayList<>();
  private final Semaphore begun = new Semaphore(0);
  private final CountDownLatch mayAnswer = new CountDownLatch(1);
  private String token;

  @BeforeEach
  void serve(@TempDir Path folder) throws Exception {
    JsonViews views =
        (JsonViews)
            Proxy.newProxyInstance(
                JsonViews.class.getClassLoader(),
                new Class<?>[] {JsonViews.class},
                (self, method, arguments) -> {
                  begun.release();
                  mayAnswer.await();
                  return "[\"" + "x".repeat(200_000) + "\"]";
                });
    ManualClock clock = new ManualClock();
    AccessToken secret = new AccessToken(folder.resolve("web-token"));
    token = secret.secret();
    ServletContextHandler context = new ServletContextHandler();
    context.addServlet(
        new ServletHolder(
            new DispatchServlet(
                new GatewayView(List::of, Optional::empty, List::of, views, null, clock, List::of),
                new AccessGuard(Set.of(), false, true, new Sessions(secret, clock)))),
        "/*");
    connector.setHost("127.0.0.1");
    connector.setIdleTimeout(600_000);
    connector.setAcceptedSendBufferSize(4096);
    connector.setAcceptQueueSize(400);
    server.addConnector(connector);
    server.setHandler(context);
    server.start();
    new ConnectionLimiter(connector.getLocalPort()).createConnector(server);
  }

  @AfterEach
  void stop() throws Exception {
    mayAnswer.countDown();
    for (Socket socket : sockets) {
      socket.close();
    }
    server.stop();
  }

  private Socket send(String text) throws IOException {
    Socket socket = new Socket();
    sockets.add(socket);
    socket.setReceiveBufferSize(4096);
    socket.setSoTimeout(50_000);
    socket.connect(new InetSocketAddress("127.0.0.1", connector.getLocalPort()));
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  private Socket ask(String request, String more) throws IOException {
    return send(
        request + " HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer " + token + "\r\n" + more);
  }

  private String status(String request, String more) throws IOException {
    try (Socket socket = ask(request, more)) {
      return new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9);
    }
  }

  private String status(String request) throws IOException {
    return status(request, "\r\n");
  }

  @Test
  void unreadRepliesBlockNeitherHealthNorADisconnectAndThenGiveWay() throws Exception {
    for (int i = 0; i < 32; i++) {
      ask("GET /api/system", "\r\n");
    }
    begun.acquire(32);

    assertThat(status("GET /api/packs")).isEqualTo("429");
    assertThat(status("GET /health")).as("there is no pack").isEqualTo("503");
    assertThat(status("POST /api/session")).isEqualTo("204");
    assertThat(status("POST /api/packs/rack/disconnect")).as("no such pack").isEqualTo("404");

    mayAnswer.countDown();
    while (!status("GET /api/packs").equals("200")) {
      Thread.sleep(100);
    }
  }

  @Test
  void halfSentHeadersMakeRoomBeforeTheLimitIsReached() throws Exception {
    Socket oldest = ask("GET /api/packs", "X-Half: ");
    assertThat(status("GET /health")).isEqualTo("503");
    for (int i = 0; i < 122; i++) {
      ask("GET /api/packs", "X-Half: ");
    }
    assertThat(oldest.getInputStream().read()).isEqualTo(-1);

    for (int i = 0; i < 200; i++) {
      ask("GET /api/packs", "X-Half: ");
    }
    assertThat(status("GET /health")).isEqualTo("503");
  }

  @Test
  void noRouteWaitsForAHalfSentBody() throws Exception {
    String half = "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: 99\r\n\r\na=";

    assertThat(status("GET /api/packs", half)).isEqualTo("200");
    assertThat(status("POST /api/packs/rack/balance", half)).isEqualTo("400");
  }
}
