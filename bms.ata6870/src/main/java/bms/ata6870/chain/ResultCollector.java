package bms.ata6870.chain;

import bms.api.device.Counters;
import bms.api.transport.TransportException;
import bms.ata6870.config.StackSettings;
import bms.ata6870.protocol.Operation;
import bms.ata6870.protocol.Register;
import bms.ata6870.protocol.Reply;
import bms.ata6870.protocol.StatusFlag;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Acknowledges a conversion and fetches its results, keeping only those that pass the checks. */
public final class ResultCollector {
  /** One chip's results. */
  public record Sample(Chip chip, int status, Reply burst) {}

  private final StackSettings settings;
  private final SpiLink link;
  private final Counters<StackCounter> counters;

  ResultCollector(StackSettings settings, SpiLink link, Counters<StackCounter> counters) {
    this.settings = settings;
    this.link = link;
    this.counters = counters;
  }

  /** Reads Status and the burst of each chip in one transfer. A chip left out has its failure. */
  public List<Sample> collect(List<Chip> chips, Operation operation) throws TransportException {
    List<List<Reply>> replies = link.read(chips, Register.STATUS, Register.BURST);
    List<Sample> samples = new ArrayList<>(chips.size());
    for (int i = 0; i < chips.size(); i++) {
      Chip chip = chips.get(i);
      Reply status = replies.get(i).get(0);
      Reply burst = replies.get(i).get(1);
      if (acknowledged(chip, status, burst)) {
        boolean doubtful =
            operation == Operation.OFFSETS
                || chip.jump(operation, burst) > settings.jumpCounts()
                || (operation.cells && chip.strays(burst) != chip.strayInputs);
        believe(chip, burst, doubtful)
            .ifPresent(sound -> samples.add(new Sample(chip, status.value(), sound)));
      }
    }
    return samples;
  }

  /** Whether the chip finished a conversion and sent a result. If not, it is set up anew. */
  public boolean acknowledged(Chip chip, Reply status, Reply result) {
    boolean wasReset = !status.allOnes() && StatusFlag.POWER_ON_RESET.in(status.value());
    if (!wasReset && (result.allZeros() || result.allOnes())) {
      chip.lose(result.allOnes() ? ChipFailure.MISO_HIGH : ChipFailure.SILENT);
    } else if (heed(chip, status) && !StatusFlag.DATA_READY.in(status.value())) {
      chip.lose(ChipFailure.NOT_CONVERTED);
    } else if (chip.ready()
        && (StatusFlag.COMMUNICATION_ERROR.in(status.value())
            || StatusFlag.CHECKSUM_ERROR.in(status.value()))) {
      // The frame that it dropped may have been the start, or the acknowledge of an older result.
      chip.lose(ChipFailure.CORRUPT);
    }
    return chip.ready();
  }

  /**
   * Acts on a Status that was read, and so cleared. A chip that was reset has forgotten its
   * checksum, so that bit counts in a reply without one.
   *
   * @return whether the chip is still ready
   */
  public boolean heed(Chip chip, Reply status) {
    int flags = status.value();
    if (status.allOnes()) {
      chip.lose(ChipFailure.MISO_HIGH);
    } else if (StatusFlag.POWER_ON_RESET.in(flags)) {
      counters.add(StackCounter.CHIP_RESETS);
      link.believeChecksum(chip.id, false);
      chip.lose(ChipFailure.RESET);
    } else if (!status.intact()) {
      counters.add(StackCounter.CHECKSUM_ERRORS);
      chip.lose(ChipFailure.CORRUPT);
    } else {
      if (StatusFlag.CHECKSUM_ERROR.in(flags)) {
        counters.add(StackCounter.CHECKSUM_ERRORS);
      }
      if (StatusFlag.COMMUNICATION_ERROR.in(flags)) {
        counters.add(StackCounter.COMMUNICATION_ERRORS);
      }
      if (StatusFlag.TEST_MODE.in(flags)) {
        chip.lose(ChipFailure.TEST_MODE);
      }
    }
    return chip.ready();
  }

  /**
   * Judges a result by its checksum. Without a checksum, a doubtful result must be the same in two
   * of three reads.
   */
  public Optional<Reply> believe(Chip chip, Reply first, boolean doubtful)
      throws TransportException {
    boolean guarded = link.framing().guardsReplies();
    Reply result = first;
    boolean confirmed = true;
    if (!guarded && (doubtful || !first.soundResults())) {
      counters.add(StackCounter.SECOND_READS);
      result = link.read(chip, first.register());
      if (!result.sameData(first)) {
        counters.add(StackCounter.CORRUPT_REPLIES);
        Reply second = result;
        result = link.read(chip, first.register());
        confirmed = result.sameData(first) || result.sameData(second);
      }
    }
    if (confirmed && result.soundResults() && !result.allZeros()) {
      return Optional.of(result);
    }
    counters.add(result.intact() ? StackCounter.CORRUPT_REPLIES : StackCounter.CHECKSUM_ERRORS);
    chip.stumble(ChipFailure.CORRUPT);
    return Optional.empty();
  }
}
