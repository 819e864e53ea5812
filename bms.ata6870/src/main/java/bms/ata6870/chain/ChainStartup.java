package bms.ata6870.chain;

import bms.api.time.Clock;
import bms.api.transport.TransportException;
import bms.ata6870.config.StackSettings;
import bms.ata6870.protocol.AdcScale;
import bms.ata6870.protocol.ChipIds;
import bms.ata6870.protocol.Operation;
import bms.ata6870.protocol.OperationStatus;
import bms.ata6870.protocol.Register;
import bms.ata6870.protocol.Reply;
import bms.ata6870.protocol.StatusFlag;
import java.util.ArrayList;
import java.util.List;

/** Counts the chips, and brings each from whatever state it is in to a known one. */
final class ChainStartup {
  /** What is known of chips that are to be set up. */
  private enum Past {
    /** They may hold anything, and may be converting. */
    UNKNOWN,

    /** Even if PD_N did not reach them, its delays have outlasted a conversion. */
    IDLE,

    /** Each has just shown its power-on reset in Status, which that read has cleared. */
    RESET
  }

  private final StackSettings settings;
  private final Chain chain;
  private final SpiLink link;
  private final Clock clock;
  private final ChecksumHandshake handshake;
  private long countedNanos;

  ChainStartup(StackSettings settings, Chain chain, SpiLink link, Clock clock) {
    this.settings = settings;
    this.chain = chain;
    this.link = link;
    this.clock = clock;
    this.handshake = new ChecksumHandshake(settings, link);
  }

  /** Sets up a chain that has just got its power. */
  void admitAfterPowerUp() throws TransportException {
    beginCensus();
    List<Chip> expected = chain.chips();
    List<Chip> above = chain.places().subList(expected.size(), ChipIds.MOST_CHIPS);
    if (showReset(expected)) {
      List<Chip> found = new ArrayList<>(expected);
      boolean more = found.addAll(find(above));
      endCensus(found, more ? Past.IDLE : Past.RESET);
    } else {
      endCensus(find(chain.places()), Past.IDLE);
    }
  }

  /** Sets up every chip that is not ready. Costs no frame when all are. */
  void admit() throws TransportException {
    List<Chip> missing = chain.chips(chip -> !chip.ready());
    if (missing.size() == chain.chips().size() || chain.tooLong() || hasGrown()) {
      beginCensus();
      endCensus(find(chain.places()), Past.UNKNOWN);
    } else if (!missing.isEmpty()) {
      List<Chip> back = find(missing);
      if (back.isEmpty()) {
        return;
      }
      // A link that was broken at the last count may have hidden more chips than are configured.
      countedNanos = clock.nanos() - settings.calibrationNanos();
      setUp(back, Past.UNKNOWN);
    }
  }

  /** Takes this many chips as set up. The next {@link #admit} looks for one more above them. */
  void adopt(int chips) {
    chain.count(chips);
    handshake.adopt();
    countedNanos = clock.nanos() - settings.calibrationNanos();
  }

  /** Leaves the chips as a reset would, so that the next driver can talk to them at once. */
  void dismiss() throws TransportException {
    link.writeControl(Chip.idsOf(chain.chips(Chip::ready)), 0);
    chain.loseAll();
  }

  private boolean hasGrown() throws TransportException {
    if (chain.length() == ChipIds.MOST_CHIPS
        || clock.nanos() - countedNanos < settings.calibrationNanos()) {
      return false;
    }
    countedNanos = clock.nanos();
    return !find(List.of(chain.places().get(chain.length()))).isEmpty();
  }

  private void beginCensus() {
    chain.loseAll();
    link.sckHertz(settings.sckHertzFor(ChipIds.MOST_CHIPS));
  }

  private void endCensus(List<Chip> found, Past past) throws TransportException {
    countedNanos = clock.nanos();
    if (!found.isEmpty()) {
      handshake.forget();
      setUp(found, past);
    }
    // With MOSI stuck, every place returns junk. So one chip must take a write before any is
    // counted.
    boolean sound = found.stream().anyMatch(Chip::ready);
    chain.count(sound ? found.get(found.size() - 1).number : 0);
    if (sound) {
      link.sckHertz(settings.sckHertzFor(chain.length()));
    }
  }

  /**
   * The reset flag alone shows in one frame that a chip is there and expects no checksum, and that
   * frame is due anyway.
   */
  private boolean showReset(List<Chip> chips) throws TransportException {
    return link.read(chips, Register.STATUS).stream()
        .allMatch(status -> status.get(0).holds(StatusFlag.POWER_ON_RESET.bit, StatusFlag.ALL));
  }

  /**
   * A chip sends its data before it can tell that a frame has the wrong length, so Ctrl shows
   * whether it expects a checksum, whichever framing asks.
   */
  private List<Chip> find(List<Chip> places) throws TransportException {
    List<List<Reply>> replies = link.read(places, Register.REV_ID, Register.CTRL);
    List<Chip> found = new ArrayList<>();
    for (int i = 0; i < places.size(); i++) {
      Chip chip = places.get(i);
      Reply identity = replies.get(i).get(0);
      if (identity.allOnes()) {
        chip.lose(ChipFailure.MISO_HIGH);
      } else if (identity.allZeros()) {
        chip.lose(ChipFailure.SILENT);
      } else {
        int control = replies.get(i).get(1).value();
        link.believeChecksum(chip.id, (control & Register.CHECKSUM_ENABLED) != 0);
        found.add(chip);
      }
    }
    dropPhantoms(found);
    return found;
  }

  /**
   * One flipped bit makes a chip out of an empty place, so the highest must answer twice. Its
   * answers pass through all the places below, which proves those.
   */
  private void dropPhantoms(List<Chip> found) throws TransportException {
    while (!found.isEmpty() && link.read(found.get(found.size() - 1), Register.REV_ID).allZeros()) {
      found.remove(found.size() - 1).lose(ChipFailure.SILENT);
    }
  }

  private void setUp(List<Chip> chips, Past past) throws TransportException {
    int ids = Chip.idsOf(chips);
    int threshold = AdcScale.threshold(settings.undervoltageVolts());
    link.writeControl(ids, 0);
    link.write(ids, Register.DISCHARGE, 0);
    if (past == Past.UNKNOWN) {
      abortConversions(chips);
    }
    link.write(ids, Register.UNDERVOLTAGE_THRESHOLD, threshold);
    for (int mask : chips.stream().map(Chip::irqMask).distinct().toList()) {
      List<Chip> alike = chips.stream().filter(chip -> chip.irqMask() == mask).toList();
      link.write(Chip.idsOf(alike), Register.IRQ_MASK, mask);
    }
    if (past != Past.RESET) {
      link.read(chips, Register.STATUS);
    }
    List<List<Reply>> replies =
        link.read(chips, Register.DISCHARGE, Register.UNDERVOLTAGE_THRESHOLD, Register.IRQ_MASK);
    List<Chip> obedient = new ArrayList<>();
    for (int i = 0; i < chips.size(); i++) {
      Chip chip = chips.get(i);
      List<Reply> read = replies.get(i);
      if (read.get(0).holds(0, Register.ALL_INPUTS)
          && read.get(1).holds(threshold, Register.FULL_SCALE)
          && read.get(2).holds(chip.irqMask(), StatusFlag.MASKABLE)) {
        obedient.add(chip);
      } else {
        chip.lose(ChipFailure.WRITE_LOST);
      }
    }
    handshake.agree(obedient).forEach(Chip::admit);
  }

  private void abortConversions(List<Chip> chips) throws TransportException {
    List<List<Reply>> states = link.read(chips, Register.OP_STATUS);
    int running = 0;
    for (int i = 0; i < chips.size(); i++) {
      if (OperationStatus.of(states.get(i).get(0).value()) == OperationStatus.RUNNING) {
        running |= chips.get(i).id;
      }
    }
    link.write(running, Register.OPERATION, Operation.ABORT);
  }
}
