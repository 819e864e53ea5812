package bms.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import bms.gateway.TestSite.Result;
import bms.launcher.client.TerminalInfo;
import bms.launcher.process.RunFolder;
import bms.launcher.protocol.HostContract;
import bms.launcher.protocol.Message;
import bms.launcher.protocol.MessageChannel;
import bms.launcher.protocol.MessageKind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.util.Optional;

/** Runs a command over a gateway's socket, as {@code bms} does, but without starting a JVM. */
final class SocketSession {
  private SocketSession() {}

  /** Empty if no gateway listens on the site's folder {@code data}. */
  static Optional<Result> run(TestSite site, String line) throws IOException {
    Optional<SocketChannel> socket = RunFolder.in(site.path("data")).connect();
    if (socket.isEmpty()) {
      return Optional.empty();
    }
    try (MessageChannel gateway = new MessageChannel(socket.get())) {
      gateway.send(Message.of(MessageKind.HELLO, HostContract.VERSION, site.path("").toString()));
      gateway.receive();
      gateway.send(TerminalInfo.atStart());
      gateway.send(Message.of(MessageKind.LINE, line));
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      ByteArrayOutputStream err = new ByteArrayOutputStream();
      Message reply = gateway.receive();
      for (; reply.kind() != MessageKind.DONE; reply = gateway.receive()) {
        (reply.kind() == MessageKind.OUT ? out : err).write(reply.bytes());
      }
      int code = Integer.parseInt(reply.words().get(0));
      return Optional.of(new Result(code, out.toString(UTF_8), err.toString(UTF_8)));
    }
  }
}
