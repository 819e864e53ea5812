package bms.core.runtime;

import bms.api.BadInputException;
import bms.api.Chemistry;
import bms.api.Words;
import bms.api.config.Review;
import bms.api.config.Settings;
import bms.api.config.SettingsCheck;
import bms.api.device.CellCount;
import bms.api.pack.FaultKinds;
import bms.api.pack.Pack;
import bms.core.config.BankSettings;
import bms.core.config.PackSettings;
import bms.core.config.RiskyValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Component;

/** Judges a bank's settings. */
@Component
public final class BankCheck implements SettingsCheck {
  static final String TYPE = "bms.bank";

  /** What a pack's check tells its bank's check. Without the key {@code cells} the count is 0. */
  record Cells(Chemistry chemistry, int count, String device) {
    boolean isLike(Cells other) {
      return chemistry == other.chemistry
          && (count == other.count || count == 0 || other.count == 0);
    }

    String words() {
      return (count == 0 ? "" : count + " ") + Words.of(chemistry) + " cells";
    }
  }

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public void check(Settings settings, Review review) throws BadInputException {
    review.provides(Pack.class, settings.validName());
    BankSettings bank = BankSettings.of(settings);
    RiskyValues.warn(bank.charge(), review);
    review.states(bank.name(), new FaultKinds(Set.of(), bank.strings()));
    Map<String, Optional<Cells>> seen = new LinkedHashMap<>();
    for (String string : bank.strings()) {
      review.owns("packs", Pack.class, string);
      review.requires(
          string,
          PackSettings.class,
          pack -> {
            bank.charge().requireWithin(pack.rules(), settings);
            if (pack.charge().followsFullCharges()) {
              review.warn(
                  "packs",
                  "string "
                      + string
                      + " has floatCellVolts or maxSocPercent of its own, and would end the"
                      + " others' charge; move those keys to this file");
            }
          });
      review.requires(
          string,
          Cells.class,
          cells -> {
            Review.Condition<Cells> compare =
                known -> compare(string, known, seen, settings, review);
            compare.check(cells);
            if (cells.count() == 0) {
              review.requires(
                  cells.device(),
                  CellCount.class,
                  count ->
                      compare.check(new Cells(cells.chemistry(), count.cells(), cells.device())));
            }
          });
    }
  }

  /** Compares a string with those that were alike so far. Each is reported once. */
  private static void compare(
      String string, Cells cells, Map<String, Optional<Cells>> seen, Settings bank, Review review)
      throws BadInputException {
    if (seen.getOrDefault(string, Optional.of(cells)).isEmpty()) {
      return;
    }
    Optional<String> unlike = difference(string, cells, seen);
    seen.put(string, Optional.of(cells).filter(any -> unlike.isEmpty()));
    for (String key : List.of("joinVolts", "floatCellVolts")) {
      if (unlike.isPresent() && bank.has(key)) {
        throw bank.error("packs", unlike.get() + "; with " + key + " they must be alike");
      }
    }
    unlike.ifPresent(
        it -> review.warn("packs", it + "; in parallel, one can overcharge the other"));
  }

  private static Optional<String> difference(
      String string, Cells cells, Map<String, Optional<Cells>> others) {
    return others.entrySet().stream()
        .filter(other -> other.getValue().filter(it -> !it.isLike(cells)).isPresent())
        .findFirst()
        .map(
            other ->
                "string "
                    + string
                    + " has "
                    + cells.words()
                    + ", and string "
                    + other.getKey()
                    + " has "
                    + other.getValue().orElseThrow().words());
  }
}
