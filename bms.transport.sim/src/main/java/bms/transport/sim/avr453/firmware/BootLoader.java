package bms.transport.sim.avr453.firmware;

import bms.api.transport.SmBus;
import bms.transport.sim.avr453.config.BatterySettings;
import bms.transport.sim.avr453.firmware.FlashProgrammer.Order;
import bms.transport.sim.smbus.Breach.Rule;
import bms.transport.sim.smbus.BreachRecorder;
import bms.transport.sim.smbus.Frame;
import bms.transport.sim.smbus.Reply;
import bms.transport.sim.smbus.Target;
import bms.transport.sim.world.StateArchive;
import java.util.List;
import java.util.Optional;

/** The boot loader's side of the bus (5.10), from its start until it is left. */
final class BootLoader implements Target {
  /** The command and the count. */
  private static final int HEAD_BYTES = 2;

  private final BatterySettings settings;
  private final BreachRecorder breachRecorder;
  private final FlashProgrammer programmer;
  private int status = FlashProgrammer.SUCCESS;
  private boolean demandsPec;
  private boolean exited;

  BootLoader(BatterySettings settings, Memory memory, BreachRecorder breachRecorder) {
    this.settings = settings;
    this.breachRecorder = breachRecorder;
    this.programmer = new FlashProgrammer(settings.layout(), memory);
  }

  boolean hasExited() {
    return exited;
  }

  void advanceTo(long nanos) {
    programmer.advanceTo(nanos);
  }

  @Override
  public Acknowledge hear(Frame soFar) {
    boolean accepted = soFar.size() == 0 || soFar.command() == SbsCommand.BOOT_LOADER.code;
    return accepted ? Acknowledge.ACK : Acknowledge.HOLD;
  }

  @Override
  public Optional<Reply> reply(Frame request) {
    int shown = programmer.isBusy(request.nanos()) ? FlashProgrammer.BUSY : status;
    return Optional.of(Reply.block(new byte[] {(byte) shown}, settings.pec()));
  }

  @Override
  public boolean abandons(Frame request) {
    return settings.adapterWaits() && request.command() != SbsCommand.BOOT_LOADER.code;
  }

  @Override
  public void replied(boolean withPec) {
    demandsPec = withPec && settings.bootPecFault();
  }

  @Override
  public void judge(Frame write) {
    if (write.command() != SbsCommand.BOOT_LOADER.code) {
      return;
    }
    if (!isBlock(write)) {
      breachRecorder.record(Rule.LENGTH, write, "the boot loader takes blocks of 1 to 32 bytes");
    } else if (surplus(write) == 1) {
      breachRecorder.record(Rule.BOOT_LOADER_PEC, write, "Atmel's boot loader times out on a PEC");
    }
  }

  @Override
  public Acknowledge take(Frame write) {
    advanceTo(write.nanos());
    if (!isBlock(write) || (surplus(write) == 1 && settings.bootPecFault())) {
      return Acknowledge.HOLD;
    } else if (programmer.isBusy(write.nanos())) {
      breachRecorder.record(
          Rule.BOOT_LOADER_BUSY, write, "the boot loader is busy, and drops this");
      return Acknowledge.ACK;
    }
    boolean sealed = demandsPec || surplus(write) == 1;
    List<Integer> bytes = write.bytes().subList(HEAD_BYTES, write.size() - (sealed ? 1 : 0));
    if (bytes.isEmpty() || (sealed && !write.endsIn(settings.pec()))) {
      status = FlashProgrammer.CRC_ERROR;
      return Acknowledge.ACK;
    }
    return obey(
        new Order(write.nanos(), bytes, (rule, why) -> breachRecorder.record(rule, write, why)));
  }

  void keep(StateArchive archive) {
    status = archive.keep("status", status);
    demandsPec = archive.keep("demandsPec", demandsPec);
    programmer.keep(archive);
  }

  private Acknowledge obey(Order order) {
    switch (programmer.isChaining() ? 'I' : order.letter()) {
      case 'I', 'E', 'W', 'P', 'V' -> status = programmer.run(order);
      case 'A' -> status = FlashProgrammer.SUCCESS;
      case 'X' -> exited = true;
      case 'w', 'v' -> {
        order.blame().accept(Rule.BOOT_LOADER_LETTER, "decryption is not implemented (6.6)");
        status = FlashProgrammer.BUSY;
      }
      default -> {
        order.blame().accept(Rule.BOOT_LOADER_LETTER, "table 5-4 has no such letter");
        return Acknowledge.HOLD;
      }
    }
    return Acknowledge.ACK;
  }

  private static boolean isBlock(Frame write) {
    return write.size() > HEAD_BYTES
        && write.bytes().get(1) > 0
        && write.bytes().get(1) <= SmBus.LONGEST_BLOCK
        && (surplus(write) == 0 || surplus(write) == 1);
  }

  private static int surplus(Frame write) {
    return write.size() - HEAD_BYTES - write.bytes().get(1);
  }
}
