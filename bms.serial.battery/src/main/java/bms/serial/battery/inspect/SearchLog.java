package bms.serial.battery.inspect;

import bms.api.Words;
import bms.api.log.SerialCapture;
import bms.api.log.SerialCapture.Exchange;
import bms.api.serial.SerialProtocol;
import bms.api.serial.SerialProtocol.Status;
import bms.serial.battery.inspect.BorrowedPort.Reply;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a search tried and heard, to explain why it found nothing. */
final class SearchLog {
  /** Fewer bytes than this, or only 00 and FF, are what a line without bias resistors gives. */
  private static final int TALK_BYTES = 16;

  private static final int MOST_NOTED = 20;

  private record Entry(SearchAttempt attempt, Reply reply) {}

  private final List<Entry> entries = new ArrayList<>();

  void add(SearchAttempt attempt, Reply reply) {
    entries.add(new Entry(attempt, reply));
  }

  boolean heardUnasked() {
    return entries.stream()
        .filter(it -> it.attempt.onlyListens())
        .map(it -> it.reply.heard())
        .anyMatch(
            heard ->
                IntStream.range(0, heard.length)
                        .filter(i -> heard[i] != 0 && heard[i] != -1)
                        .count()
                    >= TALK_BYTES);
  }

  String explanation() {
    if (heardUnasked()) {
      return "something sends on this line unasked, and it is not "
          + tried()
          + ". Nothing was sent to it. If an inverter or a master battery polls here, use another"
          + " port of the battery. To ask all the same, give --protocol";
    }
    return "no battery was found. Tried " + tried() + ". " + heard();
  }

  private String tried() {
    return protocols().stream().map(this::tried).collect(Collectors.joining("; "));
  }

  private List<SerialProtocol> protocols() {
    return entries.stream()
        .map(it -> it.attempt.protocol())
        .distinct()
        .sorted(Comparator.comparing(SerialProtocol::name))
        .toList();
  }

  private String tried(SerialProtocol protocol) {
    List<SearchAttempt> its =
        entries.stream().map(Entry::attempt).filter(it -> it.protocol().equals(protocol)).toList();
    List<Integer> addresses = its.stream().map(SearchAttempt::address).distinct().toList();
    return protocol.name()
        + " at "
        + its.stream()
            .map(it -> Integer.toString(it.baud()))
            .distinct()
            .collect(Collectors.joining(" and "))
        + " baud"
        + (protocol.traits().addresses().isEmpty()
            ? ""
            : (addresses.size() == 1 ? ", address " : ", addresses ") + Words.ranges(addresses));
  }

  private String heard() {
    Optional<Entry> framed = framed().stream().findFirst();
    int bytes = entries.stream().mapToInt(it -> it.reply.heard().length).sum();
    if (framed.isPresent()) {
      return "Something answers %s, but %s"
          .formatted(framed.get().attempt.describe(), framed.get().reply.describe());
    } else if (bytes > 0) {
      return bytes
          + " bytes came that no protocol understands. Try another --baud, and check for exchanged"
          + " A and B wires, a missing ground, and the protocol that the battery is set to";
    }
    String silence =
        entries.stream().anyMatch(it -> it.reply.isOnlyEcho())
            ? "Only the adapter's own echo came back, so the adapter works. "
            : "Not one byte came back. ";
    return silence
        + (protocols().size() == 1
            ? protocols().get(0).traits().advice().replaceFirst("\\.$", "")
            : "Check that the battery is on and awake, that the adapter is of its port's kind"
                + " (RS-485, RS-232 or TTL), and the cable's pins; try A and B, or RX and TX,"
                + " exchanged. With --protocol there is advice for that make");
  }

  /**
   * The replies in which a codec recognised a frame twice in a row. Only these may be published:
   * any other could be another protocol's, with its password.
   */
  private List<Entry> framed() {
    List<Entry> framed = new ArrayList<>();
    for (int i = 1; i < entries.size(); i++) {
      Entry first = entries.get(i - 1);
      Entry second = entries.get(i);
      if (first.attempt.patient().equals(second.attempt)
          && second.reply.outcome().status() != Status.INCOMPLETE
          && first.reply.outcome().equals(second.reply.outcome())) {
        framed.add(second);
      }
    }
    // A reply that does not fit tells more than the refusal of another family's request.
    framed.sort(Comparator.comparing(it -> it.reply.outcome().status() != Status.CORRUPT));
    return framed;
  }

  /** For a bug report. Of bytes that no codec can vouch for, it holds only the number. */
  Optional<SerialCapture> capture() {
    List<Entry> answered =
        entries.stream().filter(it -> it.reply.heard().length > 0).limit(MOST_NOTED).toList();
    if (answered.isEmpty()) {
      return Optional.empty();
    }
    String note =
        answered.stream()
            .map(
                it ->
                    "%s: %d bytes, %s"
                        .formatted(
                            it.attempt.describe(),
                            it.reply.heard().length,
                            Words.of(it.reply.outcome().status())))
            .distinct()
            .collect(
                Collectors.joining(
                    "; ", "No protocol understood it. Unknown bytes are left out. Heard: ", "."));
    Optional<Entry> framed = framed().stream().findFirst();
    Entry entry = framed.orElse(answered.get(0));
    SerialProtocol protocol = entry.attempt.protocol();
    byte[] request = entry.attempt.query().request();
    byte[] reply =
        framed.isPresent() ? protocol.publishable(request, entry.reply.heard()) : new byte[0];
    return Optional.of(
        new SerialCapture(
            framed.isPresent() ? protocol.name() : "",
            OptionalInt.empty(),
            OptionalInt.of(entry.attempt.baud()),
            note,
            List.of(new Exchange(request, reply))));
  }
}
