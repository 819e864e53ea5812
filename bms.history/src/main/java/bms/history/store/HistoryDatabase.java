package bms.history.store;

import bms.api.FailureException;
import bms.api.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** The file: opened when needed, opened anew after any failure, and set aside when damaged. */
public final class HistoryDatabase implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HistoryDatabase.class);
  private static final int VERSION = 3;

  /** "bmsh", so that another program's database is not taken for ours. */
  private static final int APPLICATION = 0x626D7368;

  private static final int BUSY_MILLIS = 1000;
  private static final int LOG_PAGES = 200;

  /** Something to do with the database. */
  public interface Work<T> {
    T run(SqlConnection sql) throws SQLException;
  }

  private final Path file;
  private final Consumer<String> onDamage;
  private @Nullable SqlConnection open;
  private boolean closed;

  public HistoryDatabase(Path file, Consumer<String> onDamage) {
    this.file = file;
    this.onDamage = onDamage;
  }

  /** Whether anything was ever recorded. Merely asking about it makes no file. */
  public boolean exists() {
    return Files.exists(file);
  }

  /** All of it is on the disk when this returns, or none of it is. */
  public void write(Work<?> work) throws FailureException {
    use(
        sql -> {
          sql.run("BEGIN IMMEDIATE");
          migrate(sql);
          work.run(sql);
          sql.run("COMMIT");
          return true;
        });
  }

  public synchronized <T> T use(Work<T> work) throws FailureException {
    if (closed) {
      throw new FailureException("the history has stopped; try again");
    }
    try {
      if (open != null && !exists()) {
        disconnect();
      }
      if (open == null) {
        Files.createDirectories(Objects.requireNonNull(file.getParent()));
        open = connect();
        prepare(open);
      }
      return work.run(open);
    } catch (SQLException e) {
      disconnect();
      throw failure(e);
    } catch (FailureException e) {
      disconnect();
      throw e;
    } catch (IOException | RuntimeException | LinkageError e) {
      disconnect();
      throw new FailureException(Words.printable(file + " cannot be used: " + e), e);
    }
  }

  private SqlConnection connect() throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setBusyTimeout(BUSY_MILLIS);
    config.setGetGeneratedKeys(false);
    // As a URI, since the driver would take a question mark in a path for its options.
    return new SqlConnection(config.createConnection("jdbc:sqlite:" + file.toUri()));
  }

  private void prepare(SqlConnection sql) throws SQLException, FailureException {
    boolean empty = sql.number("SELECT count(*) FROM sqlite_master").orElse(0) == 0;
    if (!empty && sql.number("PRAGMA application_id").orElse(0) != APPLICATION) {
      throw new SQLException("it is not a history of bms", "", SQLiteErrorCode.SQLITE_NOTADB.code);
    } else if (sql.number("PRAGMA user_version").orElse(0) > VERSION) {
      throw new FailureException(
          Words.printable(file + " is from a later bms; upgrade, or move it away"));
    } else if (empty) {
      sql.run("PRAGMA page_size = " + BoundedTable.PAGE_BYTES);
      sql.run("PRAGMA auto_vacuum = INCREMENTAL");
    }
    sql.run("PRAGMA journal_mode = WAL");
    sql.run("PRAGMA synchronous = FULL");
    sql.run("PRAGMA wal_autocheckpoint = " + LOG_PAGES);
    sql.run("PRAGMA journal_size_limit = " + LOG_PAGES * BoundedTable.PAGE_BYTES);
    if (empty) {
      sql.run("BEGIN IMMEDIATE");
      SampleTables.create(sql);
      EventTable.create(sql);
      BlackBoxTable.create(sql);
      sql.run("PRAGMA application_id = " + APPLICATION);
      migrate(sql);
      sql.run("COMMIT");
    }
  }

  /**
   * Within the transaction of a write, so that it happens whole or not at all, and a file that
   * cannot be written can still be read. No step touches a row, and each skips what is there.
   */
  private static void migrate(SqlConnection sql) throws SQLException {
    if (sql.number("PRAGMA user_version").orElse(0) < VERSION) {
      HealthTable.create(sql);
      SampleTables.addFigures(sql);
      BankTable.create(sql);
      BlackBoxTable.addRecordings(sql);
      sql.run("PRAGMA user_version = " + VERSION);
    }
  }

  private FailureException failure(SQLException e) {
    String cause =
        switch (SQLiteErrorCode.getErrorCode(e.getErrorCode() & 0xFF)) {
          case SQLITE_CORRUPT, SQLITE_NOTADB -> "is damaged" + setAside();
          case SQLITE_FULL -> "cannot be written: the disk is full";
          case SQLITE_BUSY, SQLITE_LOCKED -> "is locked by another program";
          case SQLITE_READONLY, SQLITE_CANTOPEN, SQLITE_PERM -> "cannot be opened for writing";
          default -> "cannot be used: " + e.getMessage();
        };
    return new FailureException(Words.printable(file + " " + cause), e);
  }

  /** The write-ahead log is moved first, so that SQLite never applies it to a new file. */
  private String setAside() {
    int number = 1;
    while (Files.exists(Path.of(file + ".damaged-" + number))) {
      number++;
    }
    String aside = file + ".damaged-" + number;
    try {
      for (String ending : List.of("-wal", "-shm", "")) {
        if (Files.exists(Path.of(file + ending))) {
          Files.move(Path.of(file + ending), Path.of(aside + ending));
        }
      }
    } catch (IOException e) {
      return ", and cannot be set aside: " + e;
    }
    onDamage.accept(Words.printable("a damaged history was set aside as " + aside));
    return ", and is now " + Path.of(aside).getFileName();
  }

  /** Closes for good, or a query that outlasts the bundle would leave a connection open. */
  @Override
  public synchronized void close() {
    closed = true;
    disconnect();
  }

  private void disconnect() {
    try {
      if (open != null) {
        open.close();
      }
    } catch (SQLException e) {
      LOG.debug("{} did not close", file, e);
    }
    open = null;
  }
}
