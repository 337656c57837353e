package io.nearmiss.gateway.store.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One connection and its prepared statements. Values are only ever bound. Not thread-safe. */
public final class Sql implements AutoCloseable {
  /** Turns the current row into a value. */
  public interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();
  private boolean synced = true;

  public Sql(Connection connection) {
    this.connection = connection;
  }

  public static @Nullable Integer integerOrNull(ResultSet row, String column) throws SQLException {
    return row.getObject(column) == null ? null : row.getInt(column);
  }

  /** Runs any number of statements that take no values. */
  public void script(String text) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(text);
    }
  }

  /** Whether commits wait for the disk, as a new connection's must. */
  public void syncCommits(boolean wanted) throws SQLException {
    if (wanted != synced) {
      script(wanted ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
      synced = wanted;
    }
  }

  public int update(String text, @Nullable Object... values) throws SQLException {
    return bind(text, values).executeUpdate();
  }

  public <T> List<T> list(String text, Row<T> row, @Nullable Object... values) throws SQLException {
    var found = new ArrayList<T>();
    all(text, row, found::add, values);
    return found;
  }

  /** Holds one row at a time, and stops at the first that fails the test. */
  public <T> boolean all(String text, Row<T> row, Predicate<T> test, @Nullable Object... values)
      throws SQLException {
    try (ResultSet rows = bind(text, values).executeQuery()) {
      while (rows.next()) {
        if (!test.test(row.read(rows))) {
          return false;
        }
      }
      return true;
    }
  }

  public <T> Optional<T> first(String text, Row<T> row, @Nullable Object... values)
      throws SQLException {
    return list(text, row, values).stream().findFirst();
  }

  /** The first column of the first row; 0 if there is none. */
  public long number(String text, @Nullable Object... values) throws SQLException {
    return first(text, row -> row.getLong(1), values).orElse(0L);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  private PreparedStatement bind(String text, @Nullable Object[] values) throws SQLException {
    PreparedStatement statement = statements.get(text);
    if (statement == null) {
      statement = connection.prepareStatement(text);
      statements.put(text, statement);
    }
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }
}
