package bms.transport.sim.ata6870;

import bms.api.transport.SpiFormat;
import bms.transport.sim.ata6870.Breach.Rule;
import bms.transport.sim.ata6870.chip.Register;
import bms.transport.sim.ata6870.chip.RegisterBits;
import bms.transport.sim.ata6870.chip.SpiFrame;
import bms.transport.sim.ata6870.config.ChecksumOnReads;
import bms.transport.sim.ata6870.config.StackSettings;
import bms.transport.sim.world.BoundedLog;
import bms.transport.sim.world.StateArchive;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Checks frames as the host sent them, before any fault changes them. After a fault the host cannot
 * know a chip's state, so the rules that depend on that state are suspended until the chip starts a
 * conversion again.
 */
final class BreachDetector {
  /** Four cycles of a 500 kHz CLK (7.6.4.6). */
  static final long LEAST_GAP_NANOS = 8_000;

  /** Section 7.8.1.11. */
  private static final long LEAST_TIMER_GAP_NANOS = 100_000;

  private final StackSettings settings;
  private final long[] timerWrittenNanos;
  private final BoundedLog<Breach> log = new BoundedLog<>();
  private int excusedChips;
  private SpiFrame frame = new SpiFrame(new byte[0]);
  private long frameNanos;

  BreachDetector(StackSettings settings) {
    this.settings = settings;
    timerWrittenNanos = new long[settings.chips()];
    Arrays.fill(timerWrittenNanos, -LEAST_TIMER_GAP_NANOS);
  }

  List<Breach> breaches() {
    return List.copyOf(log.entries());
  }

  /** Counts those that are no longer kept, too. Any thread. */
  long total() {
    return log.total();
  }

  void forget() {
    log.clear();
  }

  void recordInrush(long now, double linkVolts, double stringVolts) {
    String sentence =
        String.format(
            Locale.ROOT,
            "the main contactor closes with the link at %.1f V and the string at %.1f V",
            linkVolts,
            stringVolts);
    log.add(new Breach(now, Rule.INRUSH, sentence));
  }

  void add(Breach breach) {
    log.add(breach);
  }

  /** Suspends the rules that depend on a chip's state, for all chips. Called for each fault. */
  void excuse() {
    excusedChips = -1;
  }

  /** Applies all rules to this chip again, since the host knows its state once more. */
  void endExcuse(Chip chip) {
    excusedChips &= ~(1 << chip.number());
  }

  boolean isExcused(Chip chip) {
    return RegisterBits.any(excusedChips, 1 << chip.number());
  }

  /** Starts on the next frame, and checks the rules that hold whichever chip it addresses. */
  void begin(SpiFrame sent, long now) {
    frame = sent;
    frameNanos = now;
    if (frame.length() < SpiFrame.ID_BYTES) {
      record(Rule.FRAME_LENGTH, "the frame ends within the two identification bytes (7.6.4.1)");
    } else if (frame.hasControl()) {
      judgeCommand();
    }
  }

  void judgeTiming(SpiFormat format, int chips, long gapNanos, PowerDownPin power) {
    if (format.mode() != 0) {
      record(Rule.SPI_MODE, "SPI mode " + format.mode() + " is used, not 0 (figure 7-19)");
    }
    int mostHertz = chips <= 5 ? 250_000 : chips <= 9 ? 125_000 : 62_500;
    if (format.clockHertz() > mostHertz) {
      record(
          Rule.CLOCK_RATE,
          "SCK is %s Hz, but a chain of %s takes at most %s Hz (table 7-8)"
              .formatted(format.clockHertz(), chips, mostHertz));
    }
    if (gapNanos < LEAST_GAP_NANOS) {
      record(
          Rule.FRAME_GAP,
          "only " + gapNanos + " ns passed since the last frame; 4 CLK are 8000 ns (7.6.4.6)");
    }
    long sinceEdge = frameNanos - power.edgeNanos();
    if (sinceEdge < power.settlingNanos()) {
      record(
          Rule.POWER_DELAY,
          String.format(
              Locale.ROOT,
              "PD_N %s only %.3f ms ago; the chips need %.1f ms (tables 7-1, 7-14)",
              power.isHigh() ? "rose" : "fell",
              (double) sinceEdge / 1e6,
              (double) power.settlingNanos() / 1e6));
    }
  }

  /** Judges the frame against the state of a chip that it addresses, before the chip acts. */
  void judgeAt(Chip chip, long endNanos) {
    Register register = frame.target();
    if (register == null || !isWhole(register)) {
      return;
    }
    if (register == Register.TIMER && frame.isWrite()) {
      judgeTimerWrite(chip, endNanos);
    }
    if (chip.usesChecksum() && frame.surplus(register) == 1) {
      judgeChecksum(register);
    }
    if (!isExcused(chip)) {
      judgeState(chip, register);
    }
  }

  void keep(StateArchive archive) {
    excusedChips = archive.keep("excusedChips", excusedChips);
    log.keep(archive, "breaches", Breach::encode, Breach::decode);
  }

  private void judgeCommand() {
    Register register = Register.at(frame.address());
    if (register == null) {
      record(
          Rule.UNKNOWN_REGISTER,
          "there is no register 0x%02X (table 7-24)".formatted(frame.address()));
      return;
    }
    int fitted = frame.identification() & ((1 << settings.chips()) - 1);
    if (!frame.isWrite() && Integer.bitCount(fitted) > 1) {
      record(Rule.READ_OF_SEVERAL_CHIPS, "several chips are read at once, but share one MISO");
    }
    if (register.isReserved()) {
      record(Rule.RESERVED_REGISTER, register.label + " is for the factory alone (7.8.1.12)");
    } else if (!register.allows(frame.isWrite())) {
      record(
          frame.isWrite() ? Rule.READ_ONLY : Rule.WRITE_ONLY,
          register.label
              + " cannot be "
              + (frame.isWrite() ? "written" : "read")
              + " (table 7-24)");
    } else if (!isWhole(register)) {
      record(
          Rule.FRAME_LENGTH,
          "%s takes a frame of %s bytes and perhaps a checksum, not %s (7.6.4.4)"
              .formatted(register.label, SpiFrame.DATA_START + register.bytes, frame.length()));
    } else if (frame.isWrite()) {
      judgeValue(register, frame.value(register));
    }
  }

  private void judgeValue(Register register, int value) {
    if (register == Register.CTRL && RegisterBits.any(value, RegisterBits.TEST_MODE_ENABLE)) {
      record(Rule.TEST_MODE, "TFMode_ena is not for customers (table 7-28)");
    } else if (register == Register.OPERATION
        && RegisterBits.any(value, RegisterBits.FORBIDDEN_VOLT_MODE)) {
      record(Rule.VOLT_MODE, "VoltMode must be 00 or 01 (table 7-30)");
    } else if (register == Register.RSTR && RegisterBits.any(value, RegisterBits.MUST_BE_ZERO)) {
      record(Rule.RESERVED_BIT, "bit 0 of Rstr must be 0 (table 7-33)");
    }
  }

  private void judgeTimerWrite(Chip chip, long endNanos) {
    long gapNanos = frameNanos - timerWrittenNanos[chip.number() - 1];
    if (gapNanos < LEAST_TIMER_GAP_NANOS) {
      record(
          Rule.TIMER_WRITE_GAP,
          "LFTimer of chip %s was written only %s us before; keep 100 us (7.8.1.11)"
              .formatted(chip.number(), gapNanos / 1000));
    }
    timerWrittenNanos[chip.number() - 1] = endNanos;
  }

  private void judgeChecksum(Register register) {
    ChecksumOnReads sender = settings.checksumOnReads();
    boolean hostSends =
        frame.isWrite() || sender == ChecksumOnReads.HOST || sender == ChecksumOnReads.BOTH;
    int due = hostSends ? frame.checksum(register) : 0;
    // The datasheet can be read in two ways. A broken chip fits neither, so the host may try both.
    boolean otherReading =
        settings.checksumOnReads() == ChecksumOnReads.BROKEN
            && frame.lastByte() == frame.checksum(register);
    if (frame.lastByte() != due && !otherReading) {
      record(
          Rule.CHECKSUM,
          "the checksum byte on MOSI is %02X, not %02X (7.6.4.7)".formatted(frame.lastByte(), due));
    }
  }

  private void judgeState(Chip chip, Register register) {
    boolean start =
        register == Register.OPERATION
            && frame.isWrite()
            && RegisterBits.any(frame.value(register), RegisterBits.START);
    if (chip.usesChecksum() != (frame.surplus(register) == 1)) {
      record(
          Rule.FRAME_LENGTH,
          chip,
          chip.usesChecksum()
              ? "expects a checksum, but gets none (7.6.4.1)"
              : "has its checksum off, but gets one (7.6.4.1)");
    } else if (start && chip.isConverting()) {
      record(Rule.START_DURING_CONVERSION, chip, "is started while it converts (7.8.1.3)");
    } else if (start && chip.awaitsAcknowledge()) {
      record(Rule.START_BEFORE_ACKNOWLEDGE, chip, "is started before its Status was read (7.7.1)");
    } else if (register.holdsResults() && chip.isConverting()) {
      record(Rule.READ_DURING_CONVERSION, chip, "is asked for data while it converts (7.8.1.10)");
    }
  }

  private boolean isWhole(Register register) {
    return frame.surplus(register) == 0 || frame.surplus(register) == 1;
  }

  private void record(Rule rule, Chip chip, String predicate) {
    record(rule, "chip " + chip.number() + " " + predicate);
  }

  /** A frame to many chips breaks each rule only once. */
  private void record(Rule rule, String sentence) {
    List<Breach> breaches = log.entries();
    for (int i = breaches.size() - 1; i >= 0 && breaches.get(i).timeNanos() == frameNanos; i--) {
      if (breaches.get(i).rule() == rule) {
        return;
      }
    }
    log.add(new Breach(frameNanos, rule, sentence + ", in frame [" + frame + "]"));
  }
}
