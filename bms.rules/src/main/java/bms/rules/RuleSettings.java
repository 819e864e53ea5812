package bms.rules;

import bms.api.BadInputException;
import bms.api.Named;
import bms.api.config.PartReferences;
import bms.api.config.Settings;
import bms.api.pack.Pack;
import bms.api.time.Clock;
import bms.api.transport.OutputLine;
import bms.api.transport.Sensor;
import bms.rules.Condition.Input;
import bms.rules.Condition.Kind;
import bms.rules.RuleKeys.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A rule's settings, checked. */
record RuleSettings(
    String name,
    String pack,
    String line,
    List<Group> groups,
    boolean activeLow,
    boolean initiallyOn,
    boolean safelyOn,
    long staleNanos)
    implements PartReferences {
  static final String TYPE = "bms.rule";

  /** The former name of the type, which configurations may still use. */
  static final String FORMER_TYPE = "bms.ps810.rule";

  /** Without a reset, a trigger ends when it is no longer true. */
  record Group(Condition trigger, Optional<Condition> reset) {
    Stream<Input> inputs() {
      return Stream.concat(Stream.of(trigger), reset.stream()).flatMap(Condition::inputs);
    }
  }

  static RuleSettings of(Settings settings) throws BadInputException {
    String name = settings.validName();
    RuleKeys keys = settings.as(RuleKeys.class);
    List<Condition> triggers = parse(settings, "trigger", keys.trigger());
    List<Condition> resets = parse(settings, "reset", keys.reset());
    if (triggers.isEmpty()) {
      throw settings.error("trigger", "it is empty; write a condition such as Temperature > 40");
    } else if (!resets.isEmpty() && resets.size() != triggers.size()) {
      throw settings.error(
          "reset",
          "it has %d groups, and trigger has %d".formatted(resets.size(), triggers.size()));
    }
    return new RuleSettings(
        name,
        keys.pack(),
        keys.line(),
        IntStream.range(0, triggers.size())
            .mapToObj(i -> new Group(triggers.get(i), resets.stream().skip(i).findFirst()))
            .toList(),
        keys.activeLow(),
        keys.initialState() == Position.ON,
        keys.safeState() == Position.ON,
        Clock.toNanos(settings.within("staleSeconds", keys.staleSeconds(), 0.1, 60)));
  }

  private static List<Condition> parse(Settings settings, String key, String[] groups)
      throws BadInputException {
    List<Condition> conditions = new ArrayList<>();
    for (String group : groups) {
      try {
        conditions.add(ConditionParser.parse(group));
      } catch (BadInputException e) {
        String which = groups.length == 1 ? "" : "group " + (conditions.size() + 1) + ", ";
        String hint =
            group.matches("\\d.*") ? ". A comma starts the next group; use a decimal point" : "";
        throw settings.error(key, which + e.getMessage() + hint);
      }
    }
    return conditions;
  }

  /** A condition may ask for the level of an input or of another rule's output, or a sensor. */
  @Override
  public List<Reference> references() {
    List<Reference> references = new ArrayList<>();
    references.add(new Reference("pack", Pack.class, pack));
    references.add(new Reference("line", OutputLine.class, line));
    for (Group group : groups) {
      references.addAll(partsOf("trigger", group.trigger()));
      group.reset().ifPresent(reset -> references.addAll(partsOf("reset", reset)));
    }
    return references;
  }

  private static List<Reference> partsOf(String key, Condition condition) {
    return condition
        .inputs()
        .filter(input -> input.kind() == Kind.LINE || input.kind() == Kind.SENSOR)
        .map(
            input ->
                new Reference(
                    key, input.kind() == Kind.LINE ? Named.class : Sensor.class, input.name()))
        .toList();
  }

  List<Input> inputs() {
    return groups.stream().flatMap(Group::inputs).distinct().toList();
  }

  /** Each kind that a {@code Fault(KIND)} names, with the first key that does. */
  Map<String, String> faultKinds() {
    Map<String, String> keys = new TreeMap<>();
    for (Group group : groups) {
      kindsOf(group.trigger()).forEach(kind -> keys.putIfAbsent(kind, "trigger"));
      group.reset().stream()
          .flatMap(RuleSettings::kindsOf)
          .forEach(kind -> keys.putIfAbsent(kind, "reset"));
    }
    return keys;
  }

  private static Stream<String> kindsOf(Condition condition) {
    return condition.inputs().filter(input -> input.kind() == Kind.FAULT).map(Input::name);
  }
}
