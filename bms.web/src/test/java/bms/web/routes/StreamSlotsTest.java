package bms.web.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StreamSlotsTest {
  @Test
  void atTheLimitTheOldestGivesWayAfterTenSeconds() throws Exception {
    StreamSlots slots = new StreamSlots();
    List<Object> taken = new ArrayList<>();
    for (int i = 0; i < 32; i++) {
      taken.add(slots.take(0));
    }
    assertThatThrownBy(() -> slots.take(Clock.toNanos(9.9))).hasMessageContaining("too many");

    taken.add(slots.take(Clock.toNanos(10)));

    assertThat(taken).filteredOn(slots::isHeld).isEqualTo(taken.subList(1, 33));
  }
}
