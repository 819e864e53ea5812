package bms.rules;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.Review;
import bms.api.config.Settings;
import bms.api.config.SettingsCheck;
import bms.api.pack.FaultKinds;
import bms.api.pack.Pack;
import bms.api.transport.OutputLine;
import bms.api.transport.OutputLine.KeepsState;
import bms.api.transport.Sensor;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.osgi.service.component.annotations.Component;

/** Judges a rule's settings. */
@Component
public final class RuleCheck implements SettingsCheck {
  @Override
  public String type() {
    return RuleSettings.TYPE;
  }

  @Override
  public void check(Settings settings, Review review) throws BadInputException {
    RuleSettings checked = RuleSettings.of(settings);
    review.uses("pack", Pack.class, checked.pack());
    review.owns("line", OutputLine.class, checked.line());
    review.requires(
        checked.line(),
        KeepsState.class,
        any -> {
          throw settings.error("line", Words.quote(checked.line()) + " " + KeepsState.UNFIT);
        });
    checked.references().stream()
        .filter(part -> part.type() == Sensor.class)
        .distinct()
        .forEach(part -> review.uses(part.key(), part.type(), part.name()));
    review.requires(
        checked.pack(),
        FaultKinds.class,
        pack -> judgeKinds(checked, pack.kinds(), pack.strings(), review));
    if (checked.safelyOn() != checked.activeLow()) {
      review.warn(
          "safeState",
          "it needs the line active, which holds only while its transport runs; give the line a"
              + " pull-up");
    }
  }

  /**
   * Collects the fault kinds of a bank's strings, and then checks the rule's against them. If a
   * string's configuration is bad, nothing is checked.
   */
  private static void judgeKinds(
      RuleSettings rule, Set<String> kinds, List<String> strings, Review review) {
    Set<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    known.addAll(kinds);
    if (strings.isEmpty()) {
      rule.faultKinds()
          .forEach(
              (kind, key) -> {
                if (!known.contains(kind)) {
                  review.warn(key, unknownKind(rule.pack(), kind, known));
                }
              });
      return;
    }
    review.requires(
        strings.get(0),
        FaultKinds.class,
        string -> {
          known.addAll(string.kinds());
          judgeKinds(rule, known, strings.subList(1, strings.size()), review);
        });
  }

  private static String unknownKind(String pack, String kind, Set<String> known) {
    return "pack "
        + pack
        + " has no fault or guard called "
        + Words.quote(kind)
        + Words.nearest(kind, known).map(it -> "; the nearest is " + it).orElse("")
        + ". For an alarm of its driver or gauge, write Alarm("
        + Words.shortened(kind)
        + ")";
  }
}
