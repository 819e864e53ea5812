package bms.core.runtime.publish;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Absence;
import bms.api.Fault;
import bms.api.Health;
import bms.api.Level;
import bms.api.Value;
import bms.api.pack.Event;
import bms.api.pack.PackListener;
import bms.api.pack.Snapshot;
import bms.core.bank.Bank;
import bms.core.runtime.TestPack;
import bms.core.snapshot.PackSnapshot;
import bms.core.store.StateStore;
import bms.scheduler.EventScheduler;
import bms.scheduler.SystemClock;
import bms.scheduler.ThreadScheduler;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which snapshots and events reach a listener, also one that is slow, hangs or throws. */
@Timeout(60)
class ListenerQueueTest {
  private final ThreadScheduler threads = new ThreadScheduler(new SystemClock());

  private record Listener(String name, boolean wantsBanks, BlockingQueue<Snapshot> heard)
      implements PackListener {
    Listener(boolean wantsBanks) {
      this("outlet", wantsBanks, new LinkedBlockingQueue<>());
    }

    @Override
    public void accept(Snapshot snapshot) {
      heard.add(snapshot);
    }
  }

  @AfterEach
  void leavesNoThread() throws InterruptedException {
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().startsWith("bms-listener-")) {
        thread.join();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyAListenerThatAsksGetsBanks(boolean asks) throws Exception {
    Listener listener = new Listener(asks);
    ListenerQueue queue = new ListenerQueue(listener, threads);
    TestPack rig = new TestPack().start("", StateStore.inMemory());
    queue.post(rig.after(0.1));
    queue.post(Bank.of("bank", List.of(rig.after(0.1))));
    queue.post(rig.after(0.1));
    assertThat(listener.heard().take().name()).isEqualTo("rack");
    assertThat(listener.heard().take().name()).isEqualTo(asks ? "bank" : "rack");
    queue.close();
  }

  @Test
  void inAFullQueueWarningsMakeRoomForATripAndNeverTheOtherWay() throws Exception {
    ListenerQueue queue = new ListenerQueue(new Listener(false), new EventScheduler());
    TestPack rig = new TestPack().start("", StateStore.inMemory());
    rig.after(0.1);
    for (int i = 0; i < 900; i++) {
      rig.device.alarms =
          List.of(
              new Fault(
                  "alarm-" + i, i == 400 ? Level.TRIP : Level.WARNING, OptionalInt.empty(), ""));
      queue.post(rig.after(0.1));
    }
    assertThat(queue.close())
        .hasSize(256)
        .flatMap(Snapshot::events)
        .anyMatch(it -> it.level() == Level.TRIP);
  }

  @Test
  void aListenerMayBeThreeSecondsBehindAHundredPacksButNotFour() {
    ListenerQueue queue = new ListenerQueue(new Listener(false), new EventScheduler());
    Runnable oneSecond =
        () -> {
          for (int i = 0; i < 1000; i++) {
            queue.post(PackSnapshot.unread("p" + i % 100, "device", 0));
          }
        };
    for (int second = 0; second < 3; second++) {
      oneSecond.run();
    }
    assertThat(queue.counters()).containsEntry("lost_snapshots", 0L);
    oneSecond.run();
    assertThat(queue.counters()).containsEntry("lost_snapshots", 800L);
  }

  @Test
  void aListenerThatHangsAndThrowsLosesOnlyItsOwnSnapshotsAndEventsLast() throws Exception {
    CountDownLatch release = new CountDownLatch(1);
    CompletableFuture<Event> heard = new CompletableFuture<>();
    ListenerQueue queue =
        new ListenerQueue(
            new PackListener() {
              @Override
              public String name() {
                return "slow";
              }

              @Override
              public void accept(Snapshot snapshot) {
                try {
                  release.await();
                } catch (InterruptedException e) {
                  return;
                }
                heard.complete(snapshot.events().get(0));
              }
            },
            threads);
    TestPack rig = new TestPack().start("", StateStore.inMemory());
    for (int i = 0; i < 1000; i++) {
      queue.post(rig.after(0.1));
    }
    rig.device.cells.set(0, Value.missing(Absence.CORRUPT));
    queue.post(rig.after(0.1));

    assertThat(queue.health().status()).isEqualTo(Health.Status.FAILED);
    assertThat(queue.counters()).containsEntry("lost_events", 0L);
    assertThat(queue.counters().get("lost_snapshots")).isGreaterThan(800);
    release.countDown();
    assertThat(heard.get().kind()).isEqualTo("sensor-fault");
    assertThat(queue.counters().get("failures")).isPositive();
    queue.close();
  }
}
