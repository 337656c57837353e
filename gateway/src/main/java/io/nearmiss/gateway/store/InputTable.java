package io.nearmiss.gateway.store;

import io.nearmiss.gateway.store.InputRow.Source;
import io.nearmiss.gateway.store.InputRow.State;
import io.nearmiss.gateway.store.sql.Sql;
import io.nearmiss.node.ingest.Position;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A run's inputs and their states. Their positions move with a {@link Commit}, or past repeats. */
public final class InputTable {
  private final Database database;

  InputTable(Database database) {
    this.database = database;
  }

  public Optional<InputRow> find(String name) {
    return database.read(sql -> find(sql, name));
  }

  /** Those that need attention first, then the newest. */
  public List<InputRow> list(@Nullable State state, long offset, int limit) {
    return database.read(
        sql ->
            sql.list(
                """
                SELECT * FROM input WHERE ?1 IS NULL OR state = ?1
                ORDER BY state = 'FAILED' DESC, state = 'SKIPPED', state = 'COMPLETE', id DESC
                LIMIT ?2 OFFSET ?3
                """,
                InputTable::read,
                state == null ? null : state.name(),
                limit,
                offset));
  }

  public long count(@Nullable State state) {
    return database.read(
        sql ->
            state == null
                ? sql.number("SELECT max(id) FROM input")
                : sql.number("SELECT count(*) FROM input WHERE state = ?", state.name()));
  }

  /** Sets an input's state, and adds the input if it is new. */
  public InputRow put(String name, Source source, State state, @Nullable String error) {
    // A sender relies on the answer to its upload, but a watch would read a file again.
    boolean synced = state != State.READING && (state != State.COMPLETE || source != Source.WATCH);
    return database.write(
        synced,
        sql -> {
          sql.update(
              """
              INSERT INTO input (name, source, state, error, whole, updated_at)
              VALUES (?1, ?2, ?3, ?4, ?3 = 'COMPLETE', ?5)
              ON CONFLICT (name) DO UPDATE
              SET state = ?3, error = ?4, whole = whole OR ?3 = 'COMPLETE', updated_at = ?5
              """,
              name,
              source.name(),
              state.name(),
              error,
              System.currentTimeMillis());
          return find(sql, name).orElseThrow();
        });
  }

  public void markRead(String name, String stamp) {
    database.write(
        false, sql -> sql.update("UPDATE input SET read_stamp = ? WHERE name = ?", stamp, name));
  }

  /** Keeps, as JSON, what is known of an input's sample. */
  public void setNaming(String name, String json) {
    database.write(
        false, sql -> sql.update("UPDATE input SET naming = ? WHERE name = ?", json, name));
  }

  public List<String> namings() {
    return database.read(
        sql ->
            sql.list(
                "SELECT naming FROM input WHERE naming IS NOT NULL AND state != 'SKIPPED' ORDER BY id",
                row -> row.getString(1)));
  }

  /** Lists watched files as skipped, each for its reason, unless some of their reads are stored. */
  public void skip(Map<String, String> reasons) {
    database.write(
        sql -> {
          for (var entry : reasons.entrySet()) {
            sql.update(
                """
                INSERT INTO input (name, source, state, error, whole, updated_at)
                VALUES (?1, 'WATCH', 'SKIPPED', ?2, 0, ?3) ON CONFLICT (name) DO UPDATE SET
                  state = 'SKIPPED', error = ?2 WHERE reads = repeated_reads AND open_hits = 0
                """,
                entry.getKey(),
                entry.getValue(),
                System.currentTimeMillis());
          }
          return reasons.size();
        });
  }

  /** Notes the fingerprint of a watched file's first record, and adds the input if it is new. */
  public InputRow setHead(String name, long head) {
    return database.write(
        false,
        sql -> {
          sql.update(
              """
              INSERT INTO input (name, source, state, whole, updated_at, head)
              VALUES (?1, 'WATCH', 'READING', 0, ?3, ?2) ON CONFLICT (name) DO UPDATE SET
                head = ?2 WHERE head IS NULL OR reads + open_hits = 0
              """,
              name,
              head,
              System.currentTimeMillis());
          return find(sql, name).orElseThrow();
        });
  }

  /** The watched files with stored reads that have this head, or for null an unknown one. */
  public List<InputRow> withHead(@Nullable Long head) {
    return database.read(
        sql ->
            sql.list(
                "SELECT * FROM input WHERE head IS ? AND source = 'WATCH' AND reads > 0 ORDER BY id",
                InputTable::read,
                head));
  }

  /** Moves an input on, past records whose hits are stored under other names. */
  public void passRepeats(String name, Position to) {
    database.write(
        sql ->
            sql.update(
                """
                UPDATE input SET repeated_reads = repeated_reads + ?1 - reads, reads = ?1,
                  open_hits = ?2, fingerprint = ?3, open_fingerprint = ?4 WHERE name = ?5
                """,
                to.reads(),
                to.openHits(),
                to.fingerprint(),
                to.openFingerprint(),
                name));
  }

  /** Marks the inputs that nothing will go on with by itself: after a crash, or at a run's end. */
  public void interruptUnfinished() {
    if (count(State.READING) + count(State.WAITING) > 0) {
      database.write(
          sql ->
              sql.update(
                  "UPDATE input SET state = 'INTERRUPTED' WHERE state IN ('READING', 'WAITING')"));
    }
  }

  private static Optional<InputRow> find(Sql sql, String name) throws SQLException {
    return sql.first("SELECT * FROM input WHERE name = ?", InputTable::read, name);
  }

  private static InputRow read(ResultSet row) throws SQLException {
    return new InputRow(
        row.getLong("id"),
        row.getString("name"),
        Source.valueOf(row.getString("source")),
        State.valueOf(row.getString("state")),
        row.getString("error"),
        new Position(
            row.getLong("reads"),
            row.getLong("open_hits"),
            row.getLong("fingerprint"),
            row.getLong("open_fingerprint")),
        row.getLong("bases"),
        row.getLong("hits"),
        row.getBoolean("whole"),
        row.getObject("head") == null ? null : row.getLong("head"),
        row.getLong("repeated_reads"),
        row.getString("read_stamp"),
        Instant.ofEpochMilli(row.getLong("updated_at")));
  }
}
