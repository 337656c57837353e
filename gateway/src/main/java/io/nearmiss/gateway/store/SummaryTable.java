package io.nearmiss.gateway.store;

import java.time.Instant;
import java.util.List;

/**
 * What is derived from a run's hits: a checkpoint of the summary, and the alerts. After a crash,
 * both catch up from the blocks that follow the checkpoint.
 */
public final class SummaryTable {
  /** The packed figures of one target in one sample. */
  public record CellRow(int target, String sample, byte[] data) {}

  private final Database database;

  SummaryTable(Database database) {
    this.database = database;
  }

  /** The last block that the stored cells include. */
  public long checkpoint() {
    return database.read(sql -> sql.number("SELECT summarised_block FROM run"));
  }

  public List<CellRow> cells() {
    return database.read(
        sql ->
            sql.list(
                "SELECT target, sample, data FROM summary",
                row -> new CellRow(row.getInt(1), row.getString(2), row.getBytes(3))));
  }

  public void save(List<CellRow> changed, long lastBlock) {
    database.write(
        sql -> {
          for (CellRow cell : changed) {
            sql.update(
                "INSERT OR REPLACE INTO summary VALUES (?, ?, ?)",
                cell.target(),
                cell.sample(),
                cell.data());
          }
          return sql.update("UPDATE run SET summarised_block = ?", lastBlock);
        });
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
                        Instant.ofEpochMilli(row.getLong("time")))));
  }

  public void add(List<Alert> alerts) {
    database.write(
        sql -> {
          for (Alert alert : alerts) {
            sql.update(
                "INSERT INTO alert VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                alert.id(),
                alert.rule(),
                alert.target(),
                alert.sample(),
                alert.reads(),
                alert.breadth(),
                alert.seq(),
                alert.time().toEpochMilli());
          }
          return alerts.size();
        });
  }
}
