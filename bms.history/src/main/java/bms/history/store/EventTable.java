package bms.history.store;

import bms.api.Level;
import bms.api.Words;
import bms.api.history.EventFilter;
import bms.api.history.History;
import bms.api.pack.Event;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table of events. */
public final class EventTable {
  public static final BoundedTable TABLE = new BoundedTable("events", 0.02);

  /** A black box has the same columns, for its trip. */
  static final String COLUMNS =
      "pack, time_ms, kind, level, cell, value, message, simulated, black_box";

  static final String TYPES =
      "id INTEGER PRIMARY KEY, pack TEXT NOT NULL, time_ms INTEGER NOT NULL, kind TEXT NOT NULL,"
          + " level TEXT NOT NULL, cell INTEGER, value REAL, message TEXT NOT NULL,"
          + " simulated INTEGER NOT NULL, black_box INTEGER";

  /** A black box that has been dropped is not offered. */
  private static final String SELECT =
      "SELECT "
          + COLUMNS.replace(
              "black_box", "(SELECT black_box FROM black_boxes WHERE black_box = events.black_box)")
          + ", id FROM events";

  private static final int FIXED_BYTES = 48;

  private EventTable() {}

  static void create(SqlConnection sql) throws SQLException {
    sql.run("CREATE TABLE events (" + TYPES + ")");
    sql.run("CREATE INDEX events_by_pack ON events (pack)");
  }

  public static void add(SqlConnection sql, History.Entry entry) throws SQLException {
    insert(sql, TABLE, entry, 0, List.of());
  }

  /** A table with more columns gets their values, and how many bytes those take. */
  static void insert(
      SqlConnection sql,
      BoundedTable bounded,
      History.Entry entry,
      int moreBytes,
      List<Object> more)
      throws SQLException {
    Event event = entry.event();
    int textBytes = (event.kind() + event.message()).getBytes(StandardCharsets.UTF_8).length;
    List<@Nullable Object> fields = new ArrayList<>();
    fields.add(bounded.nextId(sql, event.pack(), FIXED_BYTES + textBytes + moreBytes));
    fields.add(event.pack());
    fields.add(event.wallTime().toEpochMilli());
    fields.add(event.kind());
    fields.add(Words.of(event.level()));
    fields.add(event.cell().isPresent() ? event.cell().getAsInt() : null);
    fields.add(event.value().isValid() ? event.value().get() : null);
    fields.add(event.message());
    fields.add(entry.simulated());
    fields.add(entry.blackBox().isPresent() ? entry.blackBox().getAsLong() : null);
    fields.addAll(more);
    sql.change(
        "INSERT INTO " + bounded.table() + " VALUES (?" + ", ?".repeat(fields.size() - 1) + ")",
        fields.toArray());
  }

  /** The box of the last trip of this event's kind, unless that trip has ended. */
  public static OptionalLong lastBox(SqlConnection sql, Event event) throws SQLException {
    return sql.number(
        "SELECT black_box FROM events WHERE pack = ? AND kind = ? AND level <> ?"
            + " ORDER BY id DESC LIMIT 1",
        event.pack(),
        event.kind(),
        Words.of(Level.WARNING));
  }

  /** The last before a position, in the order of writing. */
  public static List<History.Stored> before(
      SqlConnection sql, EventFilter filter, long position, int most) throws SQLException {
    List<History.Stored> events =
        sql.list(
            EventTable::stored,
            SELECT + where(filter) + " AND id < ? ORDER BY id DESC LIMIT ?",
            arguments(filter, position, most));
    Collections.reverse(events);
    return events;
  }

  /** The first in each of this many equal parts of the filter's time. */
  public static List<History.Stored> firstOfEachPart(
      SqlConnection sql, EventFilter filter, int parts) throws SQLException {
    long from = filter.from().toEpochMilli();
    long partMillis = (filter.to().toEpochMilli() - from) / parts + 1;
    return sql.list(
        EventTable::stored,
        SELECT
            + " WHERE id IN (SELECT min(id) FROM events"
            + where(filter)
            + " GROUP BY (time_ms - ?) / ?) ORDER BY id",
        arguments(filter, from, partMillis));
  }

  public static List<String> kinds(SqlConnection sql, String pack) throws SQLException {
    return sql.list(
        row -> row.getString(1),
        "SELECT DISTINCT kind FROM events WHERE pack = ? ORDER BY kind",
        pack);
  }

  /** Levels and kinds are one argument each, since every distinct statement stays prepared. */
  private static String where(EventFilter filter) {
    return " WHERE pack IN ("
        + String.join(", ", Collections.nCopies(filter.packs().size(), "?"))
        + ") AND time_ms BETWEEN ? AND ?"
        + " AND (? OR instr(?, char(10) || level || char(10)))"
        + " AND (? OR instr(?, char(10) || kind || char(10)))";
  }

  private static Object[] arguments(EventFilter filter, long... more) {
    List<Object> all = new ArrayList<>(filter.packs());
    Collections.addAll(all, filter.from().toEpochMilli(), filter.to().toEpochMilli());
    Collections.addAll(
        all, filter.levels().isEmpty(), lines(filter.levels().stream().map(Words::of)));
    Collections.addAll(all, filter.kinds().isEmpty(), lines(filter.kinds().stream()));
    LongStream.of(more).forEach(all::add);
    return all.toArray();
  }

  private static String lines(Stream<String> words) {
    return words.collect(Collectors.joining("\n", "\n", "\n"));
  }

  private static History.Stored stored(ResultSet row) throws SQLException {
    return new History.Stored(row.getLong("id"), entry(row));
  }

  static History.Entry entry(ResultSet row) throws SQLException {
    OptionalLong cell = SqlConnection.whole(row, 5);
    Event event =
        new Event(
            0,
            Instant.ofEpochMilli(row.getLong(2)),
            row.getString(1),
            row.getString(3),
            Level.valueOf(row.getString(4).toUpperCase(Locale.ROOT)),
            cell.isPresent() ? OptionalInt.of((int) cell.getAsLong()) : OptionalInt.empty(),
            row.getString(7),
            SqlConnection.value(row, 6));
    return new History.Entry(event, row.getBoolean(8), SqlConnection.whole(row, 9));
  }
}
