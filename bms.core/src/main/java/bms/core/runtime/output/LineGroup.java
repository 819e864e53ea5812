package bms.core.runtime.output;

import bms.api.transport.InputLine;
import bms.api.transport.OutputLine;
import bms.api.transport.TransportException;
import bms.core.runtime.calls.PartLookup;
import bms.core.runtime.calls.TimedCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Output lines that fail together: any failure of one counts as a lost line. Only the pack's reader
 * claims and drives them; any thread may make them inactive.
 */
final class LineGroup {
  private final String owner;
  private final PartLookup parts;
  private final boolean keepsState;
  private final Map<String, ClaimedLine> held = new ConcurrentHashMap<>();
  private volatile boolean closed;

  /** Lines that keep their state do not fall when they are taken or freed. */
  LineGroup(String pack, PartLookup parts, boolean keepsState) {
    this.keepsState = keepsState;
    owner = "the pack " + pack;
    this.parts = parts;
  }

  /** Frees the lines that are not among these. */
  void keepOnly(List<String> names) {
    if (!held.isEmpty() && !names.containsAll(held.keySet())) {
      release(held.keySet().stream().filter(name -> !names.contains(name)).toList());
    }
  }

  /** Takes these lines. Returns false if one had to be taken anew, and so has fallen inactive. */
  boolean claim(List<String> names) throws TransportException {
    return claim(names, false);
  }

  /** Takes these lines, with the argument for {@link OutputLine#adopt}. */
  boolean claim(List<String> names, boolean released) throws TransportException {
    boolean kept = true;
    for (String name : names) {
      OutputLine line =
          parts
              .find(OutputLine.class, name)
              .orElseThrow(() -> new TransportException("there is no output line " + name));
      ClaimedLine before = held.get(name);
      if (before == null || !before.line.equals(line)) {
        release(List.of(name));
        kept = false;
        ClaimedLine fresh = new ClaimedLine(line, keepsState);
        held.put(name, fresh);
        if (closed) {
          throw new TransportException("the pack has stopped");
        }
        run(name, line, () -> fresh.claim(owner, released));
      }
    }
    return kept;
  }

  /**
   * Notes the levels. Each line that is to fall is told so at once, on a thread of its own, so that
   * one which hangs delays no other. It does not wait.
   */
  CompletableFuture<?> want(Set<String> active, Set<String> untouched) {
    List<CompletableFuture<?>> falling = new ArrayList<>();
    held.forEach(
        (name, claimed) -> {
          if (untouched.contains(name)) {
            return;
          }
          boolean was = claimed.wanted || claimed.untouched;
          claimed.wanted = active.contains(name);
          claimed.untouched = false;
          if (was && !claimed.wanted) {
            falling.add(parts.calls().start(claimed.line, claimed::driveOrFree));
          }
        });
    return CompletableFuture.allOf(falling.toArray(CompletableFuture<?>[]::new));
  }

  /** Only notes the levels, for {@link #drive}. */
  void note(Set<String> active) {
    held.forEach((name, claimed) -> claimed.wanted = active.contains(name));
  }

  /** Sets each line to its wanted level, in this order, which also shows that it is still there. */
  void drive(List<String> names) throws TransportException {
    for (String name : names) {
      ClaimedLine claimed = held.get(name);
      if (claimed != null) {
        run(name, claimed.line, claimed::drive);
      }
    }
  }

  /** Makes them all inactive, and frees them. */
  void releaseAll() {
    release(List.copyOf(held.keySet()));
  }

  /** Makes all lines inactive and frees them, for good. */
  void close() {
    closed = true;
    releaseAll();
  }

  void release(List<String> names) {
    List<CompletableFuture<?>> freed = new ArrayList<>();
    for (String name : names) {
      ClaimedLine claimed = held.remove(name);
      if (claimed != null && claimed.abandon()) {
        freed.add(parts.calls().start(claimed.line, claimed::free));
      }
    }
    parts
        .calls()
        .await(
            CompletableFuture.allOf(freed.toArray(CompletableFuture<?>[]::new)),
            TimedCalls.PATIENCE_SECONDS);
  }

  boolean read(String name) throws TransportException {
    InputLine line =
        parts
            .find(InputLine.class, name)
            .orElseThrow(() -> new TransportException("there is no input line " + name));
    return call(name, line, () -> line.awaitActive(0));
  }

  private void run(String name, Object line, TimedCalls.Act<TransportException> act)
      throws TransportException {
    call(
        name,
        line,
        () -> {
          act.run();
          return true;
        });
  }

  <R> R call(String name, Object line, TimedCalls.Call<R, TransportException> call)
      throws TransportException {
    try {
      return parts.calls().call(line, call);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw new TransportException("line " + name + " failed: " + TimedCalls.describe(e), e);
    }
  }
}
