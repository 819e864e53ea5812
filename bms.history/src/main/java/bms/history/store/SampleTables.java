package bms.history.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** The tables of samples, one for each {@link SampleResolution}. */
public final class SampleTables {
  private static final List<String> TOTALS =
      IntervalSample.TOTALS.stream()
          .flatMap(name -> Stream.of(name + "_min", name + "_mean", name + "_max"))
          .toList();
  private static final String BRIEF = "time, scans, simulated, " + String.join(", ", TOTALS);
  private static final String WHOLE = BRIEF + ", cells, temperatures";

  /** The format that brought the columns {@code gap} and {@code figures}. */
  private static final int FIGURES_FORMAT = 3;

  private static final int FIXED_BYTES =
      9 * TOTALS.size() + ChannelStatistics.FLOATS_BYTES * IntervalSample.FIGURES + 27;

  private SampleTables() {}

  static void create(SqlConnection sql) throws SQLException {
    for (SampleResolution resolution : SampleResolution.values()) {
      sql.run(
          "CREATE TABLE "
              + resolution.bounded().table()
              + " (id INTEGER PRIMARY KEY, pack TEXT NOT NULL, time INTEGER NOT NULL,"
              + " scans INTEGER NOT NULL, simulated INTEGER NOT NULL, "
              + String.join(" REAL, ", TOTALS)
              + " REAL, cells BLOB, temperatures BLOB, UNIQUE (pack, time))");
    }
    sql.run("CREATE TABLE horizons (seconds INTEGER PRIMARY KEY, time INTEGER NOT NULL)");
  }

  /** SQLite changes only the schema. A file that was set back for a downgrade has them already. */
  static void addFigures(SqlConnection sql) throws SQLException {
    for (SampleResolution resolution : SampleResolution.values()) {
      String table = resolution.bounded().table();
      if (sql.number("SELECT 1 FROM pragma_table_info(?) WHERE name = 'gap'", table).isEmpty()) {
        sql.run("ALTER TABLE " + table + " ADD COLUMN gap INTEGER");
        sql.run("ALTER TABLE " + table + " ADD COLUMN figures BLOB");
      }
    }
  }

  /** Merges them into every resolution, so that each is whole at every commit. */
  public static void add(SqlConnection sql, String pack, List<IntervalSample> samples)
      throws SQLException {
    for (IntervalSample sample : samples) {
      if (sample.gapSeconds == IntervalSample.UNKNOWN_GAP) {
        sample.gapSeconds = secondsSinceLastRow(sql, pack, sample);
      }
    }
    List<IntervalSample> finer = List.of();
    for (SampleResolution resolution : SampleResolution.values()) {
      Stream<IntervalSample> own = samples.stream().filter(it -> it.finest == resolution);
      finer =
          IntervalSample.merged(Stream.concat(finer.stream(), own).toList(), resolution.seconds);
      for (IntervalSample sample : finer) {
        merge(sql, resolution, pack, sample);
      }
      OptionalLong skippedUntil =
          samples.stream()
              .filter(it -> it.finest.seconds > resolution.seconds)
              .mapToLong(it -> it.time + it.finest.seconds)
              .max();
      if (skippedUntil.isPresent() && skippedUntil.getAsLong() > horizon(sql, resolution)) {
        setHorizon(sql, resolution, skippedUntil.getAsLong());
      }
    }
  }

  /** By the finest table that still has a row before it. Zero for a pack's very first. */
  private static long secondsSinceLastRow(SqlConnection sql, String pack, IntervalSample sample)
      throws SQLException {
    for (SampleResolution resolution : EnumSet.range(sample.finest, SampleResolution.DAY)) {
      OptionalLong last =
          sql.number(
              "SELECT max(time) FROM "
                  + resolution.bounded().table()
                  + " WHERE pack = ? AND time <= ?",
              pack,
              sample.time);
      if (last.isPresent()) {
        return Math.max(0, sample.time - last.getAsLong() - resolution.seconds);
      }
    }
    return 0;
  }

  private static void merge(
      SqlConnection sql, SampleResolution resolution, String pack, IntervalSample more)
      throws SQLException {
    BoundedTable bounded = resolution.bounded();
    OptionalLong id =
        sql.number(
            "SELECT id FROM " + bounded.table() + " WHERE pack = ? AND time = ?", pack, more.time);
    IntervalSample sample = more;
    if (id.isPresent()) {
      sample = read(sql, resolution, pack, more.time, more.time + 1, 1).get(0);
      sample.add(more);
    }
    byte[] cells = ValueEncoding.VOLTS.encode(sample.cells, resolution.hasCellExtremes());
    byte[] sensors = ValueEncoding.CELSIUS.encode(sample.sensors, resolution.hasCellExtremes());
    List<Object> fields = new ArrayList<>();
    fields.add(
        id.isPresent()
            ? id.getAsLong()
            : bounded.nextId(sql, pack, FIXED_BYTES + cells.length + sensors.length));
    Collections.addAll(fields, pack, sample.time, sample.scans, sample.simulated);
    for (int i = 0; i < IntervalSample.TOTALS.size(); i++) {
      Collections.addAll(
          fields, sample.totals.lowest(i), sample.totals.mean(i), sample.totals.highest(i));
    }
    Collections.addAll(fields, cells, sensors, sample.gapSeconds, sample.figures.floats());
    sql.change(
        "REPLACE INTO "
            + bounded.table()
            + " (id, pack, "
            + WHOLE
            + ", gap, figures) VALUES (?"
            + ", ?".repeat(fields.size() - 1)
            + ")",
        fields.toArray());
  }

  /** Those that start in this time, in order, with all their cells and sensors. */
  public static List<IntervalSample> read(
      SqlConnection sql, SampleResolution resolution, String pack, long from, long to, int most)
      throws SQLException {
    return sql.list(
        row -> {
          IntervalSample sample = sample(row);
          boolean extremes = resolution.hasCellExtremes();
          ValueEncoding.VOLTS.decode(row.getBytes("cells"), extremes, sample.scans, sample.cells);
          ValueEncoding.CELSIUS.decode(
              row.getBytes("temperatures"), extremes, sample.scans, sample.sensors);
          return sample;
        },
        select(sql, resolution, ", cells, temperatures") + " LIMIT ?",
        pack,
        from,
        to,
        most);
  }

  /** All that start in this time, in order. To spare memory, each holds only these cells. */
  public static List<IntervalSample> pick(
      SqlConnection sql,
      SampleResolution resolution,
      String pack,
      long from,
      long to,
      List<Integer> cells)
      throws SQLException {
    return sql.list(
        row -> {
          IntervalSample sample = sample(row);
          if (!cells.isEmpty()) {
            ChannelStatistics all = new ChannelStatistics(0);
            ValueEncoding.VOLTS.decode(
                row.getBytes("cells"), resolution.hasCellExtremes(), sample.scans, all);
            for (int i = 0; i < cells.size(); i++) {
              int cell = cells.get(i) - 1;
              sample.cells.add(
                  i, all.lowest(cell), all.mean(cell), all.highest(cell), sample.scans);
            }
          }
          return sample;
        },
        select(sql, resolution, cells.isEmpty() ? "" : ", cells"),
        pack,
        from,
        to);
  }

  /** A file of an earlier format is read as it is, since it may not be writable. */
  private static String select(SqlConnection sql, SampleResolution resolution, String more)
      throws SQLException {
    boolean hasFigures = sql.number("PRAGMA user_version").orElse(0) >= FIGURES_FORMAT;
    return "SELECT "
        + BRIEF
        + (hasFigures ? ", gap, figures" : ", NULL, NULL")
        + more
        + " FROM "
        + resolution.bounded().table()
        + " WHERE pack = ? AND time >= ? AND time < ? ORDER BY time";
  }

  private static IntervalSample sample(ResultSet row) throws SQLException {
    IntervalSample sample = new IntervalSample(row.getLong(1));
    sample.scans = row.getInt(2);
    sample.simulated = row.getBoolean(3);
    int column = 4;
    for (int i = 0; i < IntervalSample.TOTALS.size(); i++, column += 3) {
      sample.totals.add(
          i,
          (float) SqlConnection.real(row, column),
          (float) SqlConnection.real(row, column + 1),
          (float) SqlConnection.real(row, column + 2),
          sample.scans);
    }
    sample.gapSeconds = SqlConnection.whole(row, column).orElse(IntervalSample.UNKNOWN_GAP);
    sample.figures.addFloats(row.getBytes(column + 1), sample.scans);
    return sample;
  }

  /** From this time on, nothing of the resolution has been dropped. */
  public static long horizon(SqlConnection sql, SampleResolution resolution) throws SQLException {
    return sql.number("SELECT time FROM horizons WHERE seconds = ?", resolution.seconds)
        .orElse(Long.MIN_VALUE);
  }

  private static void setHorizon(SqlConnection sql, SampleResolution resolution, long time)
      throws SQLException {
    sql.change("REPLACE INTO horizons VALUES (?, ?)", resolution.seconds, time);
  }

  public static void trim(SqlConnection sql, long fileBytes) throws SQLException {
    for (SampleResolution resolution : SampleResolution.values()) {
      BoundedTable bounded = resolution.bounded();
      OptionalLong last =
          sql.number(
              "SELECT max(time) FROM " + bounded.table() + " WHERE id <= ?",
              bounded.lastExpired(sql, fileBytes));
      if (last.isPresent()) {
        long horizon = last.getAsLong() + resolution.seconds;
        // Rows from a calendar that was behind must not move it back. One that was ahead may have
        // left it in the future, though, and that is corrected.
        long earlier = horizon(sql, resolution);
        long now =
            sql.number("SELECT time FROM " + bounded.table() + " ORDER BY id DESC LIMIT 1")
                .orElse(0);
        setHorizon(sql, resolution, earlier <= now ? Math.max(earlier, horizon) : horizon);
        bounded.trim(sql, fileBytes);
      }
    }
  }

  /** The most cells that the pack had on the days of this time. */
  public static int cells(SqlConnection sql, String pack, long from, long to) throws SQLException {
    long bytes =
        sql.number(
                "SELECT max(length(cells)) FROM "
                    + SampleResolution.DAY.bounded().table()
                    + " WHERE pack = ? AND time > ? AND time < ?",
                pack,
                from - SampleResolution.DAY.seconds,
                to)
            .orElse(0);
    return (int) bytes / ValueEncoding.width(true);
  }

  public static List<String> packs(SqlConnection sql) throws SQLException {
    return sql.list(
        row -> row.getString(1),
        "SELECT DISTINCT pack FROM " + SampleResolution.DAY.bounded().table() + " ORDER BY pack");
  }
}
