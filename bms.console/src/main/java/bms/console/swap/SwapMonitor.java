package bms.console.swap;

import bms.api.FailureException;
import bms.api.Named;
import bms.api.Value;
import bms.api.device.Reading;
import bms.api.pack.Pack;
import bms.api.pack.Snapshot;
import bms.api.time.Clock;
import bms.api.time.Scheduler;
import bms.console.gateway.SlowPolls;
import bms.console.text.PackTitle;
import bms.views.gateway.Gateway;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Watches the packs across a swap: which must come back, and how long each went unread. */
final class SwapMonitor {
  private static final long POLL_NANOS = Clock.toNanos(0.002);
  private static final long ASK_NANOS = Clock.toNanos(0.02);

  /** The longest time between two of a pack's whole readings. */
  record Gap(String pack, boolean simulated, double seconds) {}

  private final Gateway gateway;
  private final Clock clock;
  private final List<MonitoredPack> packs;

  /** A pack that delivers nothing before the swap is not required to come back. */
  SwapMonitor(Gateway gateway, Clock clock, List<Pack> running) {
    this.gateway = gateway;
    this.clock = clock;
    packs =
        running.stream()
            .map(Pack::snapshot)
            .filter(it -> it.state() != Snapshot.State.OFFLINE && it.reading().hasValues())
            .map(MonitoredPack::new)
            .toList();
  }

  /**
   * Watches while a bundle is installed on another thread, and returns why that failed, if it did.
   * One that takes longer than the seconds is interrupted. An interrupt of the caller waits for the
   * end.
   *
   * @throws FailureException if it ignores that for as long again
   */
  Optional<String> during(Supplier<Optional<String>> install, double seconds)
      throws FailureException {
    CompletableFuture<Optional<String>> result = new CompletableFuture<>();
    // It inherits no thread-locals, so that what the container prints stays out of Gogo's session.
    Thread installer =
        new Thread(null, () -> result.completeAsync(install, Runnable::run), "bms-swap", 0, false);
    installer.setDaemon(true);
    installer.start();
    boolean late = false;
    long start = clock.nanos();
    for (long waited = 0; !result.isDone(); waited += POLL_NANOS) {
      packs.forEach(MonitoredPack::look);
      long passed = isSimulated() ? waited : clock.nanos() - start;
      if (late && passed >= 2 * Clock.toNanos(seconds)) {
        throw new FailureException(
            "swap: the bundle hangs while it stops or starts, so the old one cannot be put back."
                + " Restart the gateway");
      } else if (!late && passed >= Clock.toNanos(seconds)) {
        late = true;
        installer.interrupt();
      }
      pause(result);
    }
    return late
        ? Optional.of("it does not start within " + Math.round(seconds) + " s")
        : result.join();
  }

  /** Loading a bundle takes real time. Were simulated time to pass meanwhile, runs would differ. */
  private void pause(CompletableFuture<Optional<String>> result) {
    if (isSimulated()) {
      result.copy().completeOnTimeout(Optional.empty(), POLL_NANOS, TimeUnit.NANOSECONDS).join();
    } else {
      clock.pause(POLL_NANOS);
    }
  }

  private boolean isSimulated() {
    return clock instanceof Scheduler scheduler && scheduler.isSimulated();
  }

  /** Gives the packs this long for one more reading. */
  void refresh(double seconds) throws InterruptedException {
    await(seconds, 0);
  }

  /**
   * Waits until each pack gives as much as before. Returns why one does not, if so. The seconds do
   * not run while one waits for its turn on a slow bus.
   */
  Optional<String> await(double seconds) throws InterruptedException {
    return await(seconds, SlowPolls.LONGEST_NANOS);
  }

  private Optional<String> await(double seconds, long turnNanos) throws InterruptedException {
    long start = clock.nanos();
    long asked = start - ASK_NANOS;
    long since = start;
    while (true) {
      packs.forEach(MonitoredPack::look);
      List<MonitoredPack> lacking = packs.stream().filter(it -> it.wholeNanos - start < 0).toList();
      if (clock.nanos() - start < turnNanos
          && lacking.stream().anyMatch(it -> it.awaitsItsTurn(start))) {
        since = clock.nanos();
      }
      if (lacking.isEmpty() || clock.nanos() - since >= Clock.toNanos(seconds)) {
        return lacking.stream().findFirst().map(MonitoredPack::complaint);
      } else if (clock.nanos() - asked >= ASK_NANOS) {
        asked = clock.nanos();
        lacking.forEach(it -> it.pack().ifPresent(Pack::readNow));
      }
      clock.sleepUntil(clock.nanos() + POLL_NANOS);
    }
  }

  List<Gap> gaps() {
    return packs.stream()
        .map(it -> new Gap(it.before.name(), it.before.simulated(), Clock.toSeconds(it.gapNanos)))
        .toList();
  }

  private static long values(Reading reading) {
    return Stream.of(
            reading.cellVolts(),
            reading.temperaturesCelsius(),
            List.of(reading.packVolts(), reading.amperes(), reading.socPercent()))
        .flatMap(List::stream)
        .filter(Value::isValid)
        .count();
  }

  private final class MonitoredPack {
    final Snapshot before;
    long wholeNanos;
    long gapNanos;

    MonitoredPack(Snapshot before) {
      this.before = before;
      wholeNanos = before.reading().timeNanos();
    }

    Optional<Pack> pack() {
      return Named.find(gateway.services(Pack.class), Pack.class, before.name());
    }

    void look() {
      Optional<Reading> now = pack().map(it -> it.snapshot().reading());
      if (now.isPresent()
          && now.get().timeNanos() - wholeNanos > 0
          && values(now.get()) >= values(before.reading())) {
        gapNanos = Math.max(gapNanos, now.get().timeNanos() - wholeNanos);
        wholeNanos = now.get().timeNanos();
      }
    }

    boolean awaitsItsTurn(long startNanos) {
      return pack()
              .map(it -> it.snapshot().reading())
              .filter(it -> !it.hasValues() || it.timeNanos() - startNanos < 0)
              .isPresent()
          && SlowPolls.isOneComing(gateway, before);
    }

    String complaint() {
      return PackTitle.of(before)
          + pack()
              .map(
                  it ->
                      " is not read as before"
                          + it.snapshot().faults().stream()
                              .findFirst()
                              .map(fault -> " (" + fault.message() + ")")
                              .orElse(""))
              .orElse(" is gone");
    }
  }
}
