package bms.views.gateway;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.bench.PackFactory;
import bms.api.config.Settings;
import bms.api.config.SettingsCheck;
import bms.views.gateway.AuditFinding.Kind;
import bms.views.gateway.Gateway.Owner;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The whole configuration, judged without starting any of it. */
public final class ConfigurationAudit {
  private final List<Settings> settings;
  private final Map<String, SettingsCheck> checks = new HashMap<>();

  /** Read once and only if needed, since that reads every bundle's documents. */
  private final Map<String, Owner> owners = new HashMap<>();

  private final Gateway gateway;
  private final CrossFileChecks crossFileChecks = new CrossFileChecks();
  private final List<AuditFinding> findings = new ArrayList<>();

  /** Reads and judges the configuration as it is now. */
  public ConfigurationAudit(Gateway gateway) throws BadInputException {
    this.gateway = gateway;
    settings = gateway.settings().stream().sorted(Comparator.comparing(Settings::source)).toList();
    gateway.services(SettingsCheck.class).forEach(check -> checks.put(check.type(), check));
    Map<List<String>, Settings> seen = new HashMap<>();
    for (Settings each : settings) {
      Settings twin = seen.putIfAbsent(List.of(each.type(), each.name()), each);
      Optional<AuditFinding> obstacle =
          twin == null
              ? judge(each)
              : Optional.of(
                  AuditFinding.of(
                      each, Kind.BAD_SETTING, "it has the same name as " + twin.source()));
      if (obstacle.isPresent()) {
        findings.add(obstacle.get());
        crossFileChecks.skip(each);
      }
    }
    findings.addAll(crossFileChecks.findings(gateway));
    // An error may be the very reason why no pack names a part.
    if (!explainsGaps()) {
      findings.addAll(crossFileChecks.unusedParts());
    }
  }

  public List<Settings> settings() {
    return settings;
  }

  public List<AuditFinding> findings() {
    return List.copyOf(findings);
  }

  /** The sources of the configurations that have a finding of this sort. */
  public Set<String> sourcesWith(Predicate<AuditFinding> sort) {
    return findings.stream()
        .filter(sort)
        .map(finding -> finding.settings().source())
        .collect(Collectors.toSet());
  }

  /** Whether something is known to be wrong or stopped, so that a missing part is no surprise. */
  public boolean explainsGaps() {
    return findings.stream().anyMatch(finding -> finding.kind() != Kind.WARNING);
  }

  /** The names of the configured packs that have nothing standing in their way. */
  public List<String> soundPacks() {
    return settings.stream()
        .filter(each -> each.type().equals(PackFactory.TYPE))
        .filter(
            each ->
                findings.stream()
                    .noneMatch(
                        found -> found.settings().equals(each) && found.kind() != Kind.WARNING))
        .map(Settings::name)
        .toList();
  }

  /** Gives each error one line: the last is thrown, and those before it are printed. */
  public void failOnErrors(PrintWriter err) throws BadInputException {
    List<String> errors =
        findings.stream().filter(AuditFinding::isError).map(AuditFinding::message).toList();
    if (!errors.isEmpty()) {
      errors.subList(0, errors.size() - 1).forEach(err::println);
      throw new BadInputException(errors.get(errors.size() - 1));
    }
  }

  /** Returns what kept the check of this configuration from reaching its end. */
  private Optional<AuditFinding> judge(Settings each) {
    Optional<String> unreadable = each.unreadable();
    if (unreadable.isPresent()) {
      return Optional.of(
          new AuditFinding(each, Kind.BAD_SETTING, Words.printable(unreadable.get())));
    }
    SettingsCheck check = checks.get(each.type());
    if (check == null) {
      return Optional.of(unchecked(each));
    }
    try {
      check.check(each, crossFileChecks.reviewOf(each));
      return Optional.empty();
    } catch (BadInputException | RuntimeException | LinkageError e) {
      return Optional.of(AuditFinding.ofFailedCheck(each, e));
    }
  }

  private AuditFinding unchecked(Settings each) {
    if (owners.isEmpty()) {
      owners.putAll(gateway.owners());
    }
    Owner owner = owners.get(each.type());
    if (owner == null) {
      Set<String> known = new HashSet<>(checks.keySet());
      known.addAll(owners.keySet());
      String hint = Words.nearest(each.type(), known).map(t -> "; the nearest is " + t).orElse("");
      String cause = "no installed bundle takes the type " + Words.quote(each.type()) + hint;
      return AuditFinding.of(each, Kind.NO_BUNDLE, cause);
    }
    String bundle = owner.bundle();
    return owner.running()
        ? AuditFinding.of(
            each, Kind.WARNING, "not checked, since " + bundle + " offers no check for it")
        : AuditFinding.of(each, Kind.BUNDLE_STOPPED, owner.stoppedMessage());
  }
}
