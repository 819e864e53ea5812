package bms.ata6870.chain;

import bms.api.transport.TransportException;
import bms.ata6870.config.StackKeys.ChecksumSender;
import bms.ata6870.config.StackKeys.ChecksumUse;
import bms.ata6870.config.StackSettings;
import bms.ata6870.protocol.ChecksumFraming;
import bms.ata6870.protocol.Register;
import bms.ata6870.protocol.Reply;
import bms.ata6870.protocol.StatusFlag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns the checksum on, and finds out which of the datasheet's two accounts the chips follow. */
final class ChecksumHandshake {
  private static final Logger LOG = LoggerFactory.getLogger(ChecksumHandshake.class);

  /** Junk matches a checksum once in 256 tries, and a good reply can be hit by noise. */
  private static final int PROBES = 4;

  private static final int CONVINCING = 3;

  private final StackSettings settings;
  private final SpiLink link;
  private boolean settled;
  private String announced = "";

  ChecksumHandshake(StackSettings settings, SpiLink link) {
    this.settings = settings;
    this.link = link;
  }

  /** Forgets the framing, since the next chips may be different ones. */
  void forget() {
    settled = false;
  }

  /** The link's framing is the one that the last driver agreed on. */
  void adopt() {
    settled = true;
    announced = link.framing().words;
  }

  /** Takes chips whose checksum is off, and returns those that then speak the agreed framing. */
  List<Chip> agree(List<Chip> chips) throws TransportException {
    if (chips.isEmpty() || settings.checksum() == ChecksumUse.OFF) {
      return chips;
    }
    if (!settled && !settle(chips.get(0))) {
      chips.forEach(chip -> chip.lose(ChipFailure.NO_CHECKSUM));
      return List.of();
    }
    if (link.framing() == ChecksumFraming.PLAIN) {
      return chips;
    }
    link.writeControl(Chip.idsOf(chips), Register.CHECKSUM_ENABLED);
    List<List<Reply>> replies = link.read(chips, Register.CTRL);
    List<Chip> agreed = new ArrayList<>();
    for (int i = 0; i < chips.size(); i++) {
      if (replies.get(i).get(0).holds(Register.CHECKSUM_ENABLED, Register.CHECKSUM_ENABLED)) {
        agreed.add(chips.get(i));
      } else {
        chips.get(i).lose(ChipFailure.CORRUPT);
      }
    }
    return agreed;
  }

  /** A checksum that fails is tried twice, so that one bad frame does not turn it off for good. */
  private boolean settle(Chip chip) throws TransportException {
    ChecksumFraming found = probe(chip);
    if (found == ChecksumFraming.PLAIN) {
      found = probe(chip);
    }
    link.framing(found);
    settled = found != ChecksumFraming.PLAIN || settings.checksum() == ChecksumUse.AUTO;
    if (settled && !announced.equals(found.words)) {
      announced = found.words;
      String why =
          found == ChecksumFraming.PLAIN ? ", since it works in neither documented way" : "";
      LOG.info("{}: {}{}", settings.name(), found.words, why);
    }
    return settled;
  }

  private ChecksumFraming probe(Chip chip) throws TransportException {
    link.writeControl(chip.id, Register.CHECKSUM_ENABLED);
    ChecksumFraming found = ChecksumFraming.PLAIN;
    if (settings.checksumOnReads() != ChecksumSender.HOST && chipSends(chip)) {
      found = sendersFraming(chip);
    } else if (settings.checksumOnReads() != ChecksumSender.CHIP && takesHostChecksum(chip)) {
      found = ChecksumFraming.HOST_SENDS;
    }
    link.writeControl(chip.id, 0);
    if (found == ChecksumFraming.PLAIN) {
      link.read(chip, Register.STATUS);
    }
    return found;
  }

  /**
   * A read of RevID is all zeros, whose checksum is zero too. So the frame is right under both
   * accounts, and only the reply tells them apart.
   */
  private boolean chipSends(Chip chip) throws TransportException {
    link.framing(ChecksumFraming.CHIP_SENDS);
    return probes(chip, Register.REV_ID).stream().filter(r -> r.intact() && !r.allZeros()).count()
        >= CONVINCING;
  }

  private List<Reply> probes(Chip chip, Register register) throws TransportException {
    Register[] probes = new Register[PROBES];
    Arrays.fill(probes, register);
    return link.read(List.of(chip), probes).get(0);
  }

  /**
   * A chip that sends a checksum may check ours too. It then sets chkError for each read with a
   * zero in that place, and such a read clears nothing.
   */
  private ChecksumFraming sendersFraming(Chip chip) throws TransportException {
    for (ChecksumFraming framing : List.of(ChecksumFraming.CHIP_SENDS, ChecksumFraming.BOTH_SEND)) {
      link.framing(framing);
      // The first reply predates any such read. Noise can set the flag once, or spoil a reply.
      if (probes(chip, Register.STATUS).stream()
          .skip(1)
          .anyMatch(r -> r.intact() && r.holds(0, StatusFlag.CHECKSUM_ERROR.bit))) {
        return framing;
      }
    }
    return ChecksumFraming.PLAIN;
  }

  private boolean takesHostChecksum(Chip chip) throws TransportException {
    link.framing(ChecksumFraming.HOST_SENDS);
    List<Reply> replies =
        link.read(List.of(chip), Register.STATUS, Register.CTRL, Register.STATUS).get(0);
    return replies.get(1).holds(Register.CHECKSUM_ENABLED, Register.CHECKSUM_ENABLED)
        && replies
            .get(2)
            .holds(0, StatusFlag.CHECKSUM_ERROR.bit | StatusFlag.COMMUNICATION_ERROR.bit);
  }
}
