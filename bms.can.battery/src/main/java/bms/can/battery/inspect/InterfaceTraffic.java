package bms.can.battery.inspect;

import static java.util.stream.Collectors.joining;

import bms.api.time.Clock;
import bms.api.transport.CanFrame;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** One interface's frames: it counts them, and hands them to its analyses. */
final class InterfaceTraffic {
  private static final int MOST_LISTED = 24;

  private final String name;
  private final FrameAnalysis[] analyses;
  private final BitSet standardIds = new BitSet();
  private final SortedSet<Integer> extendedIds = new TreeSet<>();
  private long frames;
  private long firstNanos;
  private long lastNanos;

  InterfaceTraffic(String name, List<FrameAnalysis> analyses) {
    this.name = name;
    this.analyses = analyses.toArray(FrameAnalysis[]::new);
  }

  /** As candump writes it. */
  static String identifier(int id) {
    return String.format(id < 0 ? "%08X" : "%03X", id & ~CanFrame.EXTENDED);
  }

  String name() {
    return name;
  }

  void accept(long nanos, CanFrame frame) {
    firstNanos = frames++ == 0 ? nanos : firstNanos;
    lastNanos = nanos;
    if (frame.id() >= 0) {
      standardIds.set(frame.id());
    } else if (extendedIds.size() <= MOST_LISTED) {
      extendedIds.add(frame.id());
    }
    for (FrameAnalysis analysis : analyses) {
      analysis.accept(nanos, frame);
    }
  }

  List<ReportBuilder> reports() {
    List<ReportBuilder> reports =
        Stream.of(analyses).flatMap(each -> each.reports().stream()).toList();
    double seconds = Clock.toSeconds(lastNanos - firstNanos);
    for (ReportBuilder report : reports) {
      report.json("interface", name.isEmpty() ? null : name);
      report.json("duration_s", seconds);
      report.add(
          "frames",
          frames,
          "Frames",
          String.format(Locale.ROOT, "%d in %.1f s%s", frames, seconds, place()));
    }
    return reports;
  }

  /** Such as {@code 12 frames on can0 (305, 359)}. */
  String summary() {
    List<Integer> ids = Stream.concat(standardIds.stream().boxed(), extendedIds.stream()).toList();
    return frames
        + (frames == 1 ? " frame" : " frames")
        + place()
        + ids.stream()
            .limit(MOST_LISTED)
            .map(InterfaceTraffic::identifier)
            .collect(joining(", ", " (", ids.size() > MOST_LISTED ? " and more)" : ")"));
  }

  /** Whether only 305 to 307 came, which an inverter keeps sending while its battery is silent. */
  boolean hasOnlyAnInverter() {
    return extendedIds.isEmpty() && standardIds.stream().allMatch(id -> id >= 0x305 && id <= 0x307);
  }

  private String place() {
    return name.isEmpty() ? "" : " on " + name;
  }
}
