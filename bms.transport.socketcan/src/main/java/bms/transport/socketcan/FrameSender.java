package bms.transport.socketcan;

import bms.api.time.Clock;
import bms.api.transport.CanBus;
import bms.api.transport.CanFrame;
import bms.transport.linux.sys.Errno;
import bms.transport.linux.sys.SystemException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gives the kernel one frame at a time, and the next after its echo. The kernel keeps a frame for
 * as long as nobody acknowledges it, so the others wait here, where they can expire.
 */
final class FrameSender {
  /** More than 1 Mbit/s carries while a frame may wait. */
  static final int CAPACITY = 5000;

  /** A frame can vanish without a sign, as in one-shot mode, and some peers never speak first. */
  private static final long RETRY_NANOS = Clock.toNanos(10);

  private enum State {
    IDLE,
    /** The interface's queue is full, or has a frame of ours. */
    BLOCKED,
    AWAITING_ECHO
  }

  private record QueuedFrame(long sinceNanos, CanFrame frame) {}

  private final Clock clock;
  private final Deque<QueuedFrame> queue = new ArrayDeque<>();

  /** For each identifier whose echo is due, the last frame that was written or dropped. */
  private final Map<Integer, CanFrame> newest = new HashMap<>();

  private @Nullable CanSocket socket;
  private @Nullable SystemException failure;
  private State state = State.IDLE;
  private long stateSinceNanos;
  private volatile boolean overdue;
  private long sent;
  private long dropped;

  FrameSender(Clock clock) {
    this.clock = clock;
  }

  synchronized void resume(CanSocket working) {
    socket = working;
  }

  /** The link has failed, which empties the kernel's queue. Frames are dropped from now on. */
  synchronized void suspend() {
    socket = null;
    overdue = false;
    giveUp();
  }

  /** Returns false if there is no room for it. */
  synchronized boolean offer(CanFrame frame) {
    dropExpired();
    boolean room = queue.size() < CAPACITY;
    if (socket != null && room) {
      queue.addLast(new QueuedFrame(clock.nanos(), frame));
      writeNext();
    } else {
      drop(frame);
    }
    return room;
  }

  synchronized void echoed(CanFrame frame) {
    sent++;
    overdue = false;
    state = State.IDLE;
    dropExpired();
    CanFrame newer = newest.remove(frame.id());
    if (newer != null
        && !newer.equals(frame)
        && socket != null
        && queue.stream().noneMatch(it -> it.frame().id() == frame.id())) {
      queue.addFirst(new QueuedFrame(clock.nanos(), newer));
    }
    writeNext();
  }

  /** Another node has spoken. It would have acknowledged an overdue frame, so that one is lost. */
  synchronized void heardPeer(long arrivalNanos) {
    if (state == State.AWAITING_ECHO
        && arrivalNanos - stateSinceNanos > CanBus.LONGEST_WAIT_NANOS) {
      overdue = true;
      giveUp();
    }
  }

  /**
   * Checks the time-outs against the time up to which the socket has been read, since the echo may
   * still be unread.
   */
  synchronized void step(long readUpToNanos) {
    long waited = state == State.IDLE ? 0 : readUpToNanos - stateSinceNanos;
    if (waited > CanBus.LONGEST_WAIT_NANOS) {
      overdue = true;
    }
    if (waited > RETRY_NANOS) {
      giveUp();
    }
    writeNext();
  }

  /** Drops all queued frames, so that the next frame to be written is the first of a burst. */
  private void giveUp() {
    state = State.IDLE;
    queue.forEach(it -> drop(it.frame()));
    queue.clear();
  }

  private void dropExpired() {
    long now = clock.nanos();
    while (!queue.isEmpty() && now - queue.getFirst().sinceNanos() > CanBus.LONGEST_WAIT_NANOS) {
      drop(queue.removeFirst().frame());
    }
  }

  private void drop(CanFrame frame) {
    dropped++;
    newest.replace(frame.id(), frame);
  }

  private void writeNext() {
    dropExpired();
    if (socket == null || state == State.AWAITING_ECHO || queue.isEmpty()) {
      return;
    }
    try {
      if (socket.hasQueuedFrame()) {
        enter(State.BLOCKED);
      } else {
        CanFrame frame = queue.getFirst().frame();
        socket.write(frame);
        queue.removeFirst();
        newest.put(frame.id(), frame);
        enter(State.AWAITING_ECHO);
      }
    } catch (SystemException e) {
      if (e.errno() == Errno.ENOBUFS || e.errno() == Errno.EAGAIN) {
        enter(State.BLOCKED);
      } else {
        failure = e;
        suspend();
      }
    }
  }

  private void enter(State next) {
    if (state != next) {
      state = next;
      stateSinceNanos = clock.nanos();
    }
  }

  /**
   * Takes the error of a failed write. The kernel reports it to the writer only, not to the reader.
   */
  synchronized Optional<SystemException> takeFailure() {
    Optional<SystemException> taken = Optional.ofNullable(failure);
    failure = null;
    return taken;
  }

  /** Whether a frame has not left in time, and none has since. */
  boolean isOverdue() {
    return overdue;
  }

  /**
   * Whether a frame waits for room in the kernel's queue. No event signals room, so the caller
   * polls.
   */
  synchronized boolean isBlocked() {
    return state == State.BLOCKED && !queue.isEmpty();
  }

  /** Whether frames are on their way, and can be expected to leave. */
  synchronized boolean isSending() {
    return !overdue && (state == State.AWAITING_ECHO || !queue.isEmpty());
  }

  synchronized long sent() {
    return sent;
  }

  synchronized long dropped() {
    return dropped;
  }
}
