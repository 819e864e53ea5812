package bms.tests.protection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.pack.Connection;
import bms.api.pack.Snapshot;
import org.junit.jupiter.api.Test;

class ReclosingTest {
  private static final String KEYS = "autoConnect=true recloseTries=3 recloseSeconds=10 ";

  /** It has just opened over 5 A of charge at -3 degrees, which the charger still offers. */
  private static Rack frozen(String keys) throws Exception {
    Rack rack = Rack.contactors(keys);
    rack.after(4);
    rack.cells(cell -> cell.pinCelsius(-3));
    rack.sim.load(5);
    rack.after(4);
    assertThat(rack.switches().mainClosed()).isFalse();
    return rack;
  }

  @Test
  void aFrozenPackComesBackToFeedItsHeater() throws Exception {
    Rack rack = frozen(KEYS);
    rack.sim.load(-6);
    assertThat(rack.closingsIn(6)).isZero();
    assertThat(rack.faults()).contains("reclose-pending");

    assertThat(rack.after(10))
        .returns(Connection.CLOSED, Snapshot::connection)
        .returns(false, Snapshot::mayCharge)
        .returns(true, Snapshot::mayDischarge);
    assertThat(rack.sim.trueAmperes().get()).isEqualTo(-6);
    assertThat(rack.sim.breaches()).isEmpty();
  }

  @Test
  void aChargerThatIgnoresItsLimitUsesTheTriesUpAtGrowingPauses() throws Exception {
    Rack rack = frozen(KEYS);
    assertThat(rack.closingsIn(25)).as("after 10 s").isEqualTo(1);
    assertThat(rack.closingsIn(40)).as("after 20 s more").isEqualTo(1);
    assertThat(rack.closingsIn(120)).as("after 40 s more, and never again").isEqualTo(1);
    assertThat(rack.faults()).contains("reclose-exhausted");
    assertThat(rack.last.needsConnect()).isTrue();

    rack.cells(cell -> cell.pinCelsius(10));
    assertThat(rack.after(10).connection()).isEqualTo(Connection.CLOSED);
  }

  @Test
  void anHourClosedGivesTheTriesBack() throws Exception {
    Rack rack = frozen(KEYS + "recloseTries=1");
    rack.sim.load(0);
    rack.after(15);
    rack.step(30);
    rack.after(3700);
    rack.sim.load(5);
    assertThat(rack.closingsIn(90)).isLessThanOrEqualTo(1);
    rack.sim.load(0);
    assertThat(rack.events).filteredOn(it -> it.kind().equals("outputs-opened")).hasSize(2);
    assertThat(rack.after(120).connection()).isEqualTo(Connection.CLOSED);
  }

  @Test
  void itNeverReclosesWithoutTheKeyOrOverALatchOrAnOrder() throws Exception {
    Rack disconnected = frozen(KEYS);
    disconnected.operator().disconnect();
    for (Rack rack :
        new Rack[] {
          frozen("autoConnect=true"), frozen(KEYS + "latch=undertemperature"), disconnected
        }) {
      rack.sim.load(0);
      assertThat(rack.closingsIn(70)).isZero();
      assertThat(rack.faults()).doesNotContain("reclose-pending");
    }
  }

  @Test
  void triesDoNotLetATrickleTakeAFullCellEverHigher() throws Exception {
    Rack rack = Rack.contactors(KEYS);
    rack.sim.pinVolts(3, 4.26);
    assertThat(rack.after(30).connection()).isEqualTo(Connection.CLOSED);

    rack.sim.pinVolts(3, 4.33);
    assertThat(rack.closingsIn(60)).isZero();
    assertThat(rack.switches().mainClosed()).isFalse();
    assertThat(rack.last.faults())
        .anyMatch(it -> it.kind().equals("reclose-exhausted") && it.message().contains("further"));
  }

  @Test
  void theKeyNeedsAutoConnect() {
    assertThatThrownBy(() -> Rack.contactors("recloseTries=3"))
        .hasMessageContainingAll("recloseTries", "autoConnect = true");
  }
}
