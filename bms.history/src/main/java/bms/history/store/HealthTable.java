package bms.history.store;

import bms.api.history.DailyHealth;
import bms.api.pack.ServiceLife;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The table of each pack's daily health, in the order of writing. It drops no row: beyond its share
 * of the file it merges neighbours.
 */
public final class HealthTable {
  private static final double SHARE = 0.04;

  /** Thinning rewrites the table, so it makes room for a long time. */
  private static final double THINNED_SHARE = 0.75 * SHARE;

  /** All fields but the cells and the texts, at their longest. */
  private static final int FIXED_BYTES = 150;

  private static final String TYPES =
      "time INTEGER, seconds REAL NOT NULL, simulated INTEGER NOT NULL, change TEXT NOT NULL,"
          + " capacity REAL, soh REAL, resistance REAL, spread REAL, temperature_min REAL,"
          + " temperature_max REAL, serial_number TEXT, in_service_day INTEGER,"
          + " counted_since INTEGER, cycles REAL, efficiency REAL, deep_discharges INTEGER,"
          + " hot_seconds REAL, cold_seconds REAL, hot_charging_seconds REAL,"
          + " cold_charging_seconds REAL";
  private static final String COLUMNS = TYPES.replaceAll(" [A-Z]+", "");
  private static final int LIFE_COLUMNS = 10;

  private record Stored(long id, DailyHealth row) {}

  private HealthTable() {}

  /** It exists already if the file was set back to format 1 by hand, for a downgrade. */
  static void create(SqlConnection sql) throws SQLException {
    sql.run(
        "CREATE TABLE IF NOT EXISTS health (id INTEGER PRIMARY KEY, pack TEXT NOT NULL,"
            + " bytes INTEGER NOT NULL, "
            + TYPES
            + ", cells BLOB)");
    sql.run("CREATE INDEX IF NOT EXISTS health_by_pack ON health (pack)");
  }

  /** Continues the pack's last row, or begins the next. Returns whether it began one. */
  public static boolean add(SqlConnection sql, String pack, DailyHealth more) throws SQLException {
    List<Stored> newest =
        sql.list(
            HealthTable::stored,
            "SELECT " + COLUMNS + ", cells, id FROM health WHERE pack = ? ORDER BY id DESC LIMIT 2",
            pack);
    if (newest.isEmpty()) {
      put(sql, null, pack, more, more.change());
      return true;
    }
    Stored last = newest.get(0);
    if (HealthRows.continues(last.row(), more)) {
      put(sql, last.id(), pack, HealthRows.joined(last.row(), more), last.row().change());
      return false;
    }
    if (HealthRows.isStray(
        newest.stream().skip(1).map(Stored::row).findFirst(), last.row(), more)) {
      sql.change("DELETE FROM health WHERE id = ?", last.id());
      return add(sql, pack, HealthRows.joined(last.row(), more));
    }
    put(sql, null, pack, more, HealthRows.change(last.row(), more));
    return true;
  }

  /** Oldest first, merged to at most this many. A file of format 1 has none. */
  public static List<DailyHealth> read(SqlConnection sql, String pack, int most)
      throws SQLException {
    List<DailyHealth> rows = new ArrayList<>();
    if (sql.hasTable("health")) {
      for (Thinning.Span span : Thinning.toAtMost(most, spans(sql, pack))) {
        rows.add(merged(sql, pack, span));
      }
    }
    return rows;
  }

  /** Thins the packs that take the most room. It reads the whole table, so call it rarely. */
  public static void trim(SqlConnection sql, long fileBytes) throws SQLException {
    if (bytes(sql) <= SHARE * fileBytes) {
      return;
    }
    while (bytes(sql) > THINNED_SHARE * fileBytes) {
      List<String> largest =
          sql.list(
              row -> row.getString(1),
              "SELECT pack FROM health GROUP BY pack HAVING count(*) > ?"
                  + " ORDER BY sum(bytes) DESC LIMIT 1",
              Thinning.FEWEST);
      if (largest.isEmpty()) {
        break;
      }
      thin(sql, largest.get(0));
    }
    // SQLite frees a page only when it is nearly empty. New ids move the rows onto full ones.
    sql.change(
        "UPDATE health SET id = id + ?",
        sql.number("SELECT max(id) - min(id) + 1 FROM health").orElse(0));
  }

  private static void thin(SqlConnection sql, String pack) throws SQLException {
    List<Thinning.Span> rows = spans(sql, pack);
    for (Thinning.Span span : Thinning.toAtMost(rows.size() * 3 / 4, rows)) {
      if (span.firstId() != span.lastId()) {
        DailyHealth merged = merged(sql, pack, span);
        sql.change(
            "DELETE FROM health WHERE pack = ? AND id BETWEEN ? AND ?",
            pack,
            span.firstId(),
            span.lastId());
        put(sql, span.lastId(), pack, merged, merged.change());
      }
    }
  }

  private static long bytes(SqlConnection sql) throws SQLException {
    return sql.number("SELECT sum(bytes) FROM health").orElse(0);
  }

  private static List<Thinning.Span> spans(SqlConnection sql, String pack) throws SQLException {
    return sql.list(
        row ->
            new Thinning.Span(row.getLong(1), row.getLong(1), row.getDouble(2), row.getBoolean(3)),
        "SELECT id, seconds, change <> '' FROM health WHERE pack = ? ORDER BY id",
        pack);
  }

  /** Only the last cells count, so the others are not even decoded. */
  private static DailyHealth merged(SqlConnection sql, String pack, Thinning.Span span)
      throws SQLException {
    String within = " FROM health WHERE pack = ?1 AND id BETWEEN ?2 AND ?3";
    String cells = "iif(id = (SELECT max(id)" + within + " AND length(cells) > 0), cells, NULL)";
    return sql
        .list(
            HealthTable::row,
            "SELECT " + COLUMNS + ", " + cells + within + " ORDER BY id",
            pack,
            span.firstId(),
            span.lastId())
        .stream()
        .reduce(HealthRows::joined)
        .orElseThrow();
  }

  /** Without an id, it becomes the newest. */
  private static void put(
      SqlConnection sql, @Nullable Long id, String pack, DailyHealth row, String change)
      throws SQLException {
    byte[] cells = CellHealthEncoding.encode(row.cells());
    String texts = change + row.serviceLife().map(ServiceLife::serialNumber).orElse("");
    int fieldBytes = FIXED_BYTES + cells.length + texts.getBytes(StandardCharsets.UTF_8).length;
    List<@Nullable Object> fields = new ArrayList<>();
    fields.add(id);
    fields.addAll(List.of(pack, BoundedTable.takenBytes(pack, fieldBytes)));
    fields.add(row.time().map(Instant::getEpochSecond).orElse(null));
    fields.addAll(
        List.of(
            row.seconds(),
            row.simulated(),
            change,
            row.capacityAh().orNaN(),
            row.sohPercent().orNaN(),
            row.resistancePercent().orNaN(),
            row.spreadVolts().orNaN(),
            row.lowestCelsius().orNaN(),
            row.highestCelsius().orNaN()));
    if (row.serviceLife().isPresent()) {
      addFields(row.serviceLife().get(), fields);
    } else {
      fields.addAll(Collections.nCopies(LIFE_COLUMNS, null));
    }
    fields.add(cells);
    sql.change(
        "REPLACE INTO health VALUES (?" + ", ?".repeat(fields.size() - 1) + ")", fields.toArray());
  }

  private static void addFields(ServiceLife life, List<@Nullable Object> fields) {
    fields.add(life.serialNumber());
    fields.add(life.inServiceSince().map(LocalDate::toEpochDay).orElse(null));
    fields.add(life.countedSince().map(Instant::getEpochSecond).orElse(null));
    fields.addAll(
        List.of(
            life.equivalentFullCycles().orNaN(),
            life.roundTripEfficiencyPercent().orNaN(),
            life.deepDischarges(),
            life.hotSeconds(),
            life.coldSeconds(),
            life.hotChargingSeconds(),
            life.coldChargingSeconds()));
  }

  private static Stored stored(ResultSet row) throws SQLException {
    return new Stored(row.getLong("id"), row(row));
  }

  private static DailyHealth row(ResultSet row) throws SQLException {
    return new DailyHealth(
        whole(row, 1).map(Instant::ofEpochSecond),
        row.getDouble(2),
        row.getBoolean(3),
        row.getString(4),
        SqlConnection.value(row, 5),
        SqlConnection.value(row, 6),
        SqlConnection.value(row, 7),
        SqlConnection.value(row, 8),
        SqlConnection.value(row, 9),
        SqlConnection.value(row, 10),
        CellHealthEncoding.decode(row.getBytes(11 + LIFE_COLUMNS)),
        row.getString(11) == null ? Optional.empty() : Optional.of(life(row)));
  }

  private static ServiceLife life(ResultSet row) throws SQLException {
    return new ServiceLife(
        row.getString(11),
        whole(row, 12).map(LocalDate::ofEpochDay),
        whole(row, 13).map(Instant::ofEpochSecond),
        SqlConnection.value(row, 14),
        SqlConnection.value(row, 15),
        row.getLong(16),
        row.getDouble(17),
        row.getDouble(18),
        row.getDouble(19),
        row.getDouble(20));
  }

  private static Optional<Long> whole(ResultSet row, int column) throws SQLException {
    OptionalLong number = SqlConnection.whole(row, column);
    return number.isPresent() ? Optional.of(number.getAsLong()) : Optional.empty();
  }
}
