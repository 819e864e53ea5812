package bms.transport.sim.serial;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.log.SerialCapture;
import bms.api.log.SerialCapture.Exchange;
import bms.api.log.SerialCaptures;
import bms.transport.sim.serial.Framing.Request;
import bms.transport.sim.serial.SerialSettings.CaptureFile;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What one device of a capture replied, at the address where it is played. Not thread-safe. */
final class PlayedDevice {
  /** The command of what a device sends by itself. */
  private static final String UNASKED = "";

  private final Path file;
  private final SerialCapture capture;
  private final Framing framing;
  private final int address;

  /** The replies by command. The head of each queue is played next. */
  private final Map<String, Deque<byte[]>> replies = new LinkedHashMap<>();

  private PlayedDevice(Path file, SerialCapture capture, int recordedAddress, int address) {
    this.file = file;
    this.capture = capture;
    this.address = address;
    framing = Framing.of(capture.protocol());
    for (Exchange exchange : capture.exchanges()) {
      Request request = recorded(framing, exchange).orElse(null);
      if (request != null && request.address() == recordedAddress) {
        byte[] reply = withoutEcho(exchange);
        replies
            .computeIfAbsent(request.command(), any -> new ArrayDeque<>())
            .add(address == recordedAddress ? reply : readdress(reply, request.command(), address));
      }
    }
  }

  static List<PlayedDevice> read(SerialCaptures reader, List<CaptureFile> files)
      throws BadInputException {
    List<PlayedDevice> devices = new ArrayList<>();
    for (CaptureFile entry : files) {
      devices.addAll(of(entry, reader.read(entry.file())));
    }
    return devices;
  }

  /**
   * Without addresses in the entry, every device of the capture at its recorded address. With
   * addresses, a copy of the capture's first device at each.
   */
  static List<PlayedDevice> of(CaptureFile entry, SerialCapture capture) throws BadInputException {
    Framing framing = Framing.of(capture.protocol());
    List<Integer> recorded =
        capture.exchanges().stream()
            .filter(exchange -> exchange.reply().length > 0)
            .flatMap(exchange -> recorded(framing, exchange).stream())
            .map(Request::address)
            .distinct()
            .toList();
    String name = Words.printable(String.valueOf(entry.file().getFileName()));
    String protocol = Words.printable(capture.protocol());
    if (recorded.isEmpty()) {
      throw new BadInputException(
          "%s holds no reply to a request of %s; check its protocol".formatted(name, protocol));
    } else if (entry.addresses().isEmpty()) {
      return recorded.stream().map(at -> new PlayedDevice(entry.file(), capture, at, at)).toList();
    }
    int first =
        capture.address().stream().filter(recorded::contains).findAny().orElse(recorded.get(0));
    List<PlayedDevice> devices = new ArrayList<>();
    for (int address : entry.addresses()) {
      if (address != first && !framing.hasAddress(address)) {
        throw new BadInputException(
            "%s: %s cannot be played at address %d; %s"
                .formatted(
                    name,
                    protocol,
                    address,
                    framing.hasAddress(1) ? "choose another" : "leave out the address"));
      }
      devices.add(new PlayedDevice(entry.file(), capture, first, address));
    }
    return devices;
  }

  private static Optional<Request> recorded(Framing framing, Exchange exchange) {
    return exchange.request().length == 0
        ? Optional.of(new Request(Framing.UNADDRESSED, UNASKED))
        : framing.parse(exchange.request());
  }

  /** The recording adapter's echo would not equal the request that is now answered. */
  private static byte[] withoutEcho(Exchange exchange) {
    byte[] reply = exchange.reply();
    int length = exchange.request().length;
    return reply.length > length && Arrays.equals(reply, 0, length, exchange.request(), 0, length)
        ? Arrays.copyOfRange(reply, length, reply.length)
        : reply;
  }

  Path file() {
    return file;
  }

  String protocol() {
    return capture.protocol();
  }

  Framing framing() {
    return framing;
  }

  int address() {
    return address;
  }

  boolean isAddressed() {
    return framing.hasAddress(1);
  }

  /** A capture that does not state its rate plays at any. */
  boolean runsAt(int baud) {
    return capture.baud().orElse(baud) == baud;
  }

  /** The next reply to this request, if it is for this device and the capture holds one. */
  Optional<byte[]> reply(Request request) {
    if (request.address() != address) {
      return Optional.empty();
    } else if (framing instanceof ModbusFraming modbus && !replies.containsKey(request.command())) {
      Map<String, byte[]> due = new LinkedHashMap<>();
      replies.forEach((command, queue) -> due.put(command, queue.element()));
      due.remove(UNASKED);
      return modbus.assemble(request, due);
    }
    return next(request.command());
  }

  /** The next of what it sends by itself. */
  Optional<byte[]> unasked() {
    return next(UNASKED);
  }

  boolean sendsUnasked() {
    return replies.containsKey(UNASKED);
  }

  /** The reply as if the device at the next address had sent it. */
  byte[] misaddressed(byte[] reply, String command) {
    return readdress(reply, command, framing.hasAddress(address + 1) ? address + 1 : address - 1);
  }

  private byte[] readdress(byte[] reply, String command, int to) {
    return command.equals(UNASKED) ? reply : framing.readdress(reply, command, to);
  }

  private Optional<byte[]> next(String command) {
    Deque<byte[]> queue = replies.get(command);
    if (queue == null) {
      return Optional.empty();
    }
    byte[] reply = queue.remove();
    queue.add(reply);
    return Optional.of(reply);
  }

  /** Such as {@code pace at address 3 from rack.json}. */
  String describe() {
    return Words.printable(
        protocol()
            + (isAddressed() ? " at address " + address : "")
            + " from "
            + file.getFileName());
  }
}
