package bms.history.store;

import bms.api.Value;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A connection, with its statements kept prepared. One thread at a time uses it. */
public final class SqlConnection implements AutoCloseable {
  /** Converts the present row. */
  interface Mapper<T> {
    T map(ResultSet row) throws SQLException;
  }

  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  public SqlConnection(Connection connection) {
    this.connection = connection;
  }

  /** For a statement without arguments that runs once, or whose rows are not needed. */
  public void run(String text) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(text);
    }
  }

  public void change(String text, @Nullable Object... arguments) throws SQLException {
    prepared(text, arguments).executeUpdate();
  }

  <T> List<T> list(Mapper<T> mapper, String text, @Nullable Object... arguments)
      throws SQLException {
    List<T> all = new ArrayList<>();
    try (ResultSet rows = prepared(text, arguments).executeQuery()) {
      while (rows.next()) {
        all.add(mapper.map(rows));
      }
    }
    return all;
  }

  public OptionalLong number(String text, @Nullable Object... arguments) throws SQLException {
    return list(row -> whole(row, 1), text, arguments).stream()
        .findFirst()
        .orElse(OptionalLong.empty());
  }

  boolean hasTable(String name) throws SQLException {
    return number("SELECT 1 FROM sqlite_master WHERE name = ?", name).isPresent();
  }

  static OptionalLong whole(ResultSet row, int column) throws SQLException {
    long number = row.getLong(column);
    return row.wasNull() ? OptionalLong.empty() : OptionalLong.of(number);
  }

  /** NaN is stored as NULL, and comes back from it. */
  static double real(ResultSet row, int column) throws SQLException {
    double number = row.getDouble(column);
    return row.wasNull() ? Double.NaN : number;
  }

  /** NULL becomes a value that is not offered. */
  static Value value(ResultSet row, int column) throws SQLException {
    double number = real(row, column);
    return Double.isNaN(number) ? Value.NOT_OFFERED : Value.of(number);
  }

  private PreparedStatement prepared(String text, @Nullable Object[] arguments)
      throws SQLException {
    PreparedStatement statement = statements.get(text);
    if (statement == null) {
      statement = connection.prepareStatement(text);
      statements.put(text, statement);
    }
    for (int i = 0; i < arguments.length; i++) {
      statement.setObject(i + 1, arguments[i]);
    }
    return statement;
  }

  /** What is not committed is dropped. */
  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
