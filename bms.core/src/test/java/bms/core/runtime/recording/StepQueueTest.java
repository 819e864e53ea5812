package bms.core.runtime.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StepQueueTest {
  /** A class that cannot be recorded, since it has a superclass. */
  private static final class Uncopyable extends Random {
    private static final long serialVersionUID = 1;
  }

  private static final class State {
    final List<Object> parts = new ArrayList<>(List.of(new Uncopyable()));
  }

  @Test
  void aCheckpointThatFailsIsToldToTheListenerAndNeverToTheCycle() {
    State state = new State();
    StepQueue queue = new StepQueue(state, "rack", true);
    Step step = new Step.Recall(List.of());
    List<Step> taken = new ArrayList<>();

    queue.add(() -> step, 0);
    assertThatThrownBy(() -> queue.drainTo(taken::add)).cause().hasMessageContaining("Uncopyable");
    queue.add(() -> step, Clock.toNanos(1));
    queue.drainTo(taken::add);
    assertThat(taken).as("it does not try in each cycle").isEmpty();

    state.parts.clear();
    queue.add(() -> step, Clock.toNanos(20));
    queue.drainTo(taken::add);
    assertThat(taken).hasSize(2).endsWith(step).first().isInstanceOf(Step.Checkpoint.class);
  }
}
