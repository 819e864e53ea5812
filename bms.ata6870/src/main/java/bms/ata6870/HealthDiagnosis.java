package bms.ata6870;

import bms.api.Fault;
import bms.api.Health;
import bms.api.Health.Status;
import bms.api.Level;
import bms.api.Words;
import bms.ata6870.chain.Chain;
import bms.ata6870.chain.ChainAccess;
import bms.ata6870.chain.Chip;
import bms.ata6870.chain.ChipFailure;
import bms.ata6870.config.StackKeys;
import bms.ata6870.config.StackSettings;
import bms.ata6870.protocol.ChecksumFraming;
import bms.ata6870.protocol.ChipIds;
import bms.ata6870.protocol.RegisterText;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.StringJoiner;

/** A stack's condition in words. */
final class HealthDiagnosis {
  private HealthDiagnosis() {}

  /** The health after a scan. */
  static Health of(ChainAccess access) {
    Chain chain = access.chain();
    String problem = ofChips(access.settings(), chain);
    String irq = access.trigger().irqProblem();
    if (chain.tooLong()) {
      return new Health(Status.BAD_CONFIGURATION, problem);
    } else if (chain.chips(chip -> chip.failure() == null).isEmpty()) {
      return new Health(Status.NO_ANSWER, problem);
    } else if (!problem.isEmpty()) {
      return new Health(Status.DEGRADED, problem);
    }
    return irq.isEmpty() ? Health.OK : new Health(Status.DEGRADED, irq + "; polling instead");
  }

  /** What is wrong with the chips; empty if nothing is. */
  static String ofChips(StackSettings settings, Chain chain) {
    if (chain.tooLong()) {
      return chain.length()
          + " chips answer, but "
          + settings.source()
          + " expects "
          + chain.chips().size()
          + ". Set chips="
          + chain.length()
          + ", so that every cell is seen.";
    }
    List<Chip> chips = chain.chips().isEmpty() ? chain.places() : chain.chips();
    if (chips.stream().allMatch(chip -> chip.failure() == null)) {
      return "";
    }
    StringJoiner text = new StringJoiner(" ");
    for (ChipFailure failure : ChipFailure.values()) {
      int ids = Chip.idsOf(chips.stream().filter(chip -> chip.failure() == failure).toList());
      if (ids != 0 && failure == ChipFailure.SILENT) {
        text.add(silence(settings, ids, Chip.idsOf(chips) & ~ids));
      } else if (ids != 0) {
        text.add(RegisterText.chips(ids) + ": " + failure.words + ".");
      }
    }
    return text.toString();
  }

  /** A cell on an input that is configured as unused could be damaged unnoticed. */
  static Optional<Fault> strayCells(StackSettings settings, Chain chain) {
    List<Chip> chips = chain.chips(chip -> chip.strayInputs != 0);
    if (chips.isEmpty()) {
      return Optional.empty();
    }
    int strays = chips.stream().mapToInt(chip -> chip.strayInputs).reduce(0, (a, b) -> a | b);
    String message =
        "%s: a voltage on unused input %s. Correct inputs in %s, so that every cell is seen."
            .formatted(
                RegisterText.chips(Chip.idsOf(chips)),
                Words.ranges(ChipIds.numbers(strays)),
                settings.source());
    return Optional.of(new Fault("unmonitored-cell", Level.TRIP, OptionalInt.empty(), message));
  }

  static String description(ChainAccess access) {
    StackSettings settings = access.settings();
    int chips = access.chain().chips().size();
    StringJoiner text = new StringJoiner("; ");
    String stack =
        chips == 0 ? "ATA6870" : chips + " ATA6870 with " + access.chain().cells() + " cells";
    text.add(stack + " on bus " + settings.bus());
    if (!access.chain().chips(Chip::ready).isEmpty()) {
      BigDecimal kilohertz = BigDecimal.valueOf(access.link().sckHertz(), 3).stripTrailingZeros();
      text.add("SCK " + kilohertz.toPlainString() + " kHz");
      boolean givenUp =
          access.link().framing() == ChecksumFraming.PLAIN
              && settings.checksum() != StackKeys.ChecksumUse.OFF;
      text.add(access.link().framing().words + (givenUp ? ", since it does not work" : ""));
    }
    text.add(settings.irqLine().isEmpty() ? "polled" : "IRQ on " + settings.irqLine());
    if (!settings.powerLine().isEmpty()) {
      text.add("PD_N on " + settings.powerLine());
    }
    return text.toString();
  }

  private static String silence(StackSettings settings, int silent, int answering) {
    if (answering == 0) {
      return "no chip answers on bus "
          + settings.bus()
          + ". Check the wiring, PD_N and the 500 kHz CLK."
          + (settings.powerLine().isEmpty() ? " If a line drives PD_N, set powerLine." : "");
    }
    int first = ChipIds.numbers(silent).get(0);
    String who =
        RegisterText.chips(silent)
            + (Integer.bitCount(silent) == 1 ? " does" : " do")
            + " not answer ("
            + Words.ranges(ChipIds.numbers(answering))
            + (Integer.bitCount(answering) == 1 ? " does). " : " do). ");
    if (answering > ChipIds.of(first)) {
      return who + "Check that chip " + first + " gets 6.9 V from its cells.";
    }
    return who
        + "Check the link above chip "
        + (first - 1)
        + ", or set chips="
        + (first - 1)
        + " in "
        + settings.source()
        + ".";
  }
}
