package bms.transport.sim.ps810;

import bms.api.transport.SmBus;
import bms.transport.sim.ps810.protocol.DataFunction;
import bms.transport.sim.smbus.Breach.Rule;
import bms.transport.sim.smbus.BreachRecorder;
import bms.transport.sim.smbus.Frame;
import bms.transport.sim.smbus.Pec;
import bms.transport.sim.smbus.Reply;
import bms.transport.sim.smbus.Target;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The chip as a target on the SMBus (table 8-1 and section 3.2.4). */
record SmBusPort(BatteryBay bay) implements Target {
  private static final int USER_DATA = 0x16;
  private static final int KEELOQ = 0x17;
  private static final int SHELF_SLEEP = 0x43;
  private static final int PASSWORD = 0x5A7A;

  /** The command and the count. */
  private static final int BLOCK_HEAD = 2;

  @Override
  public Acknowledge hear(Frame soFar) {
    if (!bay.isPulledUp()) {
      return Acknowledge.HOLD;
    }
    int command = soFar.command();
    boolean accepted =
        switch (soFar.size()) {
          case 0 -> bay.call();
          case 1 -> isWritable(command) || DataFunction.onSmBus(command).isPresent();
          default -> isWritable(command);
        };
    return accepted ? Acknowledge.ACK : Acknowledge.NACK;
  }

  @Override
  public Acknowledge take(Frame write) {
    if (!isWritable(write.command()) || !hasItsLength(write) || hasWrongPec(write)) {
      return Acknowledge.NACK;
    }
    if (write.command() == SHELF_SLEEP) {
      if (write.word() == PASSWORD) {
        bay.chip().power.askForShelf(write.nanos());
      }
      return Acknowledge.ACK;
    }
    List<Integer> data = write.bytes().subList(BLOCK_HEAD, unsealedSize(write));
    for (int i = 0; i < data.size(); i++) {
      if (write.command() == KEELOQ) {
        bay.responder.take(write.nanos(), i, data.get(place(i)));
      } else {
        bay.chip().userData[i] = data.get(i).byteValue();
      }
    }
    return Acknowledge.ACK;
  }

  @Override
  public Optional<Reply> reply(Frame request) {
    return switch (request.command()) {
      case USER_DATA ->
          Optional.of(
              Reply.block(
                  Arrays.copyOf(bay.chip().userData, bay.settings.userDataLength()), Pec.SOUND));
      case KEELOQ -> Optional.of(Reply.block(response(request.nanos()), Pec.SOUND));
      default ->
          DataFunction.onSmBus(request.command())
              .map(function -> Reply.word(bay.read(function, request.nanos()), Pec.SOUND));
    };
  }

  @Override
  public void judge(Frame write) {
    BreachRecorder breachRecorder = bay.medium.breachRecorder();
    String command = "0x%02X".formatted(write.command());
    if (DataFunction.onSmBus(write.command()).isPresent()) {
      breachRecorder.record(Rule.READ_ONLY, write, command + " can only be read");
    } else if (!isWritable(write.command())) {
      breachRecorder.record(Rule.FOREIGN_COMMAND, write, "a PS810 has no command " + command);
    } else if (!hasItsLength(write)) {
      breachRecorder.record(Rule.LENGTH, write, command + " does not take data of this length");
    } else if (hasWrongPec(write)) {
      breachRecorder.record(Rule.PEC, write, "the PEC is wrong");
    } else if (write.command() == SHELF_SLEEP && write.word() != PASSWORD) {
      breachRecorder.record(Rule.PASSWORD, write, "this is not the password for shelf sleep");
    }
  }

  private byte[] response(long nanos) {
    int response = bay.responder.response(nanos);
    byte[] bytes = new byte[Integer.BYTES];
    for (int i = 0; i < bytes.length; i++) {
      bytes[place(i)] = (byte) (response >> (Byte.SIZE * i));
    }
    return bytes;
  }

  /** Where a byte of a challenge or a response, counted from the lowest, stands in the block. */
  private int place(int index) {
    return bay.settings.keeloqLowFirst() ? index : Integer.BYTES - 1 - index;
  }

  private static boolean isWritable(int command) {
    return command == USER_DATA || command == KEELOQ || command == SHELF_SLEEP;
  }

  private static boolean hasItsLength(Frame write) {
    if (write.command() == SHELF_SLEEP || write.size() < BLOCK_HEAD) {
      return write.fitsWord();
    }
    int count = write.bytes().get(1);
    int extra = write.size() - unsealedSize(write);
    return (extra == 0 || extra == 1)
        && (write.command() == KEELOQ
            ? count == Integer.BYTES
            : count >= 1 && count <= SmBus.LONGEST_BLOCK);
  }

  private static boolean hasWrongPec(Frame write) {
    return write.size() > unsealedSize(write) && !write.endsIn(Pec.SOUND);
  }

  private static int unsealedSize(Frame write) {
    return write.command() == SHELF_SLEEP ? Frame.WORD_SIZE : BLOCK_HEAD + write.bytes().get(1);
  }
}
