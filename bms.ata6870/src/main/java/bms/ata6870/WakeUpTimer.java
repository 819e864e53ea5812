package bms.ata6870;

import bms.api.FailureException;
import bms.api.time.Clock;
import bms.api.transport.InputLine;
import bms.api.transport.TransportException;
import bms.ata6870.chain.ChainAccess;
import bms.ata6870.chain.Chip;
import bms.ata6870.chain.SpiLink;
import bms.ata6870.protocol.ChecksumFraming;
import bms.ata6870.protocol.Register;
import bms.ata6870.protocol.Reply;
import bms.ata6870.protocol.Request;
import bms.ata6870.protocol.StatusFlag;
import bms.ata6870.protocol.Timing;
import java.util.List;

/** The low-frequency timer of chip 1. The other chips' timers stay off (section 7.7.3). */
final class WakeUpTimer {
  private static final long GRACE_NANOS = 20_000_000;

  private final ChainAccess access;
  private final Chip chip;
  private int runningCode = -1;
  private int runningSinceSetUp;

  WakeUpTimer(ChainAccess access) {
    this.access = access;
    this.chip = access.chain().places().get(0);
  }

  InputLine line() throws FailureException {
    return access
        .trigger()
        .irqLine()
        .orElseThrow(() -> new FailureException("the timer needs the IRQ line; set irqLine"));
  }

  /**
   * Starts the timer unless it runs at this period, and lets it interrupt.
   *
   * @return how long to wait for it at most
   */
  long arm(double periodSeconds) throws TransportException, FailureException {
    if (!chip.ready()) {
      throw new FailureException("chip 1, whose timer wakes the host, does not answer");
    }
    SpiLink link = access.link();
    int code = Timing.timerCode(periodSeconds);
    if (code != runningCode || chip.setUps() != runningSinceSetUp) {
      int checksum = link.framing() == ChecksumFraming.PLAIN ? 0 : Register.CHECKSUM_ENABLED;
      link.write(chip.id, Register.TIMER, code);
      access.clock().pause(Timing.TIMER_WRITE_NANOS);
      link.writeControl(chip.id, checksum | Register.TIMER_ENABLED);
      link.write(chip.id, Register.RESET, Register.TIMER_RESTART);
      runningCode = code;
      runningSinceSetUp = chip.setUps();
    }
    link.write(chip.id, Register.IRQ_MASK, chip.irqMask() & ~StatusFlag.TIMER_ELAPSED.bit);
    return Clock.toNanos(Timing.timerSeconds(code) * Timing.SLOWEST) + GRACE_NANOS;
  }

  /** Masks the timer, which would else pass for the end of a conversion. Returns if it elapsed. */
  boolean disarm() throws TransportException {
    if (!chip.ready()) {
      return false;
    }
    List<Reply> replies =
        access
            .link()
            .exchange(
                List.of(
                    Request.write(chip.id, Register.IRQ_MASK, chip.irqMask()),
                    Request.read(chip.id, Register.STATUS)));
    Reply status = replies.get(1);
    return access.collector().heed(chip, status) && StatusFlag.TIMER_ELAPSED.in(status.value());
  }

  boolean isRunning() {
    return runningCode >= 0 && chip.setUps() == runningSinceSetUp;
  }

  /** Has the next wait write the timer's registers again, in case a write was lost. */
  void distrust() {
    runningCode = -1;
  }
}
