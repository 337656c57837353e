package io.nearmiss.gateway.store;

import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.store.legacy.SummaryV1;
import io.nearmiss.gateway.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What is derived from a run's hits: a checkpoint of the summary, and the alerts. After a crash,
 * both catch up from the blocks that follow the checkpoint.
 */
public final class SummaryTable {
  /** The packed figures of one target in one sample. */
  public record CellRow(int target, String sample, byte[] data) {}

  /**
   * What the stored cells include: every block up to this one, and the next block's hits on targets
   * with lower numbers than this one.
   */
  public record Checkpoint(long block, int target) {}

  private static final String CELLS = "SELECT target, sample, data FROM cell ";

  private final Database database;

  SummaryTable(Database database) {
    this.database = database;
  }

  public Checkpoint checkpoint() {
    return database
        .read(
            sql ->
                sql.first(
                    "SELECT summarised_block, summarised_targets FROM run",
                    row -> new Checkpoint(row.getLong(1), row.getInt(2))))
        .orElseThrow(() -> new StoreException("a run's store has lost its state"));
  }

  public Optional<CellRow> cell(int target, String sample) {
    return database.read(
        sql ->
            sql.first(
                CELLS + "WHERE sample = ? AND target = ?", SummaryTable::row, sample, target));
  }

  /** Gives cells until the action declines one, and says whether it took them all. */
  public boolean offerCells(Predicate<CellRow> action) {
    return database.read(sql -> sql.all(CELLS, SummaryTable::row, action));
  }

  public void forEachCellOf(String sample, Consumer<CellRow> action) {
    forEach("WHERE sample = ?", sample, action);
  }

  /** A target's cells in the run's named samples. */
  public void forEachCellOf(int target, Consumer<CellRow> action) {
    forEach("WHERE sample IN (SELECT name FROM sample) AND target = ?", target, action);
  }

  /** Brings the cells of an earlier release to today's form. */
  public void upgrade(Catalog catalog) {
    database.write(sql -> SummaryV1.convert(sql, catalog));
  }

  /** Stores cells in one transaction, with what all cells then include. */
  public void save(Stream<CellRow> changed, Checkpoint reached) {
    database.write(
        sql -> {
          for (Iterator<CellRow> cells = changed.iterator(); cells.hasNext(); ) {
            CellRow cell = cells.next();
            sql.update(
                "INSERT INTO cell VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET data = ?3",
                cell.sample(),
                cell.target(),
                cell.data());
          }
          return reach(sql, reached);
        });
  }

  /** Forgets every cell, so that the summary is made again from the hits. */
  public void clear() {
    database.write(
        sql ->
            sql.update("DELETE FROM cell")
                + sql.update("DELETE FROM summary")
                + reach(sql, new Checkpoint(0, 0)));
  }

  private void forEach(String condition, Object value, Consumer<CellRow> action) {
    Predicate<CellRow> each =
        cell -> {
          action.accept(cell);
          return true;
        };
    database.read(sql -> sql.all(CELLS + condition, SummaryTable::row, each, value));
  }

  private static int reach(Sql sql, Checkpoint reached) throws SQLException {

    return sql.update(
        "UPDATE run SET summarised_block = ?, summarised_targets = ?",
        reached.block(),
        reached.target());
  }

  private static CellRow row(ResultSet row) throws SQLException {
    return new CellRow(row.getInt(1), row.getString(2), row.getBytes(3));
  }

  public List<Alert> alerts() {
    return database.read(
        sql ->
            sql.list(
                "SELECT * FROM alert ORDER BY id",
                row ->
                    new Alert(
                        row.getInt("id"),
                        row.getInt("rule"),
                        row.getString("target"),
                        row.getString("sample"),
                        row.getLong("reads"),
                        row.getDouble("breadth"),
                        row.getLong("seq"),
                        Instant.ofEpochMilli(row.getLong("time")),
                        Sql.integerOrNull(row, "call_row"),
                        row.getString("status"),
                        Sql.integerOrNull(row, "target_number"))));
  }

  public void add(List<Alert> alerts) {
    database.write(sql -> insert(sql, alerts));
  }

  static int insert(Sql sql, List<Alert> alerts) throws SQLException {
    for (Alert alert : alerts) {
      sql.update(
          "INSERT INTO alert VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
          alert.id(),
          alert.rule(),
          alert.target(),
          alert.sample(),
          alert.reads(),
          alert.breadth(),
          alert.seq(),
          alert.time().toEpochMilli(),
          alert.row(),
          alert.status(),
          alert.targetNumber());
    }
    return alerts.size();
  }
}
