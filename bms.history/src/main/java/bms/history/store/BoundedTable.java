package bms.history.store;

import java.sql.SQLException;

/**
 * A table that keeps its newest rows within a share of the file. A row's id is the number of bytes
 * that the table has taken up to it. So the oldest go by the order of writing, and no jump of the
 * calendar can empty it.
 */
public record BoundedTable(String table, double share) {
  public static final int PAGE_BYTES = 4096;

  /** A row's header, and its entry in an index, whose pages are half empty at worst. */
  private static final int ROW_BYTES = 16;

  private static final int INDEX_BYTES = 36;

  long nextId(SqlConnection sql, String pack, int fieldBytes) throws SQLException {
    return newest(sql) + takenBytes(pack, fieldBytes);
  }

  /** The space of a row with this many bytes in its fields. A page holds whole rows only. */
  static long takenBytes(String pack, int fieldBytes) {
    int bytes = fieldBytes + pack.length() + ROW_BYTES;
    int taken =
        bytes < PAGE_BYTES - 64 ? PAGE_BYTES / ((PAGE_BYTES - 16) / bytes) : bytes + PAGE_BYTES;
    return taken + INDEX_BYTES + 2L * pack.length();
  }

  /** The highest id that no longer fits. */
  long lastExpired(SqlConnection sql, long fileBytes) throws SQLException {
    return newest(sql) - (long) (share * fileBytes);
  }

  public void trim(SqlConnection sql, long fileBytes) throws SQLException {
    sql.change("DELETE FROM " + table + " WHERE id <= ?", lastExpired(sql, fileBytes));
  }

  private long newest(SqlConnection sql) throws SQLException {
    return sql.number("SELECT max(id) FROM " + table).orElse(0);
  }
}
