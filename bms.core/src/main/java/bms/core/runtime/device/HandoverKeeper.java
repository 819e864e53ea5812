package bms.core.runtime.device;

import bms.api.Level;
import bms.api.device.Device;
import bms.api.device.Handover;
import bms.api.time.Job;
import bms.api.time.Scheduler;
import bms.api.transport.OutputLine;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.publish.PackLog;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Holds the lines of a pack's drivers while they are swapped. Each {@link Handover} has a job that
 * frees its lines at the stale limit, and that waits for no other thread.
 */
public final class HandoverKeeper {
  private final PartLookup parts;
  private final Scheduler scheduler;
  private final PackLog log;
  private final Set<Holding> holdings = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  HandoverKeeper(PartLookup parts, Scheduler scheduler, PackLog log) {
    this.parts = parts;
    this.scheduler = scheduler;
    this.log = log;
  }

  /** A lookup that gives out no new driver before it has been offered what the last one left. */
  PartLookup offeringLookup() {
    return new PartLookup(
        type -> {
          var found = parts.candidates().apply(type);
          if (type == Device.class && !holdings.isEmpty()) {
            holdings.forEach(Holding::offer);
          }
          return found;
        },
        parts.calls());
  }

  /** Lets a driver hand over, if it has one of these names and stops within the stale limit. */
  public void expectSwap(Device device, List<String> names, long staleNanos) {
    long lapses = scheduler.nanos() + staleNanos;
    for (String name : names) {
      if (parts.findAll(Device.class, name).contains(device)) {
        Handover.Keeper keeper =
            (notes, lines) ->
                scheduler.nanos() - lapses < 0
                    && !closed
                    && new Holding(name, notes, lines, staleNanos).start();
        guarded(
            name, () -> device.capability(Handover.class).ifPresent(it -> it.expectSwap(keeper)));
      }
    }
  }

  /** Has all lines freed, without waiting for that. */
  void close() {
    closed = true;
    holdings.forEach(it -> it.job.wake());
  }

  /** Returns whether the plugin's code ran without throwing. */
  private boolean guarded(String device, Runnable call) {
    try {
      call.run();
      return true;
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      log.write(Level.WARNING, "the handover of device " + device + " failed", e);
      return false;
    }
  }

  private final class Holding implements Handover.Kept {
    private final String device;
    private final Map<String, String> notes;
    private final Map<OutputLine, OutputLine.Claim> lines;
    private final long deadlineNanos;
    private final AtomicBoolean held = new AtomicBoolean(true);
    private final Job job;

    Holding(
        String device,
        Map<String, String> notes,
        Map<OutputLine, OutputLine.Claim> lines,
        long staleNanos) {
      this.device = device;
      this.notes = Map.copyOf(notes);
      this.lines = Map.copyOf(lines);
      deadlineNanos = scheduler.nanos() + staleNanos;
      job = scheduler.job("bms-handover-" + device, any -> watch());
    }

    boolean start() {
      holdings.add(this);
      job.wake();
      return true;
    }

    private OptionalLong watch() {
      if (!closed && scheduler.nanos() - deadlineNanos < 0) {
        return OptionalLong.of(deadlineNanos);
      }
      free();
      return OptionalLong.empty();
    }

    /** A driver that cannot take the claims must find its lines free. */
    void offer() {
      Optional<Device> next = parts.find(Device.class, device);
      if (next.isPresent() && !guarded(device, () -> offerTo(next.get()))) {
        free();
      }
    }

    private void offerTo(Device next) {
      next.capability(Handover.class).ifPresentOrElse(it -> it.offer(this), this::free);
    }

    private void free() {
      if (accept()) {
        lines.values().forEach(claim -> guarded(device, claim::close));
      }
    }

    @Override
    public Map<String, String> notes() {
      return notes;
    }

    @Override
    public Map<OutputLine, OutputLine.Claim> lines() {
      return lines;
    }

    @Override
    public boolean accept() {
      holdings.remove(this);
      job.stop();
      return held.getAndSet(false);
    }
  }
}
