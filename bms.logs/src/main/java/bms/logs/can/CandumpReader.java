package bms.logs.can;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.log.CanLogs;
import bms.api.transport.CanBus;
import bms.api.transport.CanFrame;
import bms.logs.file.DecodingReader;
import bms.logs.file.FileErrors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The data frames of one log, on a time axis that starts at zero and never falls. */
public final class CandumpReader implements CanLogs.Frames {
  private static final int MOST_LINES_BEFORE_A_FRAME = 100;
  private static final int LOOK_AHEAD_FRAMES = 200;
  private static final long UNTIMED_STEP_NANOS = 10_000_000;

  /**
   * Frames of several interfaces are logged slightly out of order. A longer step back means that
   * the clock was set.
   */
  private static final long LONGEST_DISORDER_NANOS = 1_000_000_000;

  private record Entry(long timeNanos, boolean relative, String interfaceName, CanFrame frame) {}

  private final Path file;
  private final DecodingReader text;
  private final LineSplitter lines;
  private final CandumpLine line = new CandumpLine();
  private final ArrayDeque<Entry> ahead = new ArrayDeque<>();
  private final Map<String, Long> skipped = new LinkedHashMap<>();

  private boolean sawFrame;
  private boolean timesAreSteps;
  private long latestStampNanos = CandumpLine.NO_TIME;
  private long timeNanos = -1;
  private String interfaceName = "";

  private CandumpReader(Path file) throws IOException {
    this.file = file;
    text = DecodingReader.open(file);
    lines = new LineSplitter(text);
  }

  /**
   * Whether one of the first lines is a frame. It leaves a pipe alone, which reading would drain.
   */
  public static boolean recognises(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (CandumpReader reader = new CandumpReader(file)) {
      while (reader.lines.advance() && reader.lines.number() <= MOST_LINES_BEFORE_A_FRAME) {
        if (isFrame(reader.parseLine())) {
          return true;
        }
      }
      return false;
    } catch (IOException | BadInputException e) {
      return false;
    }
  }

  public static CandumpReader open(Path file) throws BadInputException {
    CandumpReader reader;
    try {
      reader = new CandumpReader(file);
    } catch (IOException e) {
      throw new BadInputException(FileErrors.about(file, "cannot read it", e), e);
    }
    try {
      reader.lookAhead();
      return reader;
    } catch (BadInputException e) {
      reader.close();
      throw e;
    }
  }

  @Override
  public Optional<CanBus.Received> next() throws BadInputException {
    Entry entry = ahead.isEmpty() ? read() : ahead.poll();
    if (entry == null) {
      return Optional.empty();
    }
    long step = stepTo(entry.timeNanos());
    timeNanos = timeNanos < 0 ? 0 : timeNanos + Math.min(step, Long.MAX_VALUE - timeNanos);
    interfaceName = entry.interfaceName();
    return Optional.of(new CanBus.Received(timeNanos, entry.frame()));
  }

  @Override
  public String interfaceName() {
    return interfaceName;
  }

  @Override
  public Map<String, Long> skipped() {
    return new LinkedHashMap<>(skipped);
  }

  @Override
  public void close() {
    try {
      text.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Tells the intervals of {@code candump -td} from the times of {@code -tz}: they look alike, but
   * intervals often fall.
   */
  private void lookAhead() throws BadInputException {
    int falls = 0;
    for (Entry entry = read(); entry != null; entry = read()) {
      if (entry.relative() && !ahead.isEmpty() && entry.timeNanos() < ahead.getLast().timeNanos()) {
        falls++;
      }
      ahead.add(entry);
      if (ahead.size() == LOOK_AHEAD_FRAMES) {
        break;
      }
    }
    timesAreSteps = falls > ahead.size() / 20;
    if (!sawFrame) {
      throw new BadInputException(
          FileErrors.about(
              file,
              "it holds no CAN frame. Record a log with candump -L can0, or convert"
                  + " an ASC file with asc2log"));
    }
  }

  private long stepTo(long stampNanos) {
    if (stampNanos == CandumpLine.NO_TIME) {
      return UNTIMED_STEP_NANOS;
    } else if (timesAreSteps) {
      return stampNanos;
    }
    long step = latestStampNanos == CandumpLine.NO_TIME ? 0 : stampNanos - latestStampNanos;
    if (step >= 0 || step < -LONGEST_DISORDER_NANOS) {
      latestStampNanos = stampNanos;
    }
    return Math.max(0, step);
  }

  private @Nullable Entry read() throws BadInputException {
    try {
      while (lines.advance()) {
        CandumpLine.Kind kind = parseLine();
        if (isFrame(kind)) {
          sawFrame = true;
          text.sawRow();
        }
        if (kind == CandumpLine.Kind.DATA) {
          return new Entry(line.timeNanos(), line.relative(), line.interfaceName(), line.frame());
        }
        skip(kind);
      }
      return null;
    } catch (IOException e) {
      throw new BadInputException(FileErrors.about(file, "cannot read it", e), e);
    } catch (BadInputException e) {
      throw new BadInputException(FileErrors.about(file, String.valueOf(e.getMessage())), e);
    }
  }

  private void skip(CandumpLine.Kind kind) throws IOException, BadInputException {
    switch (kind) {
      case REMOTE -> count("remote frames");
      case ERROR -> count("error frames");
      case FD -> count("CAN FD frames");
      case TEXT -> count("other lines");
      case DAMAGED -> skipCutLine();
      default -> {}
    }
  }

  /** Only the last line can be cut short, though an editor may have added a line end to it. */
  private void skipCutLine() throws IOException, BadInputException {
    String content = new String(lines.buffer(), lines.start(), lines.end() - lines.start());
    long number = lines.number();
    boolean cut = sawFrame;
    if (!lines.unfinished()) {
      while (cut && lines.advance()) {
        cut = parseLine() == CandumpLine.Kind.EMPTY;
      }
    }
    if (!cut) {
      throw FileErrors.inLine(
          number, Words.quote(content.strip()) + " is no frame such as (0.010000) can0 35C#C000");
    }
    count("lines cut short");
  }

  private void count(String what) {
    skipped.merge(what, 1L, Long::sum);
  }

  private CandumpLine.Kind parseLine() {
    return line.parse(lines.buffer(), lines.start(), lines.end());
  }

  private static boolean isFrame(CandumpLine.Kind kind) {
    return switch (kind) {
      case DATA, REMOTE, ERROR, FD -> true;
      case DAMAGED, TEXT, EMPTY -> false;
    };
  }
}
