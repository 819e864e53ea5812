package bms.console.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Absence;
import bms.api.Fault;
import bms.api.Health;
import bms.api.Level;
import bms.api.Value;
import bms.api.command.Screen;
import bms.api.pack.Connection;
import bms.api.pack.Snapshot.State;
import bms.api.time.Clock;
import bms.console.CommandResult;
import bms.console.FakeDevice;
import bms.console.FakeGateway;
import bms.console.FakePack;
import com.google.gson.JsonParser;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusTest {
  private final FakeGateway gateway = new FakeGateway();
  private final StatusCommand status = new StatusCommand(gateway);

  @Test
  void eachPackHasARowAndOnlyASimulatedOneIsMarked() {
    gateway.pack("rack", 96).cell(7, 3.65);
    gateway.pack("bench", 6).simulated = false;
    assertThat(CommandResult.of(status))
        .isEqualTo(
            CommandResult.success(
                """
                PACK              STATE   VOLTAGE   CURRENT  SOC          CELLS   TEMPERATURE
                bench             ok      22.20 V  -12.50 A    -        3.700 V  21.0-23.5 °C
                  6 cells, may charge, may discharge
                rack (simulated)  ok     355.15 V  -12.50 A    -  3.650-3.700 V  21.0-23.5 °C
                  96 cells, may charge, may discharge
                """));
  }

  @Test
  void theTableFitsATerminalOfEightyColumns() {
    gateway.pack("handheld", 96).cell(7, 3.65);
    Screen screen = new Screen(true, false, false, 80, 24);
    assertThat(CommandResult.on(screen, status).out().lines())
        .anyMatch(line -> line.endsWith("23.5 °C"))
        .allMatch(line -> line.length() <= 80);
  }

  @Test
  void jsonHasTheAgreedNamesAndNullForWhatIsMissing() {
    FakePack rack = gateway.pack("rack", 3).cell(1, 3.61234);
    rack.cells.set(1, Value.missing(Absence.CORRUPT));
    rack.trip("stale-data", "cell 2 is not read");
    assertThat(CommandResult.of(status, "--json").json())
        .isEqualTo(
            JsonParser.parseString(
                """
                [{"name": "rack", "state": "fault", "simulated": true, "identity": null,
                  "voltage_V": null, "current_A": -12.5, "soc_percent": null, "soh_percent": null,
                  "gauge": {"soc_sigma_percent": null, "remaining_capacity_Ah": null,
                            "full_capacity_Ah": null, "design_capacity_Ah": null,
                            "design_voltage_V": null,
                            "average_current_A": null, "time_to_empty_s": null,
                            "time_to_full_s": null, "cycle_count": null, "coin_cell_V": null,
                            "usable_capacity_Ah": null, "resistance_percent": null},
                  "cells_V": [3.6123, null, 3.7], "min_cell_V": null, "max_cell_V": null,
                  "temperatures_C": [21, 23.5], "balancing": [],
                  "may_charge": false, "may_discharge": false, "connection": "none",
                  "needs_connect": false, "guards": [],
                  "limits": {"charge_current": {"value_A": null, "rule": "rating", "cell": null},
                             "discharge_current": {"value_A": null, "rule": "rating", "cell": null},
                             "charge_voltage": {"value_V": null, "rule": "rating", "cell": null},
                             "discharge_voltage": {"value_V": null, "rule": "rating", "cell": null}},
                  "charge_stage": null, "charge_requested": false, "full_charge_due": false,
                  "totals": {"charged_Ah": 1, "discharged_Ah": 2,
                             "charged_Wh": 3, "discharged_Wh": 4},
                  "clock_s": 0.25, "service_life": null,
                  "faults": [{"kind": "stale-data", "level": "trip", "cell": null, "stops": "both",
                              "value": null, "message": "cell 2 is not read", "sensor": null,
                              "latched": false, "resettable": false}],
                  "device": {"name": "rack", "status": "ok", "reason": ""}}]
                """));
  }

  @Test
  void aPackThatWaitsForAnOperatorSaysWhatToType() {
    gateway.pack("rack", 6).needsConnect = true;
    assertThat(CommandResult.of(status).out()).contains("it needs 'connect rack'");
  }

  @Test
  void missingCellsAreNamedAndCountInNoRange() {
    FakePack rack = gateway.pack("rack", 6);
    rack.cells.set(3, Value.missing(Absence.NO_ANSWER));
    rack.cells.set(4, Value.missing(Absence.NO_ANSWER));
    assertThat(CommandResult.of(status).out()).contains(" 3.700 V", "cells 4-5: no answer");
    rack.trip("sensor-fault", "cells 4-5: no answer; check the link");
    assertThat(CommandResult.of(status).out()).containsOnlyOnce("cells 4-5");
  }

  @Test
  void aReasonThatAFaultRepeatsIsSaidOnce() {
    FakePack rack = gateway.pack("rack", 6);
    rack.health = new Health(Health.Status.NO_ANSWER, "chip 1 is silent");
    rack.trip("stale-data", "nothing is read: chip 1 is silent");
    rack.state = State.OFFLINE;
    assertThat(CommandResult.of(status).out())
        .containsOnlyOnce("chip 1 is silent")
        .contains("offline", "not read", "may not charge, may not discharge");
  }

  @Test
  void itWaitsForAFirstReading() {
    gateway.pack("rack", 6).busyUntilNanos = Clock.toNanos(2);
    assertThat(CommandResult.of(status).out()).contains("22.20 V");
  }

  @Test
  void itGivesUpOnAPackThatNeverAnswers() {
    gateway.pack("rack", 6).busyUntilNanos = Long.MAX_VALUE;
    assertThat(CommandResult.of(status).out()).contains("starting");
    assertThat(gateway.time.nanos()).isEqualTo(Clock.toNanos(3));
  }

  @Test
  void aNameSelectsItsPackAndAWrongOneGetsTheNearest() {
    gateway.pack("rack", 6);
    gateway.pack("laptop", 3);
    assertThat(CommandResult.of(status, "rack").out()).contains("rack").doesNotContain("laptop");
    assertThat(CommandResult.of(status, "rak"))
        .isEqualTo(CommandResult.badInput("no pack is called 'rak'; the nearest is rack"));
  }

  @Test
  void aBadFileIsNamedAndTheOtherPacksGoOn() {
    gateway.pack("rack", 6);
    gateway.file("bms.pack-shed.cfg");
    gateway.check(
        "bms.pack",
        (settings, review) -> {
          throw settings.error("cells", "too many");
        });
    CommandResult result = CommandResult.of(status);
    assertThat(result.out()).contains("22.20 V");
    assertThat(result.err()).isEqualTo("bms.pack-shed.cfg: cells: too many\n");
    assertThat(result.exit()).isEqualTo(2);
  }

  @Test
  void aSoundPackThatDoesNotStartIsAFailure() {
    gateway.file("bms.pack-shed.cfg");
    gateway.check("bms.pack", (settings, review) -> {});
    assertThat(CommandResult.of(status, "shed"))
        .isEqualTo(
            CommandResult.failure(
                "shed: the pack is configured but has not started; try 'devices'"));
  }

  @Test
  void aGatewayWithoutPacksIsNoError() {
    assertThat(CommandResult.of(status).out()).startsWith("No pack is running.");
    assertThat(CommandResult.of(status, "--json")).isEqualTo(CommandResult.success("[]\n"));
  }

  @Test
  void outputsThatATripHoldsOpenAreNotCalledWaiting() {
    Fault estop = new Fault("estop", Level.TRIP, OptionalInt.empty(), "not active");
    Fault join = new Fault("join-wait", Level.WARNING, OptionalInt.empty(), "2 V apart");
    assertThat(StatusView.connection(Connection.WAITING, List.of(estop)))
        .isEqualTo("open after a trip");
    assertThat(StatusView.connection(Connection.WAITING, List.of(join))).isEqualTo("waiting");
    assertThat(StatusView.connection(Connection.CLOSED, List.of(estop))).isEqualTo("closed");
  }

  @ParameterizedTest
  @CsvSource({"30, true", "10, false"})
  void aFirstReadingIsWaitedForLongOnlyOnASlowBus(double longestStaleSeconds, boolean shown) {
    FakeDevice device = new FakeDevice("battery");
    device.longestStaleSeconds = longestStaleSeconds;
    device.health = Health.STARTING;
    gateway.services.add(device);
    gateway.pack(device.name(), 4).busyUntilNanos = gateway.time.nanos() + Clock.toNanos(8);
    assertThat(CommandResult.of(status).out().contains("14.80 V")).isEqualTo(shown);
  }
}
