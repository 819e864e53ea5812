package bms.core.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.device.Reading;
import bms.api.pack.Snapshot;
import bms.api.pack.Snapshot.State;
import bms.api.time.Clock;
import org.junit.jupiter.api.Test;

/** A bank starts before its string "a". */
class AbsentStringTest {
  private final BankRegistry banks = new BankRegistry();

  private Snapshot stringAt(double seconds) {
    return banks.absent("a", Reading.at(Clock.toNanos(seconds)).build());
  }

  @Test
  void aConfiguredStringIsStartingForTenSecondsAndPermitsNothing() {
    banks.expect("a");
    assertThat(stringAt(100).faults()).isEmpty();
    assertThat(stringAt(109))
        .returns(State.STARTING, Snapshot::state)
        .returns(false, Snapshot::mayCharge)
        .returns(false, Snapshot::mayDischarge);
    assertThat(stringAt(111).state()).isEqualTo(State.OFFLINE);
  }

  @Test
  void aStringWithoutAFileIsMissedAtOnce() {
    banks.expect("b");
    assertThat(stringAt(0).state()).isEqualTo(State.OFFLINE);
  }

  @Test
  void aStringThatHasStoppedIsMissedAtOnce() {
    banks.expect("a");
    banks.add("a", () -> stringAt(0)).remove();
    assertThat(stringAt(0).state()).isEqualTo(State.OFFLINE);
  }
}
