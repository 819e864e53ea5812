package bms.history.store;

import java.sql.SQLException;
import java.util.List;

/** Which strings each bank had last, so that their events can be found when it no longer runs. */
public final class BankTable {
  private BankTable() {}

  static void create(SqlConnection sql) throws SQLException {
    sql.run("CREATE TABLE IF NOT EXISTS bank_strings (bank TEXT NOT NULL, pack TEXT NOT NULL)");
  }

  /** Writes only if they have changed. */
  public static void put(SqlConnection sql, String bank, List<String> strings) throws SQLException {
    if (!strings.equals(read(sql, bank))) {
      sql.change("DELETE FROM bank_strings WHERE bank = ?", bank);
      for (String string : strings) {
        sql.change("INSERT INTO bank_strings VALUES (?, ?)", bank, string);
      }
    }
  }

  /** A file from before format 3 has none. */
  public static List<String> read(SqlConnection sql, String bank) throws SQLException {
    return !sql.hasTable("bank_strings")
        ? List.of()
        : sql.list(
            row -> row.getString(1),
            "SELECT pack FROM bank_strings WHERE bank = ? ORDER BY rowid",
            bank);
  }
}
