package bms.transport.socketcan;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.time.Clock;
import bms.api.transport.CanFrame;
import bms.testkit.FakeCanBus;
import bms.transport.linux.sys.Block;
import bms.transport.linux.sys.Socket;
import bms.transport.linux.sys.SystemException;
import bms.transport.linux.testing.FakeKernel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The interface can0, after net/can/raw.c and drivers/net/can/dev of Linux 6.1: a queue of ten
 * frames before a controller that holds one, and repeats it until it is acknowledged.
 */
final class FakeController {
  private static final String FOLDER = "/sys/class/net/can0/";

  private record Datagram(int id, byte[] data, Instant stamp, int flags) {}

  private record Outgoing(RawSocket from, CanFrame frame) {}

  final List<RawSocket> sockets = new ArrayList<>();

  /** What the other end has got. */
  final List<String> wire = new ArrayList<>();

  /** What net.core.rmem_max allows by default on x86-64. */
  int bufferFrames = 550;

  /** Without IFF_ECHO, as on slcan, the kernel echoes a frame as soon as it is queued. */
  boolean driverEchoes = true;

  boolean oneShot;
  boolean queueFull;

  /** The reading process is stalled until this time. */
  long stalledUntilNanos;

  private final FakeKernel kernel;
  private final Clock clock;
  private final Deque<Outgoing> unsent = new ArrayDeque<>();
  private boolean acknowledged = true;
  private boolean up;
  private boolean carrier;
  private int index = 2;

  FakeController(FakeKernel kernel, Clock clock) throws IOException {
    this.kernel = kernel;
    this.clock = clock;
    stalledUntilNanos = clock.nanos();
    kernel.network =
        (family, type, protocol) -> {
          assertThat(List.of(family, type, protocol)).containsExactly(29, 3, 1);
          sockets.add(new RawSocket());
          return sockets.get(sockets.size() - 1);
        };
    plug();
    setUp(true);
  }

  /** Plugs the adapter in. Its interface appears in the state DOWN, with a new ifindex. */
  void plug() throws IOException {
    kernel.write(FOLDER + "type", "280\n");
    kernel.write(FOLDER + "ifindex", ++index + "\n");
    kernel.write(FOLDER + "flags", "0x40080\n");
  }

  void unplug() throws IOException {
    setUp(false);
    kernel.unplug(FOLDER);
    for (RawSocket socket : sockets) {
      socket.error = 19;
      socket.bound = 0;
    }
  }

  void setUp(boolean on) throws IOException {
    up = on;
    kernel.write(FOLDER + "flags", on ? "0x40081\n" : "0x40080\n");
    setCarrier(on);
    if (!on) {
      sockets.forEach(socket -> socket.error = 100);
    }
  }

  private void setCarrier(boolean on) throws IOException {
    carrier = on;
    unsent.clear();
    kernel.write(FOLDER + "carrier", on ? "1\n" : "0\n");
  }

  void busOff() throws IOException {
    error(0x40, 0);
    setCarrier(false);
  }

  void restart() throws IOException {
    error(0x100, 0);
    setCarrier(true);
  }

  void error(int classes, int controllerStatus) {
    byte[] data = {0, (byte) controllerStatus, 0, 0, 0, 0, 0, 0};
    for (RawSocket socket : sockets) {
      if ((socket.options.getOrDefault("101/2", 0) & classes) != 0) {
        socket.take(0x20000000 | classes, data, 0);
      }
    }
  }

  void receive(String text) {
    CanFrame frame = FakeCanBus.frame(text);
    receive(frame.id(), frame.data());
  }

  void receive(int id, byte[] data) {
    sockets.forEach(socket -> socket.take(id, data, 0));
  }

  void acknowledge(boolean on) {
    acknowledged = on;
    transmit();
  }

  int unsent() {
    return unsent.size();
  }

  private void transmit() {
    while (acknowledged && !unsent.isEmpty()) {
      Outgoing next = unsent.removeFirst();
      wire.add(next.frame().toString());
      if (driverEchoes) {
        echo(next);
      }
    }
    if (oneShot) {
      unsent.clear();
    }
  }

  private void echo(Outgoing sent) {
    for (RawSocket socket : sockets) {
      boolean own = socket.equals(sent.from());
      if (!own || socket.options.containsKey("101/4")) {
        socket.take(sent.frame().id(), sent.frame().data(), own ? 0x804 : 0x4);
      }
    }
  }

  private void sleepUntil(long nanos) {
    try {
      clock.sleepUntil(nanos);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  final class RawSocket implements Socket {
    private final Map<String, Integer> options = new HashMap<>();
    private final Deque<Datagram> waiting = new ArrayDeque<>();
    private int bound;
    private int error;
    private int drops;

    void take(int id, byte[] data, int flags) {
      int room = options.containsKey("1/8") ? bufferFrames : bufferFrames / 2;
      if (bound == index && waiting.size() < room) {
        waiting.addLast(new Datagram(id, data, clock.wallTime(), flags));
      } else if (bound == index) {
        drops++;
      }
    }

    private void raiseError() throws SystemException {
      int pending = error;
      error = 0;
      if (pending != 0) {
        throw FakeKernel.error(pending);
      }
    }

    @Override
    public void bind(byte[] address) {
      ByteBuffer fields = ByteBuffer.wrap(address).order(ByteOrder.LITTLE_ENDIAN);
      assertThat(fields.getShort(0)).isEqualTo((short) 29);
      bound = fields.getInt(4);
      error = up ? 0 : 100;
    }

    @Override
    public void setOption(int level, int name, int value) throws SystemException {
      if (level == 1 && name == 33) {
        throw FakeKernel.error(1);
      }
      options.put(level + "/" + name, value);
    }

    @Override
    public void getOption(int level, int name, int[] values) {
      assertThat(level + "/" + name).isEqualTo("1/55");
      int queued = (int) unsent.stream().skip(1).filter(it -> equals(it.from())).count();
      int[] all = {0, 0, 768 * queued, 0, 0, 0, 0, 0, drops};
      System.arraycopy(all, 0, values, 0, values.length);
    }

    @Override
    public void write(Block datagram) throws SystemException {
      if (bound != index) {
        throw FakeKernel.error(6);
      }
      raiseError();
      if (!up || queueFull || unsent.size() > 10) {
        throw FakeKernel.error(up ? 105 : 100);
      }
      ByteBuffer fields = kernel.at(datagram.address());
      byte[] data = new byte[fields.get(4)];
      fields.get(8, data);
      Outgoing frame = new Outgoing(this, new CanFrame(fields.getInt(0), data));
      if (!driverEchoes) {
        echo(frame);
      }
      if (carrier) {
        unsent.addLast(frame);
        transmit();
      }
    }

    @Override
    public boolean receive(Block header) throws SystemException {
      raiseError();
      if (waiting.isEmpty()) {
        return false;
      }
      Datagram next = waiting.removeFirst();
      int word = kernel.wordBytes;
      ByteBuffer fields = kernel.at(header.address());
      ByteBuffer frame = kernel.follow(kernel.follow(fields, 2 * word), 0);
      frame.putInt(0, next.id()).put(4, (byte) next.data().length).put(8, next.data());
      fields.putInt(6 * word, next.flags());
      if (options.containsKey("1/35")) {
        Block control = new Block(kernel.follow(fields, 4 * word), 0, word);
        control.putWord(word + 8, next.stamp().getEpochSecond());
        control.putWord(2 * word + 8, next.stamp().getNano());
      }
      return true;
    }

    @Override
    public boolean poll(int millis) throws SystemException {
      for (int i = 0; i < millis && waiting.isEmpty() && error == 0; i++) {
        sleepUntil(clock.nanos() + 1_000_000);
      }
      if (stalledUntilNanos - clock.nanos() > 0) {
        sleepUntil(stalledUntilNanos);
      }
      if (waiting.isEmpty() && error != 0) {
        throw FakeKernel.error(19);
      }
      return !waiting.isEmpty();
    }

    @Override
    public void close() {
      sockets.remove(this);
    }
  }
}
