package bms.can.battery.decode;

import bms.api.Flow;
import bms.api.transport.CanBus;
import bms.api.transport.CanFrame;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Makes optional frames required from the start. A new driver cannot know by itself that a battery
 * used to send its alarms or its extremes.
 */
public final class RequiredFrames implements BatteryDecoder {
  private final BatteryDecoder decoder;
  private final Map<Integer, AlarmSource> frames = new TreeMap<>();

  public RequiredFrames(BatteryDecoder decoder, Collection<Integer> ids) {
    this.decoder = decoder;
    ids.forEach(id -> frames.put(id, new AlarmSource("frame %X".formatted(id), true, Flow.BOTH)));
  }

  @Override
  public boolean accept(long nanos, CanFrame frame) {
    boolean accepted = decoder.accept(nanos, frame);
    AlarmSource required = frames.get(frame.id());
    if (accepted && required != null && hasGiven(required.latest().source(), nanos)) {
      required.set(nanos, List.of());
    }
    return accepted;
  }

  /** A frame that is cut short or implausible must not pass for one with its alarms or extremes. */
  private boolean hasGiven(String frame, long nanos) {
    return Stream.of(
            decoder.quantities().values().stream(),
            decoder.temperatures().stream(),
            decoder.alarms().stream().map(AlarmSource::latest))
        .flatMap(signals -> signals)
        .anyMatch(it -> it.source().equals(frame) && it.validSince(nanos));
  }

  @Override
  public List<AlarmSource> alarms() {
    return Stream.concat(decoder.alarms().stream(), frames.values().stream()).toList();
  }

  @Override
  public List<CanBus.Filter> filters() {
    return decoder.filters();
  }

  @Override
  public Map<Quantity, LatestValue> quantities() {
    return decoder.quantities();
  }

  @Override
  public List<LatestValue> cells() {
    return decoder.cells();
  }

  @Override
  public List<LatestValue> temperatures() {
    return decoder.temperatures();
  }

  @Override
  public String identity() {
    return decoder.identity();
  }

  @Override
  public Map<String, String> details() {
    return decoder.details();
  }

  @Override
  public List<String> doubts() {
    return decoder.doubts();
  }

  @Override
  public boolean hasHeardAll(long listenedNanos, long quietNanos) {
    return decoder.hasHeardAll(listenedNanos, quietNanos);
  }

  @Override
  public String meaning(CanFrame frame) {
    return decoder.meaning(frame);
  }
}
