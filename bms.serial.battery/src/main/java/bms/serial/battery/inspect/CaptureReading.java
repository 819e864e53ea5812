package bms.serial.battery.inspect;

import bms.api.log.SerialCapture;
import bms.api.log.SerialCapture.Exchange;
import bms.api.serial.BatteryData;
import bms.api.serial.SerialProtocol;
import bms.api.serial.SerialProtocol.Decoder;
import bms.api.serial.SerialProtocol.Outcome;
import bms.api.serial.SerialProtocol.Status;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;

/** A capture as one protocol reads it: of each address, the last sound reply to each request. */
final class CaptureReading {
  private static final int MOST_WARNINGS = 10;

  /** An exchange, with the pieces that continue its reply. */
  private static final class Entry {
    final int number;
    final byte[] request;
    final ByteArrayOutputStream reply = new ByteArrayOutputStream();
    Outcome outcome = Outcome.INCOMPLETE;

    Entry(int number, byte[] request) {
      this.number = number;
      this.request = request;
    }

    boolean isTaken() {
      return outcome.status() == Status.TAKEN;
    }
  }

  private final SerialProtocol protocol;
  private final int firstAddress;
  private final Map<Integer, List<Entry>> byAddress;
  private final List<Entry> entries = new ArrayList<>();
  private final List<FoundBattery> found = new ArrayList<>();
  private final List<String> leftOut = new ArrayList<>();

  /** With an address, only its exchanges are read. */
  CaptureReading(SerialProtocol protocol, SerialCapture capture, OptionalInt only) {
    this.protocol = protocol;
    List<Integer> possible = protocol.traits().addresses();
    int stated =
        possible.isEmpty()
            ? SerialProtocol.UNADDRESSED
            : capture.address().orElse(only.orElse(possible.get(0)));
    byAddress =
        new TreeMap<>(
            Comparator.<Integer, Boolean>comparing(it -> it != stated).thenComparing(it -> it));
    for (Entry entry : join(capture.exchanges())) {
      int address = protocol.addressOf(entry.request).orElse(stated);
      byAddress.computeIfAbsent(address, it -> new ArrayList<>()).add(entry);
    }
    firstAddress = only.orElse(byAddress.keySet().stream().findFirst().orElse(stated));
    byAddress.forEach(
        (address, its) -> {
          if (only.orElse(address) == address) {
            entries.addAll(its);
            found.addAll(FoundBattery.of(address, decode(its), List.of(), false));
          }
        });
    entries.sort(Comparator.comparingInt(entry -> entry.number));
    dropRepeats();
  }

  /**
   * Bytes without a request continue the reply before them, since loggers cut a stream into pieces.
   */
  private List<Entry> join(List<Exchange> exchanges) {
    List<Entry> joined = new ArrayList<>();
    boolean streams = SearchPlan.listens(protocol);
    for (int i = 0; i < exchanges.size(); i++) {
      Exchange exchange = exchanges.get(i);
      boolean continues =
          exchange.request().length == 0
              && !joined.isEmpty()
              && (streams || joined.get(joined.size() - 1).request.length > 0);
      if (!continues) {
        joined.add(new Entry(i + 1, exchange.request()));
      }
      joined.get(joined.size() - 1).reply.writeBytes(exchange.reply());
    }
    return joined;
  }

  /**
   * Decodes only the last sound reply to each request, so that an earlier poll's alarms do not
   * remain.
   */
  private List<BatteryData> decode(List<Entry> ofAddress) {
    feed(ofAddress);
    Map<ByteBuffer, Entry> latest = new LinkedHashMap<>();
    for (Entry entry : ofAddress) {
      if (entry.isTaken()) {
        latest.remove(ByteBuffer.wrap(entry.request));
        latest.put(ByteBuffer.wrap(entry.request), entry);
      }
    }
    return feed(latest.values()).batteries();
  }

  /**
   * Offers unfinished replies a second time, since a later reply with the cell count may show that
   * they are whole.
   */
  private Decoder feed(Collection<Entry> some) {
    Decoder decoder = protocol.decoder();
    for (Entry entry : some) {
      entry.outcome = decoder.take(entry.request, entry.reply.toByteArray());
    }
    for (Entry entry : some) {
      if (!entry.outcome.isFinal()) {
        entry.outcome = decoder.take(entry.request, entry.reply.toByteArray());
      }
    }
    return decoder;
  }

  /** A battery may be in a stack's reply, and also have been asked by its own address. */
  private void dropRepeats() {
    List<FoundBattery> stacked =
        new ArrayList<>(found.stream().filter(it -> it.stackPosition().isPresent()).toList());
    boolean anyValues = found.stream().anyMatch(it -> it.reading().hasValues());
    for (FoundBattery battery : List.copyOf(found)) {
      if (battery.stackPosition().isPresent()) {
        continue;
      }
      if (anyValues && !battery.reading().hasValues()) {
        found.remove(battery);
        leftOut.add("address " + battery.address() + " is left out: it sent no measurement");
      } else {
        stacked.stream()
            .filter(battery::resembles)
            .findFirst()
            .ifPresent(
                twin -> {
                  stacked.remove(twin);
                  found.remove(battery);
                });
      }
    }
  }

  SerialProtocol protocol() {
    return protocol;
  }

  Set<Integer> addresses() {
    return byAddress.keySet();
  }

  /** If no reply held a value, one battery without any. */
  List<FoundBattery> batteries() {
    return found.isEmpty()
        ? FoundBattery.of(firstAddress, List.of(new BatteryData()), List.of(), false)
        : found;
  }

  int exchanges() {
    return entries.size();
  }

  long count(Status status) {
    return entries.stream().filter(entry -> entry.outcome.status() == status).count();
  }

  /**
   * A warning for each of the first ten exchanges that gave nothing, and for addresses that are
   * left out.
   */
  List<String> warnings() {
    List<Entry> bad = entries.stream().filter(entry -> !entry.isTaken()).toList();
    List<String> lines = new ArrayList<>();
    for (Entry entry : bad.subList(0, Math.min(bad.size(), MOST_WARNINGS))) {
      lines.add(
          "exchange "
              + entry.number
              + ": "
              + OutcomeText.describe(entry.outcome, entry.reply.size()));
    }
    if (bad.size() > MOST_WARNINGS) {
      lines.add("and " + (bad.size() - MOST_WARNINGS) + " more exchanges gave nothing");
    }
    leftOut.stream().limit(MOST_WARNINGS).forEach(lines::add);
    return lines;
  }
}
