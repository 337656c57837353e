package io.nearmiss.gateway.store;

import io.nearmiss.gateway.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Each sample's latest calls and the steps that led to them. They are derived from the hits. */
public final class CallLog {
  /**
   * How far the calls have come.
   *
   * @param seq the last hit that they have taken in
   * @param rows in all samples
   * @param events the id of the last {@link CallStep} that has one
   * @param enough the samples that have enough reads
   */
  public record Progress(long seq, int rows, int events, List<String> enough) {}

  /** A sample's having enough reads is kept as a step of no row, with this status. */
  private static final String ENOUGH = "enough reads";

  private final Database database;

  CallLog(Database database) {
    this.database = database;
  }

  public Progress progress() {
    return database.read(
        sql ->
            new Progress(
                sql.number("SELECT called_seq FROM run"),
                (int) sql.number("SELECT called_rows FROM run"),
                (int) sql.number("SELECT max(event) FROM call_step WHERE event IS NOT NULL"),
                sql.list(
                    "SELECT sample FROM call_step WHERE call_row = 0 ORDER BY rowid",
                    row -> row.getString(1))));
  }

  /** Gives each sample's name and packed calls. */
  public void forEachSample(BiConsumer<String, byte[]> action) {
    database.read(
        sql ->
            sql.all(
                "SELECT sample, data FROM sample_calls",
                row -> Map.entry(row.getString(1), row.getBytes(2)),
                entry -> {
                  action.accept(entry.getKey(), entry.getValue());
                  return true;
                }));
  }

  public CallStep event(int id) {
    return steps("WHERE event = ?", id).getFirst();
  }

  /** The id of the last event that the hits up to this one have led to, or 0. */
  public int lastEventUpTo(long seq) {
    String query = "SELECT max(event) FROM call_step WHERE event IS NOT NULL AND seq <= ?";
    return database.read(sql -> (int) sql.number(query, seq));
  }

  /** A row's steps, oldest first. */
  public List<CallStep> stepsOf(int row) {
    return steps("WHERE call_row = ? ORDER BY rowid", row);
  }

  /** Stores all that a stretch of hits has changed, in one transaction. */
  public void save(
      Progress reached, Map<String, byte[]> samples, List<CallStep> steps, List<Alert> alerts) {
    database.write(
        sql -> {
          for (var sample : samples.entrySet()) {
            sql.update(
                "INSERT OR REPLACE INTO sample_calls VALUES (?, ?)",
                sample.getKey(),
                sample.getValue());
          }
          for (CallStep step : steps) {
            insert(sql, step);
          }
          sql.update("DELETE FROM call_step WHERE call_row = 0");
          for (String sample : reached.enough()) {
            insert(
                sql,
                new CallStep(
                    null, 0, sample, "", null, ENOUGH, 0, 0, 0, 0, reached.seq(), Instant.EPOCH));
          }
          SummaryTable.insert(sql, alerts);
          return sql.update(
              "UPDATE run SET called_seq = ?, called_rows = ?", reached.seq(), reached.rows());
        });
  }

  private List<CallStep> steps(String condition, int value) {
    return database.read(
        sql -> sql.list("SELECT * FROM call_step " + condition, CallLog::step, value));
  }

  private static void insert(Sql sql, CallStep step) throws SQLException {
    sql.update(
        "INSERT INTO call_step VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        step.id(),
        step.row(),
        step.sample(),
        step.target(),
        step.replaces(),
        step.status(),
        step.reads(),
        step.depth(),
        step.coverage(),
        step.identity(),
        step.seq(),
        step.time().toEpochMilli());
  }

  private static CallStep step(ResultSet row) throws SQLException {
    return new CallStep(
        Sql.integerOrNull(row, "event"),
        row.getInt("call_row"),
        row.getString("sample"),
        row.getString("target"),
        row.getString("replaces"),
        row.getString("status"),
        row.getLong("reads"),
        row.getDouble("depth"),
        row.getDouble("coverage"),
        row.getDouble("identity"),
        row.getLong("seq"),
        Instant.ofEpochMilli(row.getLong("time")));
  }
}
