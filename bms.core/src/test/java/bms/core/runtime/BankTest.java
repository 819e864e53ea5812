package bms.core.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Fault;
import bms.api.Health;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.api.pack.Charging;
import bms.api.pack.Connection;
import bms.api.pack.FaultCategory;
import bms.api.pack.Limits;
import bms.api.pack.Limits.Limit;
import bms.api.pack.Ratings;
import bms.api.pack.Snapshot;
import bms.api.pack.Snapshot.State;
import bms.api.pack.Totals;
import bms.core.bank.Bank;
import bms.core.fault.ActiveFault;
import bms.core.fault.FaultTable;
import bms.core.life.BatteryCondition;
import bms.core.snapshot.Circuit;
import bms.core.snapshot.PackSnapshot;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BankTest {
  private static Snapshot string(
      String name,
      double capacityAh,
      double soc,
      double limit,
      Connection connection,
      Fault... faults) {
    Reading reading =
        Reading.at(0)
            .cellVolts(List.of(Value.of(3.7), Value.of(3.8)))
            .packVolts(Value.of(connection == Connection.CLOSED ? 7.5 : 6))
            .amperes(Value.of(connection == Connection.CLOSED ? -10 : 0))
            .socPercent(Value.of(soc))
            .figure(Figure.FULL_AH, Value.of(capacityAh))
            .figure(Figure.REMAINING_AH, Value.of(capacityAh * soc / 100))
            .build();
    Limit amperes = new Limit(Value.of(limit), "cell-voltage", OptionalInt.of(2));
    boolean sound = faults.length == 0;
    return new PackSnapshot(
        name,
        sound ? State.OK : State.FAULT,
        true,
        reading,
        name,
        Health.OK,
        sound,
        sound,
        new Limits(
            amperes, amperes, new Limit(Value.of(8 + limit / 100), "rating", OptionalInt.empty())),
        connection,
        false,
        Circuit.SWITCHED,
        new Totals(1, 0, 0, 0),
        List.of(),
        Stream.of(faults).map(it -> ActiveFault.of(FaultTable.ofLatch(it.kind(), it), it)).toList(),
        List.of(),
        0,
        OptionalLong.of(100),
        Map.of(),
        List.of(),
        Ratings.UNKNOWN,
        Charging.NONE,
        BatteryCondition.UNKNOWN,
        Optional.empty());
  }

  @Test
  void stringsAddUpAndTheWeakestSetsTheLimits() {
    Snapshot bank =
        Bank.of(
            "bank",
            List.of(
                string("a", 30, 80, 40, Connection.CLOSED),
                string("b", 10, 40, 15, Connection.CLOSED)));
    assertThat(bank.reading())
        .returns(Value.of(-20), Reading::amperes)
        .returns(Value.of(7.5), Reading::packVolts)
        .returns(Value.of(70), Reading::socPercent);
    assertThat(bank.limits().chargeAmperes())
        .isEqualTo(new Limit(Value.of(30), "cell-voltage", OptionalInt.of(4)));
    assertThat(bank.limits().chargeVolts().value()).isEqualTo(Value.of(8.15));
    assertThat(bank.totals().chargedAh()).isEqualTo(2);
  }

  @Test
  void aStringThatHasOpenedLeavesTheOthersInServiceAndOneThatCannotStopsAll() {
    Fault trip = new Fault("cell-overvoltage", Level.TRIP, OptionalInt.of(1), "too high");
    Snapshot good = string("a", 30, 80, 40, Connection.CLOSED);
    Snapshot bank = Bank.of("bank", List.of(good, string("b", 30, 80, 0, Connection.OPEN, trip)));
    assertThat(bank).returns(State.WARNING, Snapshot::state).returns(true, Snapshot::mayCharge);
    assertThat(bank.limits().chargeAmperes().value()).isEqualTo(Value.of(40));
    assertThat(bank.faults())
        .singleElement()
        .returns("string b: too high", Fault::message)
        .returns(OptionalInt.of(3), Fault::cell);

    for (Snapshot bad :
        List.of(
            string("b", 30, 80, 0, Connection.NONE, trip), PackSnapshot.refused("b", 0, "gone"))) {
      Snapshot stopped = Bank.of("bank", List.of(good, bad));
      assertThat(stopped.mayCharge()).isFalse();
      assertThat(stopped.limits().chargeAmperes().value()).isEqualTo(Value.of(0));
    }
  }

  @Test
  void aBankExpiresWithItsStringsAndKeepsTheirCategories() {
    Fault weld = new Fault("welded-contactor", Level.TRIP, OptionalInt.empty(), "stuck");
    Snapshot good = string("a", 30, 80, 40, Connection.CLOSED);
    Snapshot welded = Bank.of("bank", List.of(good, string("b", 30, 80, 0, Connection.OPEN, weld)));
    assertThat(welded.faults()).map(welded::category).containsExactly(FaultCategory.CONTACTOR);

    Snapshot bank = Bank.of("bank", List.of(good, string("b", 30, 80, 40, Connection.CLOSED)));
    assertThat(bank.asOf(100)).isSameAs(bank);
    assertThat(bank.asOf(101))
        .returns(State.OFFLINE, Snapshot::state)
        .returns(false, Snapshot::mayCharge);
  }
}
