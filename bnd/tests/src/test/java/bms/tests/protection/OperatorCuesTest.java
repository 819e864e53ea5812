package bms.tests.protection;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Fault;
import bms.api.pack.Connection;
import bms.api.pack.Snapshot;
import bms.transport.sim.cells.Cell;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a snapshot tells an operator to do, and where to look. */
class OperatorCuesTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aConnectIsNeededExactlyWhenTheContactorsWouldStayOpen(boolean automatic) throws Exception {
    Rack rack = Rack.contactors("autoConnect=" + automatic);
    assertThat(rack.after(5).needsConnect()).isEqualTo(!automatic);
    rack.operator().connect();
    assertThat(rack.after(5).needsConnect()).isFalse();

    rack.cell(1, cell -> cell.pinVolts(4.3));
    assertThat(rack.after(5).needsConnect()).isEqualTo(!automatic);
    rack.cells(Cell::release);
    assertThat(rack.after(30).needsConnect()).isEqualTo(!automatic);
    assertThat(rack.switches().mainClosed()).isEqualTo(automatic);

    rack.operator().disconnect();
    assertThat(rack.after(1).needsConnect()).isTrue();
    rack.restartPack();
    assertThat(rack.after(5).needsConnect()).isTrue();
    rack.operator().connect();
    assertThat(rack.after(10))
        .returns(Connection.CLOSED, Snapshot::connection)
        .returns(false, Snapshot::needsConnect);
  }

  @Test
  void enablesReturnAfterATripWithoutAConnect() throws Exception {
    Rack rack = Rack.enabled("autoConnect=false");
    rack.after(3);
    rack.operator().connect();
    rack.after(3);
    rack.cells(cell -> cell.pinCelsius(70));
    assertThat(rack.after(10))
        .returns(false, Snapshot::mayDischarge)
        .returns(false, Snapshot::needsConnect);
  }

  @Test
  void aLatchStillNamesItsSensorAfterItHasCooledAndThePackHasRestarted() throws Exception {
    Rack rack = Rack.contactors("latch=overtemperature");
    rack.after(3);
    rack.cell(7, cell -> cell.pinCelsius(70));
    int hottest = 1;
    while (rack.after(10).reading().temperaturesCelsius().get(hottest - 1).get() < 65) {
      hottest++;
    }
    assertThat(hottest).isGreaterThan(1);
    Snapshot hot = rack.after(1);
    assertThat(hot.latches()).isNotEmpty().noneMatch(hot::isResettable);
    rack.cells(cell -> cell.pinCelsius(25));
    rack.after(10);
    rack.restartPack();

    Snapshot cooled = rack.after(5);
    assertThat(cooled.latches()).extracting(Fault::kind).contains("overtemperature");
    assertThat(cooled.latches()).map(cooled::sensor).containsOnly(OptionalInt.of(hottest));
    assertThat(cooled.latches()).allMatch(cooled::isResettable);
  }
}
