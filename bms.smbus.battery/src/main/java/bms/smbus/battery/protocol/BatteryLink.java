package bms.smbus.battery.protocol;

import bms.api.Absence;
import bms.api.FailureException;
import bms.api.transport.SmBusException;
import bms.api.transport.SmBusException.Kind;
import bms.smbus.battery.protocol.CommandReply.Block;
import bms.smbus.battery.protocol.CommandReply.Missing;
import bms.smbus.battery.protocol.CommandReply.Word;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Gets answers that can be trusted from one battery: it retries, decides on PEC, reads a jump twice
 * where there is no PEC, and sees through a battery that repeats its previous reply. Its methods
 * throw only if the bus itself is unavailable.
 */
public final class BatteryLink {
  private static final CommandReply FLOATING = new Word(SbsCommand.ALL_ONES);

  /**
   * Commands that every battery has. One is read before a doubtful command, to see if that repeats
   * its reply.
   */
  private static final List<SbsCommand> MARKERS =
      List.of(
          SbsCommand.VOLTAGE,
          SbsCommand.TEMPERATURE,
          SbsCommand.SPECIFICATION,
          SbsCommand.DESIGN_VOLTAGE);

  private final SmBusPort port;
  private final PecUse use;
  private final Map<SbsCommand, CommandReply> accepted = new EnumMap<>(SbsCommand.class);
  private boolean pec;
  private String pecFailure = "";
  private CommandReply previous = CommandReply.UNREAD;

  public BatteryLink(SmBusPort port, PecUse use) {
    this.port = port;
    this.use = use;
    this.pec = use == PecUse.ON;
  }

  public SmBusPort port() {
    return port;
  }

  public boolean pec() {
    return pec;
  }

  /** Why PEC was given up; empty if it was not. */
  public String pecFailure() {
    return pecFailure;
  }

  /** The battery claims PEC. With {@code auto} it is used until it fails. */
  void tryPec() {
    pec = use != PecUse.OFF && pecFailure.isEmpty();
  }

  CommandReply read(SbsCommand command) throws SmBusException {
    CommandReply before = previous;
    CommandReply answer = fetch(command);
    if (!(answer instanceof Missing)
        && !near(command, answer, accepted.getOrDefault(command, CommandReply.UNREAD))) {
      answer = repeats(answer, before) ? unmasked(command, answer) : answer;
      answer = pec ? answer : confirmed(command, answer);
    }
    if (!(answer instanceof Missing)) {
      accepted.put(command, answer);
    }
    return answer;
  }

  /**
   * Writes a word, and explains a refusal by the battery's own error code. ManufacturerAccess and
   * 0x3C, where an AVR453 takes calibration commands, are never retried: a write that seems to fail
   * may have been carried out.
   */
  public void write(SbsCommand command, int word) throws SmBusException, FailureException {
    try {
      SmBusPort.Attempt<Integer> attempt =
          () -> port.writeWord(command.command, command.title, word, pec);
      if (command == SbsCommand.MANUFACTURER_ACCESS || command == SbsCommand.CELL_4) {
        attempt.run();
      } else {
        port.retrying(attempt);
      }
      accepted.remove(command);
    } catch (SmBusException e) {
      String verdict =
          fetch(SbsCommand.STATUS) instanceof Word status && (status.word() & 0xF) != 0
              ? "; the battery says: " + BatteryStatusBit.error(status.word())
              : "";
      throw new FailureException(
          command.title + " was not written: " + e.getMessage() + verdict, e);
    }
  }

  private static boolean near(SbsCommand command, CommandReply one, CommandReply other) {
    return (one instanceof Word a && other instanceof Word b)
        ? command.unit.near(a.word(), b.word())
        : one.equals(other);
  }

  /** Whether a reply starts with the same two bytes as the one before. */
  private static boolean repeats(CommandReply answer, CommandReply before) {
    return head(answer) == head(before);
  }

  private static int head(CommandReply answer) {
    if (answer instanceof Block block) {
      byte[] bytes = block.bytes();
      return bytes.length == 0 ? 0 : bytes.length | Byte.toUnsignedInt(bytes[0]) << 8;
    }
    return answer instanceof Word word ? word.word() : -1;
  }

  /**
   * Reads another command, and then this one again. A battery that lacks this one repeats the
   * other's reply.
   */
  private CommandReply unmasked(SbsCommand command, CommandReply first) throws SmBusException {
    for (SbsCommand marker : MARKERS) {
      CommandReply known = marker == command ? first : fetch(marker);
      if (known instanceof Word && head(known) != head(first)) {
        port.counters().add(BatteryCounter.SECOND_READS);
        CommandReply again = fetch(command);
        return head(again) == head(known)
            ? new Missing(Absence.NOT_OFFERED, "it only repeats the previous reply")
            : again;
      }
    }
    return first;
  }

  private CommandReply confirmed(SbsCommand command, CommandReply first) throws SmBusException {
    CommandReply last = first;
    for (int i = 0; i < SmBusPort.TRIES && !(last instanceof Missing); i++) {
      port.counters().add(BatteryCounter.SECOND_READS);
      CommandReply next = fetch(command);
      if (near(command, next, last)) {
        return next;
      }
      last = next;
    }
    return last instanceof Missing ? last : new Missing(Absence.CORRUPT, "no two reads agree");
  }

  private CommandReply fetch(SbsCommand command) throws SmBusException {
    try {
      return port.retrying(() -> once(command, pec));
    } catch (SmBusException e) {
      // What a maker's own command does says nothing about the standard ones.
      if (pec && use == PecUse.AUTO && !SbsCommand.CELLS.contains(command)) {
        return steppingDown(command, e);
      }
      return missing(command, e);
    }
  }

  /**
   * PEC is given up only if the command works without it, and then fails with it once more. So a
   * burst of noise or a floating bus does not turn it off. Nor does a value that is far from the
   * last checked one, which is the very damage that PEC is there to catch.
   */
  private CommandReply steppingDown(SbsCommand command, SmBusException failure)
      throws SmBusException {
    CommandReply plain;
    try {
      plain = once(command, false);
      if (!near(command, plain, accepted.getOrDefault(command, plain))
          || !near(command, plain, once(command, false))
          || (plain.equals(FLOATING) && once(SbsCommand.SPECIFICATION, false).equals(FLOATING))) {
        return Missing.of(failure);
      }
    } catch (SmBusException e) {
      return missing(command, e);
    }
    try {
      return once(command, true);
    } catch (SmBusException e) {
      pec = false;
      pecFailure = command.title + " can be read only without PEC (" + e.getMessage() + ")";
      return plain;
    }
  }

  /** An adapter that cannot read blocks still gives every measurement. */
  private static Missing missing(SbsCommand command, SmBusException e) throws SmBusException {
    if (e.kind() == Kind.UNAVAILABLE && !command.unit.isBlock()) {
      throw e;
    }
    return Missing.of(e);
  }

  private CommandReply once(SbsCommand command, boolean checked) throws SmBusException {
    previous =
        command.unit.isBlock()
            ? Block.of(port.readBlock(command.command, command.title, checked))
            : new Word(port.readWord(command.command, command.title, checked));
    return previous;
  }
}
