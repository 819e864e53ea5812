package bms.history.store;

import bms.api.history.BlackBox;
import bms.api.history.History;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The table of black boxes. */
public final class BlackBoxTable {
  public static final BoundedTable TABLE = new BoundedTable("black_boxes", 0.10);

  private BlackBoxTable() {}

  static void create(SqlConnection sql) throws SQLException {
    sql.run(
        "CREATE TABLE black_boxes ("
            + EventTable.TYPES
            + " UNIQUE, complete INTEGER NOT NULL, settings TEXT NOT NULL, scans BLOB NOT NULL)");
  }

  /** Format 3 adds them. A table of their own lets release 0.1.0 go on writing boxes. */
  static void addRecordings(SqlConnection sql) throws SQLException {
    sql.run(
        "CREATE TABLE IF NOT EXISTS recordings (black_box INTEGER PRIMARY KEY, cycles BLOB NOT"
            + " NULL)");
    sql.run(
        "CREATE TRIGGER IF NOT EXISTS recording_goes_with_its_box AFTER DELETE ON black_boxes"
            + " BEGIN DELETE FROM recordings WHERE black_box = old.black_box; END");
  }

  /** In Base64; empty if the box has none, as in a file that is not migrated yet. */
  private static String recording(SqlConnection sql, long number) throws SQLException {
    if (!sql.hasTable("recordings")) {
      return "";
    }
    return String.join(
        "",
        sql.list(
            row -> Base64.getEncoder().encodeToString(row.getBytes("cycles")),
            "SELECT cycles FROM recordings WHERE black_box = ?",
            number));
  }

  /** Stores the trip's box as far as it goes, in place of any earlier part. Returns its number. */
  public static long put(SqlConnection sql, PendingBlackBox.Draft draft) throws SQLException {
    PendingBlackBox trip = draft.trip();
    // The time tells this box's earlier part from another box of that number in a new file.
    OptionalLong known =
        sql.number(
            "SELECT black_box FROM black_boxes WHERE black_box = ? AND pack = ? AND time_ms = ?",
            trip.number,
            trip.event.pack(),
            trip.event.wallTime().toEpochMilli());
    long number = known.orElse(sql.number("SELECT max(black_box) FROM black_boxes").orElse(0) + 1);
    String settings =
        new TreeMap<>(trip.settings)
            .entrySet().stream().map(Object::toString).collect(Collectors.joining("\n"));
    byte[] scans = EncodedScan.encode(draft.scans(), trip.nanos);
    byte[] recording = draft.recording().get();
    sql.change("DELETE FROM black_boxes WHERE black_box = ?", number);
    EventTable.insert(
        sql,
        TABLE,
        new History.Entry(trip.event, trip.simulated, OptionalLong.of(number)),
        settings.length() + scans.length + recording.length,
        List.of(draft.complete(), settings, scans));
    if (recording.length > 0) {
      sql.change("INSERT INTO recordings VALUES (?, ?)", number, recording);
    }
    return number;
  }

  public static List<History.Entry> trips(SqlConnection sql) throws SQLException {
    return sql.list(
        EventTable::entry, "SELECT " + EventTable.COLUMNS + " FROM black_boxes ORDER BY black_box");
  }

  public static Optional<BlackBox> read(SqlConnection sql, long number) throws SQLException {
    String recording = recording(sql, number);
    return sql
        .list(
            row -> box(row, recording),
            "SELECT "
                + EventTable.COLUMNS
                + ", complete, settings, scans FROM black_boxes WHERE black_box = ?",
            number)
        .stream()
        .findFirst();
  }

  private static BlackBox box(ResultSet row, String recording) throws SQLException {
    Map<String, String> settings = new TreeMap<>();
    row.getString("settings")
        .lines()
        .map(line -> line.split("=", 2))
        .filter(sides -> sides.length == 2)
        .forEach(sides -> settings.put(sides[0], sides[1]));
    try {
      return new BlackBox(
          EventTable.entry(row),
          row.getBoolean("complete"),
          settings,
          EncodedScan.decode(row.getBytes("scans")),
          recording);
    } catch (IOException e) {
      throw new SQLException("this black box is damaged", e);
    }
  }
}
