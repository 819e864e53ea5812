package bms.launcher.client;

import bms.launcher.process.ExitException;
import bms.launcher.process.RunFolder;
import bms.launcher.protocol.HostContract;
import bms.launcher.protocol.Message;
import bms.launcher.protocol.MessageChannel;
import bms.launcher.protocol.MessageKind;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** The caller's end of a session with a gateway, in this process or in another. */
public final class GatewayClient {
  private static final long LAST_WORDS_SECONDS = 3;

  private final MessageChannel messages;
  private final Path config;
  private final boolean monitorOnly;
  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private final OutputStream err = new FileOutputStream(FileDescriptor.err);
  private final Lock busy = new ReentrantLock();
  private volatile boolean leaving;

  private GatewayClient(MessageChannel messages, Path config, boolean monitorOnly) {
    this.messages = messages;
    this.config = config;
    this.monitorOnly = monitorOnly;
  }

  /** Empty if no gateway runs there, or if it is just stopping. */
  public static Optional<GatewayClient> connect(RunFolder run) throws IOException, ExitException {
    Optional<SocketChannel> channel = run.connect();
    if (channel.isEmpty()) {
      return Optional.empty();
    }
    MessageChannel messages = new MessageChannel(channel.get());
    List<String> welcome;
    try {
      messages.send(
          Message.of(
              MessageKind.HELLO, HostContract.VERSION, Path.of("").toAbsolutePath().toString()));
      welcome = messages.receive().words();
    } catch (IOException e) {
      messages.close();
      return Optional.empty();
    }
    if (!welcome.get(0).equals(HostContract.VERSION)) {
      throw ExitException.failure("the running gateway is another version of bms; restart it");
    }
    return Optional.of(
        new GatewayClient(messages, Path.of(welcome.get(1)), Boolean.parseBoolean(welcome.get(2))));
  }

  /** The folder that the gateway was started with. */
  public Path config() {
    return config;
  }

  /** Whether the gateway was started for one command, and ends with it. */
  public boolean monitorOnly() {
    return monitorOnly;
  }

  /** Runs a command, passes its output on, and returns its exit code. */
  public int run(Message screen, Message command) throws ExitException {
    busy.lock();
    try {
      messages.send(screen);
      messages.send(command);
      return relay();
    } catch (IOException e) {
      if (leaving) {
        return HostContract.INTERRUPTED;
      }
      throw ExitException.failure("the gateway has stopped");
    } finally {
      busy.unlock();
    }
  }

  private int relay() throws IOException, ExitException {
    Optional<IOException> lost = Optional.empty();
    Message message = messages.receive();
    for (; message.kind() != MessageKind.DONE; message = messages.receive()) {
      try {
        (message.kind() == MessageKind.OUT ? out : err).write(message.bytes());
      } catch (IOException e) {
        if (message.kind() == MessageKind.OUT && lost.isEmpty()) {
          lost = Optional.of(e);
          interrupt();
        }
      }
    }
    if (lost.isEmpty()) {
      return Integer.parseInt(message.words().get(0));
    }
    // A reader such as head closes its pipe early, which is not an error.
    String cause = ExitException.cause(lost.get());
    if (cause.equals("Broken pipe")) {
      throw ExitException.silent();
    }
    throw ExitException.failure("the results cannot be written: " + cause);
  }

  /** What the last word could become. A gateway that has gone suggests nothing. */
  List<String> complete(List<String> words) {
    try {
      messages.send(Message.of(MessageKind.COMPLETE, words));
      Message answer = messages.receive();
      while (answer.kind() != MessageKind.CANDIDATES) {
        answer = messages.receive();
      }
      return answer.words();
    } catch (IOException e) {
      return List.of();
    }
  }

  /** Asks the running command to end. Any thread may call it. */
  void interrupt() {
    try {
      messages.send(Message.of(MessageKind.INTERRUPT));
    } catch (IOException e) {
      // The thread that waits for the command learns of the lost gateway too.
      return;
    }
  }

  /** Lets an interrupted command finish its output, as {@code watch} must to restore the cursor. */
  public void leave() throws IOException, InterruptedException {
    leaving = true;
    interrupt();
    if (busy.tryLock(LAST_WORDS_SECONDS, TimeUnit.SECONDS)) {
      busy.unlock();
    }
    messages.close();
  }
}
