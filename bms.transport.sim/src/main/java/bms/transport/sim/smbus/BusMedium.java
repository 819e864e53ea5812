package bms.transport.sim.smbus;

import bms.transport.sim.smbus.Target.Acknowledge;
import bms.transport.sim.world.SeededRandom;
import bms.transport.sim.world.StateArchive;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The bus from inside the simulation: who is on it, and what they say to each other when the host
 * is not the master. Use it under the world's lock.
 */
public final class BusMedium {
  private static final int KEPT_BROADCASTS = 1000;
  private static final long LATE_NANOS = 1_000_000;

  private final Map<Integer, Target> targets = new HashMap<>();
  private final Map<Integer, Reply> lastReplies = new HashMap<>();
  private final Deque<Frame> lateWrites = new ArrayDeque<>();
  private final Deque<Transaction> broadcasts = new ArrayDeque<>();
  private final BreachRecorder breachRecorder = new BreachRecorder();
  private final BusFaults faults = new BusFaults();
  private final SeededRandom random;

  public BusMedium(long seed) {
    random = new SeededRandom(seed, "junk");
  }

  public BreachRecorder breachRecorder() {
    return breachRecorder;
  }

  /** Puts a target at an address in place of any other; null leaves the address empty. */
  public void attach(int address, @Nullable Target target) {
    lastReplies.remove(address);
    lateWrites.removeIf(write -> write.address() == address);
    if (target == null) {
      targets.remove(address);
    } else {
      targets.put(address, target);
    }
  }

  /** A write by another master. It takes no time, and no fault strikes it. */
  public void broadcast(Frame write) {
    deliver(write);
    if (broadcasts.size() == KEPT_BROADCASTS) {
      broadcasts.removeFirst();
    }
    broadcasts.add(
        new Transaction(
            write.nanos(),
            write.address(),
            write.command(),
            true,
            write.bytes().subList(1, write.size()),
            write.size() > Frame.WORD_SIZE,
            Optional.empty()));
  }

  /** A Read Word by another master, without a PEC. */
  public OptionalInt poll(long nanos, int address, int command) {
    Frame request = new Frame(nanos, address, List.of(command));
    Target target = targets.get(address);
    if (target == null || !accepts(target, request)) {
      return OptionalInt.empty();
    }
    Optional<Reply> reply = target.reply(request).filter(it -> !it.block());
    target.replied(false);
    return reply.stream().mapToInt(it -> it.bytes().get(0) | (it.bytes().get(1) << 8)).findAny();
  }

  /** Lets the writes that a fault has delayed take effect, if their time has come. */
  public void advanceTo(long nanos) {
    while (!lateWrites.isEmpty() && lateWrites.getFirst().nanos() <= nanos) {
      deliver(lateWrites.removeFirst());
    }
  }

  public void keep(StateArchive archive) {
    faults.keep(archive);
    random.keep(archive);
    breachRecorder.breaches().keep(archive, "breaches", Breach::encode, Breach::decode);
  }

  @Nullable Target target(int address) {
    return targets.get(address);
  }

  BusFaults faults() {
    return faults;
  }

  List<Transaction> broadcasts() {
    return List.copyOf(broadcasts);
  }

  void delay(Frame write) {
    lateWrites.add(new Frame(write.nanos() + LATE_NANOS, write.address(), write.bytes()));
  }

  Reply lastReply(int address) {
    return lastReplies.getOrDefault(address, Reply.word(0, Pec.SOUND));
  }

  void remember(int address, Reply reply) {
    lastReplies.put(address, reply);
  }

  int junkByte() {
    return (int) (random.next() & 0xFF);
  }

  private void deliver(Frame write) {
    Target target = targets.get(write.address());
    if (target != null && accepts(target, write)) {
      target.take(write);
    }
  }

  private static boolean accepts(Target target, Frame frame) {
    for (int count = 0; count <= frame.size(); count++) {
      if (target.hear(frame.first(count)) != Acknowledge.ACK) {
        return false;
      }
    }
    return true;
  }
}
