package bms.core.runtime.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.Level;
import bms.api.Value;
import bms.api.device.Reading;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Stored boxes hold the names of classes, fields and constants, and must open in every release. */
class RecordedNamesTest {
  private static final Path LIST = Path.of("src/test/resources/recorded-names.txt");
  private static final Pattern CLASS_NAME = Pattern.compile("[\\w$]+");

  private enum OldLevel {
    SEVERE
  }

  private record OldDetail(Map<String, OldLevel> levels, long count, Value volts, Reading scan) {}

  private record OldRecall(OldDetail detail, List<?> saved) {}

  @Test
  void everyNameThatWasEverStoredIsStillRead() throws Exception {
    Set<String> gone = listed();
    gone.removeAll(present());
    assertThat(gone)
        .as(
            "Stored black boxes hold these. After a renaming or removal, add a row to"
                + " FormerNames.TABLE, and leave recorded-names.txt as it is. A field cannot"
                + " change its type: drop it there, and add one of another name")
        .isEmpty();
  }

  @Test
  void everyNameThatIsStoredNowIsListed() throws Exception {
    Set<String> unlisted = present();
    unlisted.removeAll(listed());
    assertThat(String.join("\n", unlisted))
        .as(
            "Add these lines to recorded-names.txt. Older boxes lack a new field, so its class must"
                + " work with it empty, zero or null")
        .isEmpty();
  }

  @Test
  void formerNamesAreReadAsThePresentOnesAndDroppedPartsArePassedOver() {
    Reading scan = Reading.at(7).packVolts(Value.of(48.1)).build();
    OldDetail first = new OldDetail(Map.of("a", OldLevel.SEVERE), 1, Value.of(3.3), scan);
    OldDetail second = new OldDetail(first.levels(), 2, first.volts(), scan);
    ByteBuffer stored =
        new ValueWriter()
            .add(new OldRecall(first, List.of(OldLevel.SEVERE)))
            .add(new OldRecall(second, List.of(Value.of(3.3), scan)))
            .written();
    FormerNames names =
        new FormerNames(
            Map.of(
                "RecordedNamesTest$OldRecall",
                "Step$Recall",
                "Step$Recall.saved",
                "states",
                "Step$Recall.detail",
                FormerNames.DROPPED,
                "RecordedNamesTest$OldDetail",
                FormerNames.DROPPED,
                "RecordedNamesTest$OldLevel",
                RecordedClass.nameOf(Level.class),
                RecordedClass.nameOf(Level.class) + ".SEVERE",
                "TRIP"));
    ValueReader reader = new ValueReader(stored.duplicate(), names, new ReadBudget());

    assertThat(reader.next(Step.Recall.class).states()).isEqualTo(List.of(Level.TRIP));
    assertThat(reader.next(Step.Recall.class).states())
        .usingRecursiveComparison()
        .isEqualTo(List.of(Value.of(3.3), scan));
    assertThatThrownBy(
            () -> new ValueReader(stored, FormerNames.TABLE, new ReadBudget()).next(Step.class))
        .isInstanceOf(ValueReader.UnknownNameException.class);
  }

  /** Each line in today's names, without those that were dropped. */
  private static Set<String> listed() throws Exception {
    Set<String> lines = new TreeSet<>();
    for (String line : Files.readAllLines(LIST)) {
      if (!line.startsWith("#")) {
        String[] nameAndType = line.split(" ", 2);
        String[] path = nameAndType[0].split("\\.");
        String owner = FormerNames.TABLE.ofClass(path[0]);
        String name =
            path.length == 1 ? owner : owner + "." + FormerNames.TABLE.ofMember(owner, path[1]);
        String type =
            CLASS_NAME
                .matcher(nameAndType[1])
                .replaceAll(it -> Matcher.quoteReplacement(FormerNames.TABLE.ofClass(it.group())));
        if (!name.contains(FormerNames.DROPPED)) {
          lines.add(name + " " + type);
        }
      }
    }
    return lines;
  }

  private static Set<String> present() {
    Set<String> lines = new TreeSet<>();
    RecordedTypes.BY_NAME.forEach(
        (name, type) -> {
          lines.add(name + (type.isEnum() ? " enum" : type.isRecord() ? " record" : " class"));
          members(type).forEach(member -> lines.add(name + "." + member));
        });
    return lines;
  }

  private static Stream<String> members(Class<?> type) {
    return type.isEnum()
        ? Stream.of(type.getEnumConstants()).map(it -> ((Enum<?>) it).name() + " constant")
        : RecordedClass.of(type).fields.stream()
            .map(it -> it.getName() + " " + withoutPackages(it.getGenericType().getTypeName()));
  }

  private static String withoutPackages(String type) {
    return type.replaceAll("\\w+\\.", "");
  }
}
