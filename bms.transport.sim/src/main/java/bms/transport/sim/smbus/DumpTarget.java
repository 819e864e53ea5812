package bms.transport.sim.smbus;

import bms.api.log.Dump;
import bms.transport.sim.smbus.Breach.Rule;
import bms.transport.sim.world.StateArchive;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A smart battery that answers from a dump. Words 0x00 to 0x04 take writes if the dump has them,
 * and nothing follows from that: capacities keep their numbers in either mode. Safe on any thread.
 */
public final class DumpTarget implements Target {
  private static final int BATTERY_MODE = 0x03;
  private static final int LAST_WRITABLE = 0x04;
  private static final int LAST_STANDARD = 0x23;
  private static final int MODE_READ_ONLY = 0x00FF;
  private static final int MODE_FORBIDDEN = 0x1C00;

  private final Map<Integer, Integer> words;
  private final Map<Integer, byte[]> blocks;
  private final BreachRecorder breachRecorder;

  public DumpTarget(Dump dump, BreachRecorder breachRecorder) {
    this.words = new HashMap<>(dump.words());
    this.blocks = new HashMap<>(dump.blocks());
    this.breachRecorder = breachRecorder;
  }

  /** Answers a command with this word from now on. A negative one is sent in two's complement. */
  public synchronized void setWord(int command, int word) {
    if (word < Short.MIN_VALUE || word > 0xFFFF) {
      throw new IllegalArgumentException(word + " is no word");
    }
    blocks.remove(command);
    words.put(command, word & 0xFFFF);
  }

  /** Answers a command with this block from now on, even if it is longer than SMBus allows. */
  public synchronized void setBlock(int command, byte[] bytes) {
    words.remove(command);
    blocks.put(command, bytes.clone());
  }

  /** No longer acknowledges a command. */
  public synchronized void remove(int command) {
    words.remove(command);
    blocks.remove(command);
  }

  /** What it answers now, with the host's writes. */
  public synchronized Dump contents() {
    return new Dump(words, blocks);
  }

  @Override
  public synchronized Acknowledge hear(Frame soFar) {
    int command = soFar.command();
    boolean known = words.containsKey(command) || blocks.containsKey(command);
    boolean accepted =
        switch (soFar.size()) {
          case 0 -> true;
          case 1 -> known;
          default -> command <= LAST_WRITABLE && words.containsKey(command);
        };
    return accepted ? Acknowledge.ACK : Acknowledge.NACK;
  }

  @Override
  public synchronized Acknowledge take(Frame write) {
    if (!write.fitsWord() || write.spoilsWord(Pec.SOUND)) {
      return Acknowledge.NACK;
    }
    int kept = write.command() == BATTERY_MODE ? MODE_READ_ONLY : 0;
    words.merge(write.command(), write.word(), (old, given) -> (old & kept) | (given & ~kept));
    return Acknowledge.ACK;
  }

  @Override
  public synchronized Optional<Reply> reply(Frame request) {
    byte[] block = blocks.get(request.command());
    return block != null
        ? Optional.of(Reply.block(block, Pec.SOUND))
        : Optional.ofNullable(words.get(request.command())).map(it -> Reply.word(it, Pec.SOUND));
  }

  @Override
  public synchronized void judge(Frame write) {
    int command = write.command();
    if (command > LAST_STANDARD) {
      breachRecorder.record(
          Rule.FOREIGN_COMMAND, write, "only the pack's maker knows this command");
    } else if (command > LAST_WRITABLE) {
      breachRecorder.record(Rule.READ_ONLY, write, "0x%02X can only be read".formatted(command));
    } else if (breachRecorder.judgeWord(write) && command == BATTERY_MODE) {
      // Writing back what was read is no fault of the host, whatever bits the pack shows.
      int raised = write.word() & ~words.getOrDefault(BATTERY_MODE, 0);
      if ((raised & (MODE_FORBIDDEN | MODE_READ_ONLY)) != 0) {
        breachRecorder.record(Rule.RESERVED_BIT, write, "a reserved or read-only mode bit is set");
      }
    }
  }

  /** Keeps the words that a host can change. */
  public synchronized void keep(StateArchive archive) {
    words.replaceAll(
        (command, word) -> command <= LAST_WRITABLE ? archive.keep("word" + command, word) : word);
  }
}
