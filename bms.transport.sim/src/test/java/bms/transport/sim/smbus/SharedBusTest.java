package bms.transport.sim.smbus;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.transport.SmBusException;
import bms.scheduler.EventScheduler;
import bms.transport.sim.world.SimulatedWorld;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class SharedBusTest {
  @Test
  void twoJobsTakeTurnsOnOneBusInSimulatedTime() {
    EventScheduler scheduler = new EventScheduler();
    BusMedium medium = new BusMedium(1);
    SimulatedBus bus =
        new SimulatedBus("bus", new SimulatedWorld("bus", scheduler, medium::advanceTo), medium);
    bus.inject(BusFault.timeout());
    List<SmBusException.Kind> failures = new CopyOnWriteArrayList<>();
    Runnable read =
        () -> {
          try {
            bus.transfer(0x0B, new byte[] {9}, 2);
          } catch (SmBusException e) {
            failures.add(e.kind());
          }
        };

    scheduler.execute("battery", read);
    scheduler.execute("charger", read);
    scheduler.advance(1);

    assertThat(failures).containsExactly(SmBusException.Kind.TIMEOUT, SmBusException.Kind.TIMEOUT);
    // START, the address and STOP are 11 clocks of 10 us, and the time-out takes 26 ms.
    assertThat(bus.transactions())
        .extracting(Transaction::timeNanos)
        .containsExactly(0L, 26_110_000L);
  }
}
