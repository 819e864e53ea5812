package bms.tests.protection;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Value;
import bms.api.pack.Snapshot;
import bms.core.bank.Bank;
import bms.transport.sim.ata6870.StackFault;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Current that flows though the pack has opened, or though its sensor says otherwise. */
class UnseenCurrentTest {
  private static Rack drawing(double amperes) throws Exception {
    Rack rack = Rack.contactors("autoConnect=true");
    rack.sim.load(amperes);
    rack.after(5);
    return rack;
  }

  @Test
  void aWeldedStringStillCountsInItsBank() throws Exception {
    Rack sound = drawing(-20);
    Rack welded = drawing(-20);
    welded.sim.inject(StackFault.weldedContactor());
    welded.cell(4, cell -> cell.pinVolts(2.4));
    Snapshot bank = Bank.of("bank", List.of(sound.after(4), welded.after(4)));
    assertThat(bank.reading().amperes()).isEqualTo(Value.of(-40));
    assertThat(bank)
        .returns(false, Snapshot::mayDischarge)
        .returns(Snapshot.State.FAULT, Snapshot::state);
    assertThat(bank.limits().dischargeAmperes().value()).isEqualTo(Value.of(0));
  }

  @Test
  void aStringWhoseEnablesStopNothingStillCountsInItsBank() throws Exception {
    Rack stuck = new Rack(2, "outputs=charge,discharge", "", Rack.ENABLES);
    stuck.sim.load(-20);
    stuck.after(1);
    stuck.operator().disconnect();
    Snapshot bank = Bank.of("bank", List.of(drawing(-20).last, stuck.after(3)));
    assertThat(stuck.faults()).contains("current-while-open");
    assertThat(bank.reading().amperes()).isEqualTo(Value.of(-40));
    assertThat(bank.mayDischarge()).isFalse();

    stuck.sim.load(0);
    stuck.after(10);
    assertThat(stuck.faults()).as("once the load has obeyed").contains("current-while-open");
    stuck.operator().reset();
    stuck.after(0.1);
    assertThat(stuck.faults()).containsExactly("disconnected");
  }

  @Test
  void aStringCountsInTheDirectionForWhichItHasNoLine() throws Exception {
    Rack half = new Rack(2, "outputs=charge", "", "chargeLine=rack.charge autoConnect=true");
    half.after(1);
    half.stopDriver();
    Snapshot bank = Bank.of("bank", List.of(drawing(0).last, half.after(3)));
    assertThat(bank).returns(false, Snapshot::mayDischarge).returns(true, Snapshot::mayCharge);
  }

  @ParameterizedTest
  @CsvSource({"0, 0, -300", "-20, 0, -300", "0, 0, 100", "-20, -20, -300"})
  void aStuckSensorIsAWarningUntilItMovesAgain(double before, double stuck, double after)
      throws Exception {
    Rack rack = drawing(before);
    rack.sim.inject(StackFault.stuckCurrentSensor(stuck));
    rack.after(5);
    rack.sim.load(after);
    assertThat(rack.after(5).state()).isEqualTo(Snapshot.State.WARNING);
    assertThat(rack.faults()).contains("current-implausible");
    rack.sim.load(-5);
    rack.sim.repair();
    rack.after(0.2);
    assertThat(rack.faults()).isEmpty();
  }

  @Test
  void aSensorThatIsStuckFromTheStartIsFoundToo() throws Exception {
    Rack rack = Rack.contactors("autoConnect=true");
    rack.sim.inject(StackFault.stuckCurrentSensor(0));
    rack.sim.load(-300);
    rack.after(10);
    assertThat(rack.faults()).contains("current-implausible");
  }

  @Test
  void aSensorThatSticksAtZeroWhileTheCurrentFlowsOnIsFoundByTheFallingVoltage() throws Exception {
    Rack rack =
        new Rack(
            2,
            "switches=contactors socPercent=90",
            "",
            Rack.CONTACTORS + "autoConnect=true maxDischargeAmperes=400");
    // For the first 30 min, a falling voltage could be relaxation from an earlier charge.
    rack.after(1800);
    rack.sim.load(-300);
    rack.after(30);
    rack.sim.inject(StackFault.stuckCurrentSensor(0));
    rack.after(60);
    assertThat(rack.faults()).contains("current-implausible");
  }
}
