package bms.api.config;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ConfiguredPartTest {
  @interface Keys {
    int chips();
  }

  private record Chain(String description, Health health, boolean simulated, String name)
      implements Part {}

  private final List<String> closed = new ArrayList<>();
  private final ConfiguredPart<Chain> part = new ConfiguredPart<>("rack", "a chain") {};

  private Optional<String> apply(String chips) {
    return part.apply(
        Map.of("service.factoryPid", "acme", "service.pid", "acme~rack", "chips", chips),
        settings -> settings.as(Keys.class).chips(),
        count -> new Chain(count + " chips", Health.OK, false, "rack"),
        chain -> closed.add(chain.description()));
  }

  @Test
  void onlyAChangeReplacesThePart() {
    assertThat(apply("2")).isEmpty();
    assertThat(apply(" 2")).isEmpty();
    assertThat(closed).isEmpty();
    assertThat(apply("3")).isEmpty();
    assertThat(closed).containsExactly("2 chips");
    assertThat(part.description()).isEqualTo("3 chips");
  }

  @Test
  void badSettingsAtTheStartAreItsHealth() {
    String line = "acme~rack: chips: 'two' is not a whole number";
    assertThat(apply("two")).contains(line);
    assertThat(part.health()).isEqualTo(new Health(Status.BAD_CONFIGURATION, line));
  }

  @Test
  void anEditCannotRenameThePart() {
    assertThat(applyAs("rack", 2)).isEmpty();
    assertThat(applyAs("shed", 3).orElseThrow()).contains("an edit cannot rename 'rack'");
    assertThat(part.description()).isEqualTo("2 chips");
    assertThat(applyAs("rack", 3)).isEmpty();
    assertThat(part.description()).isEqualTo("3 chips");
  }

  private Optional<String> applyAs(String id, int chips) {
    return part.apply(
        Map.of("service.factoryPid", "acme", "service.pid", "acme.1", "id", id, "chips", chips),
        settings -> settings.as(Keys.class).chips(),
        count -> new Chain(count + " chips", Health.OK, false, id),
        chain -> {});
  }

  @Test
  void aBadEditLeavesThePartRunning() {
    apply("2");
    assertThat(apply("two").orElseThrow()).endsWith("(the last good settings stay in use)");
    assertThat(closed).isEmpty();
    assertThat(part.health()).isEqualTo(Health.OK);
  }

  @Test
  void aRefusedEditIsKnownUntilItIsMendedOrTakenBack() {
    apply("two");
    assertThat(part.refusedEdit()).isEmpty();
    apply("2");
    apply("two");
    assertThat(part.refusedEdit()).contains("acme~rack: chips: 'two' is not a whole number");
    apply("2");
    assertThat(part.refusedEdit()).isEmpty();
  }
}
