package bms.history.store;

import bms.api.pack.Event;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A black box that is still being filled, or waits for the disk. Its owner guards it. */
public final class PendingBlackBox {
  public static final long BEFORE_NANOS = Clock.toNanos(60);
  static final long AFTER_NANOS = Clock.toNanos(10);

  /** How it stands at one moment. */
  public record Draft(
      PendingBlackBox trip,
      List<EncodedScan> scans,
      Supplier<byte[]> recording,
      boolean complete) {}

  final Event event;
  final long nanos;
  final boolean simulated;
  final Map<String, String> settings;

  /** Zero until it has been stored once. */
  public volatile long number;

  private final List<EncodedScan> scans;
  private Supplier<byte[]> recording = () -> new byte[0];

  /** Null once it is complete, so that a box which waits for the disk holds no pack's recorder. */
  private @Nullable Snapshot filling;

  public PendingBlackBox(Event event, Snapshot snapshot, Collection<EncodedScan> before) {
    this.event = event;
    nanos = snapshot.timeNanos();
    simulated = snapshot.simulated();
    settings = snapshot.settings();
    scans = new ArrayList<>(before);
    filling = snapshot;
    record(snapshot, nanos);
  }

  /** The given time, or this box's first scan if that is earlier and the box is still filling. */
  public long earlierNeed(long otherNanos) {
    long fromNanos = scans.get(0).nanos;
    return filling != null && fromNanos - otherNanos < 0 ? fromNanos : otherNanos;
  }

  private void record(Snapshot trip, long toNanos) {
    recording =
        trip.recorder()
            .flatMap(it -> it.around(trip, scans.get(0).nanos, toNanos))
            .orElse(recording);
  }

  /** Returns whether this scan has completed it. */
  public boolean add(EncodedScan scan) {
    Snapshot trip = filling;
    if (trip == null) {
      return false;
    }
    scans.add(scan);
    record(trip, scan.nanos);
    filling = scan.nanos - nanos >= AFTER_NANOS ? null : trip;
    return filling == null;
  }

  /** One of a pack that has stopped will get no more scans. */
  public Draft draft(long nowNanos) {
    filling = nowNanos - nanos > BEFORE_NANOS ? null : filling;
    return new Draft(this, List.copyOf(scans), recording, filling == null);
  }
}
