package bms.ata6870.chain;

import bms.api.time.Clock;
import bms.api.transport.TransportException;
import bms.ata6870.config.StackSettings;
import bms.ata6870.protocol.AdcScale;
import bms.ata6870.protocol.ChecksumFraming;
import bms.ata6870.protocol.Register;
import bms.ata6870.protocol.Reply;
import bms.ata6870.protocol.StatusFlag;
import bms.ata6870.protocol.Timing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;

/** The notes that a driver leaves of a running chain in a swap, and the next driver's read-back. */
final class ChainHandover {
  /** Raise the number whenever a note changes its meaning. */
  private static final String FORMAT = "bms.ata6870/1";

  private static final String SETTINGS = "settings";
  private static final String CHIPS = "chips";
  private static final String FRAMING = "framing";
  private static final String SETTLED_NANOS = "settledNanos";

  private final StackSettings settings;
  private final Clock clock;
  private final Chain chain;
  private final SpiLink link;
  private final BalancingSwitches switches;
  private final ChainStartup startup;

  ChainHandover(ChainAccess access, ChainStartup startup) {
    this.settings = access.settings();
    this.clock = access.clock();
    this.chain = access.chain();
    this.link = access.link();
    this.switches = access.switches();
    this.startup = startup;
  }

  /** Whether every chip gave its last values, has no wiring fault, and is proved not to bleed. */
  boolean isSound() {
    for (Chip chip : chain.chips()) {
      if (!chip.calibrated()
          || chip.failure() != null
          || chip.mayBeBleeding
          || (chip.openInputs | chip.strayInputs) != 0) {
        return false;
      }
    }
    return !chain.chips().isEmpty() && !chain.tooLong();
  }

  /** Each chip's note, under its number, is the time of its calibration and then its offsets. */
  Map<String, String> notes() {
    Map<String, String> notes = new HashMap<>();
    notes.put(SETTINGS, settingsText());
    notes.put(CHIPS, Integer.toString(chain.length()));
    notes.put(FRAMING, link.framing().name());
    notes.put(SETTLED_NANOS, Long.toString(switches.settledNanos));
    for (Chip chip : chain.chips()) {
      StringJoiner note = new StringJoiner(" ").add(Long.toString(chip.calibratedNanos()));
      for (int channel = 0; channel <= Register.TEMPERATURE_CHANNEL; channel++) {
        note.add(Integer.toString(chip.offset(channel)));
      }
      notes.put(Integer.toString(chip.number), note.toString());
    }
    return notes;
  }

  /** The settings that the notes depend on, and that no register shows. */
  private String settingsText() {
    return String.join(
        " ",
        FORMAT,
        settings.bus(),
        settings.powerLine(),
        settings.checksum().name(),
        settings.checksumOnReads().name(),
        Integer.toString(settings.layout().chips()),
        Integer.toString(settings.clockHertz()));
  }

  /** Whether the notes are for these settings, and each chip holds what a start would write. */
  boolean readsBack(Map<String, String> notes) throws TransportException {
    if (!settingsText().equals(notes.get(SETTINGS))) {
      return false;
    }
    List<Chip> chips = chipsOf(notes);
    ChecksumFraming framing = ChecksumFraming.valueOf(note(notes, FRAMING));
    int control = framing == ChecksumFraming.PLAIN ? 0 : Register.CHECKSUM_ENABLED;
    int threshold = AdcScale.threshold(settings.undervoltageVolts());
    link.framing(framing);
    link.believeChecksum(Chip.idsOf(chips), control != 0);
    link.sckHertz(settings.sckHertzFor(chips.size()));
    long conversionEnds =
        clock.nanos() + (long) (Timing.conversionNanos(settings.clockHertz()) * Timing.SLOWEST);
    List<List<Reply>> replies =
        link.read(
            chips,
            Register.CTRL,
            Register.DISCHARGE,
            Register.UNDERVOLTAGE_THRESHOLD,
            Register.IRQ_MASK);
    // Status comes last, so that it shows a reset, a bad frame, or a conversion that was running.
    clock.pause(conversionEnds - clock.nanos());
    List<List<Reply>> statuses = link.read(chips, Register.STATUS);
    for (int i = 0; i < chips.size(); i++) {
      List<Reply> read = replies.get(i);
      // A silent chip reads as zeros, which its mask never is.
      if (!(read.get(0).holds(control, Register.CONTROL_BITS)
          && read.get(1).holds(0, Register.ALL_INPUTS)
          && read.get(2).holds(threshold, Register.FULL_SCALE)
          && read.get(3).holds(chips.get(i).irqMask(), StatusFlag.MASKABLE)
          && statuses.get(i).get(0).holds(0, StatusFlag.ALL))) {
        return false;
      }
    }
    return true;
  }

  /** Makes the chips ready. Their offsets keep their age, so no calibration comes later. */
  void adopt(Map<String, String> notes) {
    List<Chip> chips = chipsOf(notes);
    for (Chip chip : chips) {
      String[] words = note(notes, Integer.toString(chip.number)).split(" ", -1);
      int[] offsets = new int[Register.TEMPERATURE_CHANNEL + 1];
      for (int channel = 0; channel < offsets.length; channel++) {
        offsets[channel] = Integer.parseInt(words[channel + 1]);
      }
      chip.admit();
      chip.calibrate(offsets, Long.parseLong(words[0]));
    }
    switches.settledNanos = Long.parseLong(note(notes, SETTLED_NANOS));
    startup.adopt(chips.size());
  }

  private List<Chip> chipsOf(Map<String, String> notes) {
    return chain.places().subList(0, Integer.parseInt(note(notes, CHIPS)));
  }

  private static String note(Map<String, String> notes, String key) {
    return Objects.requireNonNull(notes.get(key), key);
  }
}
