package bms.core.runtime.recording;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Value;
import bms.api.device.Reading;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StepBlockTest {
  private static final class State {}

  private static Step step(int number) {
    Reading reading = Reading.at(number).cellVolts(List.of(Value.of(3 + number / 7.0))).build();
    return new Step.Follow("main", List.of("rack"), reading, true, number);
  }

  private static byte[] bytesOfSteps(int count) {
    ValueWriter writer = new ValueWriter();
    for (int number = 0; number < count; number++) {
      writer.add(step(number));
    }
    return Recording.compressed(writer.written());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 7, 10})
  void theBytesAreTheSameHoweverLateTheyAreMade(int mostUnwritten) {
    StepBlock block =
        new StepBlock(new Step.Checkpoint(StateCopy.of(new State()), 0, false), mostUnwritten);
    for (int number = 0; number < 5; number++) {
      block.add(step(number));
    }
    Supplier<byte[]> firstHalf = block.bytes();
    for (int number = 5; number < 10; number++) {
      block.add(step(number));
    }
    block.close();

    assertThat(firstHalf.get()).isEqualTo(bytesOfSteps(5));
    assertThat(block.bytes().get()).isEqualTo(bytesOfSteps(10));
  }
}
