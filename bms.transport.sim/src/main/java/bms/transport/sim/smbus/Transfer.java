package bms.transport.sim.smbus;

import bms.api.transport.SmBus;
import bms.api.transport.SmBusException;
import bms.transport.sim.smbus.BusFault.Kind;
import bms.transport.sim.smbus.Target.Acknowledge;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One transaction of the host, played byte by byte against a target and the faults. */
final class Transfer {
  /** At 100 kHz. A START and a STOP take one such time each, and a byte nine. */
  private static final long CLOCK_NANOS = 10_000;

  private static final long BYTE_NANOS = 9 * CLOCK_NANOS;

  /** Just over the 25 ms after which SMBus lets a master give up. */
  private static final long HOLD_NANOS = 26_000_000;

  /** How long the AVR453's boot loader holds the clock before it lets go. */
  private static final long STALL_NANOS = 28_000_000;

  private final BusMedium medium;
  private final long startNanos;
  private final Frame sent;
  private final int wanted;
  private final boolean counted;
  private final List<Integer> received = new ArrayList<>();
  private long nanos;
  private boolean pec;
  private @Nullable SmBusException failure;

  /** A counted transfer reads a count, that many bytes, and then the wanted ones. */
  Transfer(
      BusMedium medium, long startNanos, int address, byte[] bytes, int wanted, boolean counted) {
    this.medium = medium;
    this.startNanos = startNanos;
    this.wanted = wanted;
    this.counted = counted;
    nanos = startNanos + CLOCK_NANOS;
    sent = new Frame(nanos + (1L + bytes.length) * BYTE_NANOS, address, Reply.unsigned(bytes));
    pec = isWrite() ? looksSealed(sent) : counted ? wanted > 0 : wanted == 3;
  }

  Transaction run() {
    try {
      play();
    } catch (SmBusException e) {
      failure = e;
    } finally {
      medium.breachRecorder().excuse(false);
    }
    nanos += CLOCK_NANOS;
    return new Transaction(
        startNanos,
        sent.address(),
        sent.command(),
        isWrite(),
        isWrite() ? sent.bytes().stream().skip(1).toList() : received,
        pec,
        Optional.ofNullable(failure).map(SmBusException::kind));
  }

  long endNanos() {
    return nanos;
  }

  byte[] result() throws SmBusException {
    if (failure != null) {
      throw failure;
    }
    byte[] bytes = new byte[received.size()];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = received.get(i).byteValue();
    }
    return bytes;
  }

  private void play() throws SmBusException {
    if (strikes(Kind.CUT_OFF)) {
      throw new SmBusException(SmBusException.Kind.UNAVAILABLE, "the host is cut off from the bus");
    }
    Target target = medium.target(sent.address());
    if (target != null && isWrite() && sent.size() > 0) {
      target.judge(sent);
    }
    nanos += BYTE_NANOS;
    if (strikes(Kind.LOST_ARBITRATION)) {
      throw new SmBusException(SmBusException.Kind.DISTURBED, "another master won the bus");
    } else if (strikes(Kind.NACK)) {
      throw refusal(Acknowledge.NACK, 0);
    } else if (strikes(Kind.TIMEOUT)) {
      throw refusal(Acknowledge.HOLD, 0);
    } else if (strikes(Kind.ALL_ONES)) {
      receive(index -> 0xFF);
    } else if (strikes(Kind.JUNK_CHIP)) {
      receive(index -> medium.junkByte());
    } else if (target == null) {
      throw refusal(Acknowledge.NACK, 0);
    } else {
      address(target);
    }
  }

  private void address(Target target) throws SmBusException {
    require(target.hear(sent.first(0)), 0);
    if (sent.size() == 0) {
      receive(index -> 0xFF);
    } else if (isWrite()) {
      write(target);
    } else if (target.abandons(sent)) {
      receive(index -> 0xFF);
      nanos += STALL_NANOS;
    } else {
      read(target);
    }
  }

  private void write(Target target) throws SmBusException {
    Frame arrived = flipped();
    medium.breachRecorder().excuse(!arrived.equals(sent));
    for (int count = 1; count <= arrived.size(); count++) {
      nanos += BYTE_NANOS;
      require(target.hear(arrived.first(count)), count);
    }
    if (strikes(Kind.LATE_MODE)) {
      medium.delay(arrived);
    } else {
      require(target.take(arrived), arrived.size());
    }
    if (strikes(Kind.UNCONFIRMED_WRITE)) {
      throw refusal(Acknowledge.NACK, arrived.size());
    }
  }

  private Frame flipped() {
    List<Integer> bytes = new ArrayList<>(sent.bytes());
    int bit = medium.faults().strike(Kind.FLIPPED_WRITE, sent).orElse(-1);
    for (int i = 1; i < bytes.size(); i++) {
      bytes.set(i, flip(bytes.get(i), i - 1, bit));
    }
    return new Frame(sent.nanos(), sent.address(), bytes);
  }

  private void read(Target target) throws SmBusException {
    if (pec && strikes(Kind.PEC_READS_FAIL)) {
      throw new SmBusException(SmBusException.Kind.DISTURBED, "the transfer failed");
    }
    Reply reply = fetch(target);
    medium.remember(sent.address(), reply);
    pec |= !counted && wanted > reply.bytes().size();
    List<Integer> covered = strikes(Kind.SPLIT_READ) ? new ArrayList<>() : sent.onWire();
    covered.add((sent.address() << 1) | 1);
    covered.addAll(reply.bytes());
    int junk = pec && strikes(Kind.JUNK_PEC) ? 1 + medium.junkByte() % 0xFF : 0;
    List<Integer> ready = new ArrayList<>(reply.bytes());
    ready.add((junk == 0 ? reply.pec() : Pec.SOUND).of(covered) ^ junk);
    int bit = medium.faults().strike(Kind.FLIPPED_READ, sent).orElse(-1);
    receive(index -> flip(index < ready.size() ? ready.get(index) : 0xFF, index, bit));
    target.replied(received.size() > reply.bytes().size());
  }

  private Reply fetch(Target target) throws SmBusException {
    OptionalInt word = medium.faults().strike(Kind.WRONG_WORD, sent);
    if (word.isPresent()) {
      return Reply.word(word.getAsInt(), Pec.SOUND);
    }
    Acknowledge answer = Acknowledge.ACK;
    int count = 0;
    while (answer == Acknowledge.ACK && count < sent.size()) {
      nanos += BYTE_NANOS;
      count++;
      answer = target.hear(sent.first(count));
    }
    Reply reply = answer == Acknowledge.ACK ? target.reply(sent).orElse(null) : null;
    if (reply == null && strikes(Kind.STALE_REPLY)) {
      return medium.lastReply(sent.address());
    } else if (reply == null) {
      throw refusal(answer, count);
    }
    OptionalInt claimed =
        reply.block() ? medium.faults().strike(Kind.WRONG_COUNT, sent) : OptionalInt.empty();
    return claimed.isPresent() ? reply.withCount(claimed.getAsInt()) : reply;
  }

  /** Clocks in as many bytes as the host wants, given each by its index. */
  private void receive(IntUnaryOperator source) {
    nanos = sent.nanos();
    if (isWrite()) {
      return;
    }
    received.add(source.applyAsInt(0));
    int length = wanted;
    if (counted) {
      length = received.get(0) > SmBus.LONGEST_BLOCK ? 1 : 1 + received.get(0) + wanted;
    }
    while (received.size() < length) {
      received.add(source.applyAsInt(received.size()));
    }
    nanos += CLOCK_NANOS + (1L + length) * BYTE_NANOS;
  }

  private void require(Acknowledge answer, int count) throws SmBusException {
    if (answer != Acknowledge.ACK) {
      throw refusal(answer, count);
    }
  }

  /** The count is that of the bytes sent after the address. */
  private SmBusException refusal(Acknowledge answer, int count) {
    String device = "address 0x%02X".formatted(sent.address());
    if (answer == Acknowledge.HOLD) {
      nanos += HOLD_NANOS;
      return new SmBusException(SmBusException.Kind.TIMEOUT, device + " holds the clock low");
    }
    return new SmBusException(
        SmBusException.Kind.NOT_ACKNOWLEDGED,
        count == 0
            ? device + " is not acknowledged"
            : "%s does not acknowledge command 0x%02X".formatted(device, sent.command()));
  }

  private boolean isWrite() {
    return wanted == 0 && !counted;
  }

  private boolean strikes(Kind kind) {
    return medium.faults().strike(kind, sent).isPresent();
  }

  private static int flip(int value, int index, int bit) {
    return bit >= 0 && bit / Byte.SIZE == index ? value ^ (0x80 >> (bit % Byte.SIZE)) : value;
  }

  /** Guesses whether a write ends in a PEC, from the lengths that a word and a block can have. */
  private static boolean looksSealed(Frame write) {
    return write.size() > Frame.WORD_SIZE
        && write.endsIn(Pec.SOUND)
        && (write.fitsWord() || write.size() == write.bytes().get(1) + 3);
  }
}
