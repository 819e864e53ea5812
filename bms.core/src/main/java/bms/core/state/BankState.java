package bms.core.state;

import bms.api.time.Clock;
import java.util.HashMap;
import java.util.Map;

/** What a bank remembers. None of it keeps a string open, so a damaged file only starts anew. */
public final class BankState {
  private static final long ROUTINE_NANOS = Clock.toNanos(600);

  /** As long as a pack waits before it reports {@code state-unread}. */
  private static final long READ_NANOS = Clock.toNanos(1);

  private final StateRecord record;
  private final long startNanos;
  private boolean urgent;
  private long savedNanos;

  public BankState(String bank, long nanos) {
    record = StateRecord.ofBank(bank);
    startNanos = nanos;
    savedNanos = nanos;
  }

  /** The name of its record in the store. */
  public String name() {
    return record.name;
  }

  public boolean isRead() {
    return record.isRead();
  }

  /** Whether the disk has not answered yet, and is not overdue. */
  public boolean isAwaited(long nanos) {
    return !isRead() && nanos - startNanos < READ_NANOS;
  }

  public void take(SavedState read) {
    record.take(read);
    read.latches.clear();
  }

  /** Until the disk has answered it is an empty stand-in, which {@link #take} replaces. */
  public SavedState saved() {
    return record.state;
  }

  /** Has the state written at once, and not only every ten minutes. */
  public void changed() {
    urgent = true;
  }

  /** The records to write now, by name. */
  public Map<String, Map<String, String>> due(long nanos) {
    Map<String, Map<String, String>> writes = new HashMap<>();
    if (urgent || nanos - savedNanos >= ROUTINE_NANOS) {
      urgent = false;
      savedNanos = nanos;
      record.save(writes);
    }
    return writes;
  }
}
