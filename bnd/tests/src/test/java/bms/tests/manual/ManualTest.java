package bms.tests.manual;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import bms.api.command.Command;
import bms.api.command.Syntax;
import com.tngtech.archunit.core.domain.JavaAnnotation;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/** Holds the manual's references against the code. */
class ManualTest {
  private static final String COMPONENT = "org.osgi.service.component.annotations.Component";
  private static final String DESIGNATE = "org.osgi.service.metatype.annotations.Designate";
  private static final Path CONFIGURATION = Manual.DOCS.resolve("configuration.md");
  private static final Path COMMANDS = Manual.DOCS.resolve("commands.md");

  /** Every type with a name has it, and the page on containers describes it once. */
  private static final String CONTAINERS_KEY = "id";

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(it -> !it.contains("/bms/host/") && !it.contains("/bms/launcher/"))
          .importPackages("bms");

  private final SoftAssertions softly = new SoftAssertions();

  @Test
  void eachTypeOfFileLeadsToAllItsKeysAndToNoOthers() {
    Map<String, String> rows = new TreeMap<>();
    for (String row : Manual.all("(?m)^(\\| `.*)", Manual.follow(CONFIGURATION, "#files"))) {
      rows.put(Manual.code(row).get(0).replaceFirst("(-NAME)?\\.cfg", ""), row);
    }
    Map<String, List<String>> types = keysByType();
    assertThat(rows.keySet()).containsExactlyElementsOf(types.keySet());

    types.forEach(
        (type, keys) -> {
          String text =
              Manual.links(rows.getOrDefault(type, "")).stream()
                  .map(link -> Manual.follow(CONFIGURATION, link))
                  .collect(joining("\n"));
          String tables = String.join(" ", Manual.firstCells("Key|Key in [^|]*", text));
          softly.assertThat(keys).as("the keys of " + type).isSubsetOf(keysIn(text));
          softly.assertThat(keysIn(tables)).as("the tables of " + type).isSubsetOf(keys);
        });
    softly.assertAll();
  }

  @Test
  void theCommandsAreListedWithExactlyTheirOptions() throws ReflectiveOperationException {
    List<String> logOptions =
        options(
            String.join(
                " ", Manual.firstCells("Option", Manual.follow(COMMANDS, "logs.md#options"))));
    String overview = Manual.prose(COMMANDS).split("\n## ", 2)[0];
    Map<String, Set<String>> listed = new TreeMap<>();
    for (String usage : Manual.code(String.join(" ", Manual.firstCells("[^|]*", overview)))) {
      Set<String> options = listed.computeIfAbsent(usage.split(" ", 2)[0], any -> new TreeSet<>());
      options.addAll(options(usage));
      if (usage.contains(" " + Syntax.LOG)) {
        options.addAll(logOptions);
      }
    }
    // These three are the launcher's, whose bundle is not among those tested here.
    assertThat(listed.remove("start")).isEmpty();
    assertThat(listed.remove("stop")).isEmpty();
    assertThat(listed.remove("sim:step")).isEmpty();

    Map<String, Set<String>> real = optionsByCommand();
    assertThat(listed.keySet()).containsExactlyElementsOf(real.keySet());
    real.forEach((name, options) -> softly.assertThat(listed).containsEntry(name, options));
    softly.assertAll();
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    for (Path page : Manual.pages()) {
      for (String link : Manual.links(Manual.prose(page))) {
        String place = page.getFileName() + ": " + link;
        if (link.contains("#")) {
          softly.assertThat(Manual.follow(page, link)).as(place).isNotEmpty();
        } else {
          softly.assertThat(Manual.file(page, link)).as(place).exists();
        }
      }
    }
    softly.assertAll();
  }

  @Test
  void theReadmeLeadsToEveryPage() throws IOException {
    List<Path> pages = Manual.pages();
    assertThat(Manual.links(Manual.prose(pages.get(0))))
        .containsAll(pages.stream().skip(1).map(page -> "docs/" + page.getFileName()).toList());
  }

  private static List<String> options(String text) {
    return Manual.all("(--[a-z-]+)", text);
  }

  private static List<String> keysIn(String text) {
    return Manual.code(text).stream()
        .map(code -> code.replaceFirst(" = .*", ""))
        .flatMap(ManualTest::spelledOut)
        .toList();
  }

  /** The manual writes the four keys of a rule with a level as {@code spread…Volts}. */
  private static Stream<String> spelledOut(String key) {
    if (!key.contains("…")) {
      return Stream.of(key);
    }
    return Stream.concat(
        Stream.of("Warning", "Trip", "Hysteresis").map(part -> key.replace("…", part)),
        Stream.of(key.replaceFirst("….*", "DelaySeconds")));
  }

  /** Reflection would not see these annotations, which are not kept at run time. */
  private static Map<String, List<String>> keysByType() {
    Map<String, List<String>> types = new TreeMap<>();
    for (JavaClass type : CLASSES) {
      if (type.isAnnotatedWith(DESIGNATE)) {
        JavaClass keys = (JavaClass) type.getAnnotationOfType(DESIGNATE).get("ocd").orElseThrow();
        types.put(
            pid(type.getAnnotationOfType(COMPONENT)),
            keys.getMethods().stream()
                .map(method -> method.getName().replace("__", "_").replace("$", ""))
                .filter(key -> !key.equals(CONTAINERS_KEY))
                .toList());
      }
    }
    return types;
  }

  private static String pid(JavaAnnotation<?> component) {
    return component
        .tryGetExplicitlyDeclaredProperty("configurationPid")
        .map(pids -> ((String[]) pids)[0])
        .orElseGet(() -> (String) component.get("name").orElseThrow());
  }

  private static Map<String, Set<String>> optionsByCommand() throws ReflectiveOperationException {
    Map<String, Set<String>> commands = new TreeMap<>();
    for (JavaClass type : CLASSES.get(Command.class).getAllSubclasses()) {
      // A command needs none of its services to tell its syntax.
      Constructor<?> constructor = type.reflect().getDeclaredConstructors()[0];
      constructor.setAccessible(true);
      Object[] services = new Object[constructor.getParameterCount()];
      Syntax syntax = ((Command) constructor.newInstance(services)).syntax();
      String words = syntax.arguments().stream().map(Syntax.Argument::name).collect(joining(" "));
      commands.put(
          (syntax.scope() + ":" + syntax.name()).replaceFirst("^bms:", ""),
          new TreeSet<>(options(words)));
    }
    return commands;
  }
}
