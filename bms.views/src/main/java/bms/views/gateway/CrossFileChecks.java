package bms.views.gateway;

import bms.api.BadInputException;
import bms.api.Chemistry;
import bms.api.Named;
import bms.api.Words;
import bms.api.bench.PackFactory;
import bms.api.config.Review;
import bms.api.config.Settings;
import bms.api.device.Device;
import bms.api.pack.Pack;
import bms.api.protect.Guard;
import bms.api.transport.CurrentSensor;
import bms.api.transport.OutputLine;
import bms.api.transport.Sensor;
import bms.api.transport.VoltageSensor;
import bms.views.gateway.AuditFinding.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Collects what each configuration offers and needs, and finds what does not match. */
final class CrossFileChecks {
  private final List<ServiceMention> provided = new ArrayList<>();
  private final List<ServiceMention> needed = new ArrayList<>();
  private final List<ServiceMention> owned = new ArrayList<>();
  private final Map<List<Object>, String> withheld = new HashMap<>();
  private final List<AuditFinding> warnings = new ArrayList<>();
  private final List<CellVoltageFloor> floors = new ArrayList<>();
  private final Map<String, Chemistry> chemistries = new HashMap<>();
  private final List<Settings> unjudged = new ArrayList<>();
  private final List<Fact> facts = new ArrayList<>();
  private final List<Requirement<?>> requirements = new ArrayList<>();

  /** Where the check of this configuration reports. */
  Review reviewOf(Settings settings) {
    return new FileReview(settings);
  }

  /** Notes that it is not known what this configuration provides. */
  void skip(Settings settings) {
    unjudged.add(settings);
  }

  /** The running services count too, since a plugin may offer one without any configuration. */
  List<AuditFinding> findings(Gateway gateway) {
    List<AuditFinding> findings = new ArrayList<>();
    findings.addAll(clashes(provided, "is also made by"));
    findings.addAll(clashes(owned, "already belongs to"));
    Map<Class<? extends Named>, Set<String>> offered = new HashMap<>();
    for (ServiceMention need : needed) {
      Set<String> names = offered.computeIfAbsent(need.type(), type -> namesOf(type, gateway));
      missing(need, names).ifPresent(findings::add);
    }
    // A condition may add further requirements.
    for (int i = 0; i < requirements.size(); i++) {
      Requirement<?> requirement = requirements.get(i);
      if (!unjudged.contains(requirement.settings())) {
        requirement.judge(facts).ifPresent(findings::add);
      }
    }
    findings.addAll(warnings);
    for (CellVoltageFloor floor : floors) {
      if (isUndercut(floor)) {
        findings.add(floor.warning());
      }
    }
    return findings;
  }

  /** Warnings of the guards, drivers and switches that no pack names. */
  List<AuditFinding> unusedParts() {
    List<AuditFinding> findings = new ArrayList<>();
    findings.addAll(unused(Guard.class, "no pack lists it in guards, so it stops nothing"));
    findings.addAll(
        unused(Device.class, "no pack has it as its device, so nothing protects its cells"));
    findings.addAll(unusedSwitches());
    return findings;
  }

  /** One warning for each file that offers switches which keep their state, if no pack uses any. */
  private List<AuditFinding> unusedSwitches() {
    Map<Settings, Boolean> used = new LinkedHashMap<>();
    for (ServiceMention line : provided) {
      if (line.type() == OutputLine.class && keepsState(line.name())) {
        boolean named =
            owned.stream()
                .anyMatch(it -> it.type() == line.type() && it.name().equals(line.name()));
        used.merge(line.settings(), named, Boolean::logicalOr);
      }
    }
    used.values().removeIf(named -> named);
    String message = "no pack has its lines as chargeLine or dischargeLine, so no trip blocks them";
    return used.keySet().stream().map(it -> AuditFinding.of(it, Kind.WARNING, message)).toList();
  }

  private boolean keepsState(String line) {
    return facts.stream()
        .anyMatch(it -> it.name().equals(line) && it.value() instanceof OutputLine.KeepsState);
  }

  private List<AuditFinding> unused(Class<? extends Named> type, String message) {
    Set<String> used = new HashSet<>();
    needed.stream().filter(it -> it.type() == type).forEach(it -> used.add(it.name()));
    return provided.stream()
        .filter(it -> type.isAssignableFrom(it.type()) && !used.contains(it.name()))
        .filter(it -> !isAlsoASensor(it))
        .map(it -> AuditFinding.of(it.settings(), Kind.WARNING, message))
        .toList();
  }

  /** A shunt needs no pack of its own. */
  private boolean isAlsoASensor(ServiceMention part) {
    return provided.contains(
        new ServiceMention(part.settings(), "", CurrentSensor.class, part.name()));
  }

  private static List<AuditFinding> clashes(List<ServiceMention> mentions, String verb) {
    List<AuditFinding> findings = new ArrayList<>();
    Map<List<Object>, ServiceMention> first = new HashMap<>();
    for (ServiceMention mention : mentions) {
      ServiceMention earlier = first.putIfAbsent(List.of(mention.type(), mention.name()), mention);
      if (earlier != null) {
        String subject = "the " + mention.noun() + " " + Words.quote(mention.name());
        findings.add(mention.error(subject + " " + verb + " " + earlier.settings().source()));
      }
    }
    return findings;
  }

  private Set<String> namesOf(Class<? extends Named> wanted, Gateway gateway) {
    Set<String> names = new HashSet<>();
    for (Class<? extends Named> type : servingAs(wanted)) {
      provided.stream()
          .filter(mention -> type.isAssignableFrom(mention.type()))
          .forEach(mention -> names.add(mention.name()));
      gateway.services(type).forEach(service -> names.add(service.name()));
    }
    return names;
  }

  private Optional<AuditFinding> missing(ServiceMention need, Set<String> names) {
    if (names.contains(need.name()) || unjudged.stream().anyMatch(s -> mayProvide(s, need))) {
      return Optional.empty();
    }
    String hint =
        Optional.ofNullable(withheld.get(List.of(need.type(), need.name())))
            .or(() -> Words.nearest(need.name(), names).map(n -> "the nearest is " + n))
            .map(it -> "; " + it)
            .orElse("");
    return Optional.of(
        need.error("no " + need.noun() + " is called " + Words.quote(need.name()) + hint));
  }

  /** See {@link Sensor#among}. */
  private static List<Class<? extends Named>> servingAs(Class<? extends Named> type) {
    return type == Sensor.class
        ? List.of(Sensor.class, CurrentSensor.class, VoltageSensor.class)
        : List.of(type);
  }

  /**
   * Services are called after their configuration, as {@code rack} and {@code rack.current} are.
   * One broken file should give one line, not another for each file that refers to it.
   */
  private static boolean mayProvide(Settings settings, ServiceMention need) {
    return !settings.equals(need.settings())
        && (need.type() == Pack.class || !settings.type().equals(PackFactory.TYPE))
        && (need.name() + ".").startsWith(settings.name() + ".");
  }

  private boolean isUndercut(CellVoltageFloor floor) {
    return provided.stream()
        .filter(mention -> mention.settings().equals(floor.warning().settings()))
        .filter(mention -> Device.class.isAssignableFrom(mention.type()))
        .map(mention -> chemistries.get(mention.name()))
        .anyMatch(chemistry -> chemistry != null && chemistry.emptyVolts() < floor.volts());
  }

  /** A service as one configuration names it. The key is empty where it makes the service. */
  private record ServiceMention(
      Settings settings, String key, Class<? extends Named> type, String name) {
    /** The type in words. Up to three letters before "Bus" are an acronym. */
    String noun() {
      String words = type.getSimpleName().replaceAll("(?<=[a-z])(?=[A-Z])", " ");
      return words.matches("\\w{2,3} Bus")
          ? words.toUpperCase(Locale.ROOT).replace(" BUS", " bus")
          : words.toLowerCase(Locale.ROOT);
    }

    AuditFinding error(String cause) {
      return key.isEmpty()
          ? AuditFinding.of(settings, Kind.BAD_SETTING, cause)
          : AuditFinding.of(settings, Kind.BAD_SETTING, key, cause);
    }
  }

  private record CellVoltageFloor(double volts, AuditFinding warning) {}

  private record Fact(String name, Record value) {}

  /** It is judged once every file is checked, so the order of the files does not matter. */
  private record Requirement<F>(
      Settings settings, String name, Class<F> kind, Review.Condition<F> condition) {
    Optional<AuditFinding> judge(List<Fact> facts) {
      try {
        for (Fact fact : facts) {
          if (fact.name().equals(name) && kind.isInstance(fact.value())) {
            condition.check(kind.cast(fact.value()));
          }
        }
        return Optional.empty();
      } catch (BadInputException | RuntimeException | LinkageError e) {
        return Optional.of(AuditFinding.ofFailedCheck(settings, e));
      }
    }
  }

  private final class FileReview implements Review {
    private final Settings settings;

    FileReview(Settings settings) {
      this.settings = settings;
    }

    @Override
    public void provides(Class<? extends Named> type, String name) {
      provided.add(new ServiceMention(settings, "", type, name));
    }

    @Override
    public void withholds(Class<? extends Named> type, String name, String advice) {
      withheld.put(List.of(type, name), advice);
    }

    @Override
    public void uses(String key, Class<? extends Named> type, String name) {
      needed.add(new ServiceMention(settings, key, type, name));
    }

    @Override
    public void owns(String key, Class<? extends Named> type, String name) {
      uses(key, type, name);
      owned.add(new ServiceMention(settings, key, type, name));
    }

    @Override
    public void warn(String key, String message) {
      warnings.add(warning(key, message));
    }

    @Override
    public void cellsOf(String device, Chemistry chemistry) {
      chemistries.put(device, chemistry);
    }

    @Override
    public void warnBelowCellVolts(double volts, String key, String message) {
      floors.add(new CellVoltageFloor(volts, warning(key, message)));
    }

    @Override
    public void states(String name, Record fact) {
      facts.add(new Fact(name, fact));
    }

    @Override
    public <F extends Record> void requires(String name, Class<F> kind, Condition<F> condition) {
      requirements.add(new Requirement<>(settings, name, kind, condition));
    }

    private AuditFinding warning(String key, String message) {
      return AuditFinding.of(settings, Kind.WARNING, key, message);
    }
  }
}
