package bms.mqtt;

import bms.api.Words;
import bms.api.config.DataFolder;
import bms.api.device.Counters;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.slf4j.LoggerFactory;

/**
 * The events that the broker has not acknowledged, oldest first. The file is a journal with a line
 * for each event that came, and a dash for each that went. If it cannot be written they wait in
 * memory.
 */
final class EventQueue {
  private static final String HEAD = "bms mqtt queue 1";
  private static final String GONE = "-";

  /** The payload is JSON on one line. */
  record QueuedEvent(String pack, String payload) {
    String line() {
      String body =
          Base64.getEncoder().encodeToString(pack.getBytes(StandardCharsets.UTF_8)) + " " + payload;
      CRC32 crc = new CRC32();
      crc.update(body.getBytes(StandardCharsets.UTF_8));
      return Long.toHexString(crc.getValue()) + " " + body;
    }

    static Optional<QueuedEvent> parse(String line) {
      String[] fields = line.split(" ", 3);
      if (fields.length < 3
          || !fields[1].matches("([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?")) {
        return Optional.empty();
      }
      return Optional.of(
              new QueuedEvent(
                  new String(Base64.getDecoder().decode(fields[1]), StandardCharsets.UTF_8),
                  fields[2]))
          .filter(queued -> queued.line().equals(line));
    }
  }

  private final Path file;
  private final int most;
  private final Counters<MqttCounter> counters;
  private final Deque<QueuedEvent> pending = new ArrayDeque<>();

  /** Whether the file says just what is in memory, so that a line can be added to it. */
  private boolean current;

  private int lines;
  private boolean closed;
  private volatile int size;
  private volatile String failure = "";

  EventQueue(Path file, int most, Counters<MqttCounter> counters) {
    this.file = file;
    this.most = most;
    this.counters = counters;
    try {
      if (Files.exists(file)) {
        load(new String(Files.readAllBytes(file), StandardCharsets.UTF_8).lines().toList());
      }
    } catch (IOException e) {
      failure = Words.printable(file + " cannot be read: " + e);
    }
    trim();
  }

  /** A damaged line keeps its place, since a later dash may be meant for it. */
  private void load(List<String> journal) throws IOException {
    if (!journal.isEmpty() && !journal.get(0).equals(HEAD)) {
      Path aside = Files.createTempFile(file.getParent(), file.getFileName() + ".damaged-", "");
      Files.move(file, aside, StandardCopyOption.REPLACE_EXISTING);
      LoggerFactory.getLogger(EventQueue.class)
          .warn("A queue that is damaged or of a later version is now {}", aside);
      return;
    }
    Deque<Optional<QueuedEvent>> waiting = new ArrayDeque<>();
    for (String line : journal.stream().skip(1).toList()) {
      if (line.equals(GONE)) {
        waiting.poll();
      } else {
        waiting.add(QueuedEvent.parse(line));
      }
    }
    waiting.forEach(
        queued ->
            queued.ifPresentOrElse(pending::add, () -> counters.add(MqttCounter.LOST_EVENTS)));
  }

  /** They are on the disk when this returns. Beyond the bound the oldest go. */
  synchronized void add(List<QueuedEvent> more) {
    pending.addAll(more);
    List<String> journal = new ArrayList<>(more.stream().map(QueuedEvent::line).toList());
    journal.addAll(Collections.nCopies(trim(), GONE));
    write(journal, true);
  }

  private int trim() {
    int dropped = Math.max(0, pending.size() - most);
    for (int i = 0; i < dropped; i++) {
      pending.removeFirst();
    }
    counters.add(MqttCounter.LOST_EVENTS, dropped);
    size = pending.size();
    return dropped;
  }

  synchronized Optional<QueuedEvent> first() {
    return Optional.ofNullable(pending.peek());
  }

  /**
   * Removes the event, unless the size limit has dropped it already. If the removal does not reach
   * the disk, the event is sent twice.
   */
  synchronized void remove(QueuedEvent delivered) {
    if (delivered.equals(pending.peek())) {
      pending.removeFirst();
      size = pending.size();
      write(List.of(GONE), false);
    }
  }

  private void write(List<String> journal, boolean sync) {
    if (closed) {
      return;
    }
    try {
      if (current && lines < 2 * pending.size() + 100) {
        append(journal, sync);
      } else {
        DataFolder.replace(
            file,
            pending.stream()
                .map(queued -> queued.line() + "\n")
                .collect(Collectors.joining("", HEAD + "\n", "")));
        lines = pending.size();
      }
      current = true;
      failure = "";
    } catch (IOException e) {
      current = false;
      failure =
          Words.printable("events wait in memory only, since " + file + " cannot be written: " + e);
    }
  }

  /** A stream, since an interrupt would close a channel in mid-line. */
  private void append(List<String> journal, boolean sync) throws IOException {
    try (FileOutputStream out = new FileOutputStream(file.toFile(), true)) {
      out.write((String.join("\n", journal) + "\n").getBytes(StandardCharsets.UTF_8));
      lines += journal.size();
      if (sync) {
        out.getFD().sync();
      }
    }
  }

  int size() {
    return size;
  }

  /** Empty if there is none. */
  String failure() {
    return failure;
  }

  /** Afterwards the file belongs to the next queue. */
  synchronized void close() {
    closed = true;
  }
}
