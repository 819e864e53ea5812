package bms.core.runtime.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.Absence;
import bms.api.Fault;
import bms.api.Flow;
import bms.api.Health;
import bms.api.Level;
import bms.api.Value;
import bms.api.device.Figure;
import bms.api.device.Reading;
import bms.core.config.PackSettings;
import bms.core.config.ReadTiming;
import bms.core.measure.DeviceAbilities;
import bms.core.measure.Measurements;
import bms.core.measure.RawReadings;
import bms.core.runtime.TestPack;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EncodingTest {
  private final Random random = new Random(21);

  private record WithAPlugin(List<Runnable> plugins) {}

  @Test
  void allThatACycleHoldsOrIsGivenCanBeRecorded() {
    assertThat(RecordedTypes.BY_NAME).containsKeys("CycleInput", "Debounce", "BankView$Member");
    assertThatThrownBy(() -> RecordedTypes.within(WithAPlugin.class))
        .hasMessageContaining("Runnable");
    for (Class<?> type : RecordedTypes.BY_NAME.values()) {
      if (!type.isEnum() && !type.isRecord()) {
        assertThat(RecordedClass.of(type).create(RecordedClass.of(type).emptyArguments()))
            .isInstanceOf(type);
      }
    }
  }

  /** A checkpoint shares records, so what one holds would go on changing. */
  @Test
  void noRecordHoldsAnObjectThatChanges() {
    List<String> changing =
        RecordedTypes.BY_NAME.values().stream()
            .filter(type -> !type.isEnum() && !type.isRecord())
            .map(Class::getName)
            .toList();
    assertThat(RecordedTypes.BY_NAME.values())
        .filteredOn(Class::isRecord)
        .flatMap(type -> RecordedClass.of(type).partTypes())
        .flatMap(type -> Arrays.asList(type.toString().split("[<>, ]+")))
        .doesNotContainAnyElementsOf(changing);
  }

  @Test
  void theSubstitutesHaveEveryPartOfTheirOriginals() {
    assertThat(names(SubstituteRecords.Scan.class)).hasSameElementsAs(names(Reading.class));
    assertThat(
            Stream.concat(names(SubstituteRecords.Measured.class).stream(), Stream.of("extremes")))
        .hasSameElementsAs(names(Measurements.class));
  }

  private static List<String> names(Class<?> type) {
    return Stream.of(type.getDeclaredFields())
        .filter(field -> !Modifier.isStatic(field.getModifiers()))
        .map(Field::getName)
        .toList();
  }

  @Test
  void randomStepsComeBackBitForBit() throws Exception {
    List<Step.Validate> steps = randomSteps(500);
    ValueReader reader = reader(written(steps));
    for (Step.Validate step : steps) {
      assertThat(reader.next(Step.class))
          .usingRecursiveComparison()
          .ignoringFields("raw.settings")
          .withEqualsForType(Value::equals, Value.class)
          .isEqualTo(step);
    }
    assertThat(reader.hasNext()).isFalse();
  }

  @Test
  void settingsComeBackWhole() throws Exception {
    PackSettings settings =
        TestPack.settings(
            "mainLine=k1 guards=door maxChargeAmperes=9 chargeByCelsius=0:1A,20:9A capacityAh=7");
    assertThat(reader(new ValueWriter().add(settings).written()).next(PackSettings.class))
        .usingRecursiveComparison()
        .ignoringFields("references.type")
        .withEqualsForType(Double::equals, Double.class)
        .isEqualTo(settings);
  }

  @Test
  void bytesThatMakeNoSenseGiveAnExceptionAndNothingWorse() throws Exception {
    ByteBuffer sound = written(randomSteps(5));
    int refused = 0;
    for (int i = 0; i < 500; i++) {
      byte[] bytes = Arrays.copyOf(sound.array(), sound.limit());
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      try {
        for (ValueReader reader = reader(ByteBuffer.wrap(bytes)); reader.hasNext(); ) {
          reader.next(Step.class);
        }
      } catch (RuntimeException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(250);
  }

  private static ValueReader reader(ByteBuffer bytes) {
    return new ValueReader(bytes, FormerNames.TABLE, new ReadBudget());
  }

  private static ByteBuffer written(List<Step.Validate> steps) {
    ValueWriter writer = new ValueWriter();
    steps.forEach(writer::add);
    return writer.written();
  }

  private List<Step.Validate> randomSteps(int count) throws Exception {
    List<PackSettings> settings = List.of(TestPack.settings(""), TestPack.settings("cells=4"));
    List<Step.Validate> steps = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      PackSettings now = settings.get(i / 50 % 2);
      RawReadings raw =
          new RawReadings(
              now,
              ReadTiming.of(now),
              random.nextInt(9) == 0 ? null : reading(),
              random.nextBoolean() ? Health.OK : new Health(Health.Status.FAILED, text()),
              DeviceAbilities.NONE,
              value(),
              random.nextLong(),
              value(),
              random.nextBoolean());
      steps.add(new Step.Validate(raw, random.nextLong()));
    }
    return steps;
  }

  private Reading reading() {
    return Reading.at(random.nextLong())
        .cellVolts(some(this::value))
        .temperaturesCelsius(some(this::value))
        .packVolts(value())
        .amperes(value())
        .socPercent(value())
        .sohPercent(value())
        .figure(
            Figure.values()[random.nextInt(Figure.values().length)], Value.of(random.nextInt(3)))
        .identity(text())
        .balancing(Set.copyOf(some(() -> random.nextInt(9))))
        .alarms(
            some(
                () ->
                    new Fault(
                        text(),
                        Level.TRIP,
                        OptionalInt.of(random.nextInt()),
                        text(),
                        Flow.BOTH,
                        value())))
        .build();
  }

  private <T> List<T> some(Supplier<T> each) {
    return Stream.generate(each).limit(random.nextInt(5)).toList();
  }

  private Value value() {
    return switch (random.nextInt(4)) {
      case 0 -> Value.missing(Absence.values()[random.nextInt(Absence.values().length)]);
      case 1 -> Value.of(Double.longBitsToDouble(random.nextLong()));
      case 2 -> Value.of(random.nextBoolean() ? 0.0 : -0.0);
      default -> Value.of(3.7 + random.nextInt(9) * 0.0015);
    };
  }

  private String text() {
    return String.join("", some(() -> String.valueOf((char) random.nextInt())));
  }
}
