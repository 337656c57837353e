package io.nearmiss.gateway.store;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** The names of the stored references. */
public final class ReferenceTable implements AutoCloseable {
  /** A release never changes these scripts; it adds one. */
  private static final List<String> MIGRATIONS =
      List.of(
          """
          CREATE TABLE reference (
            name TEXT PRIMARY KEY, sha256 TEXT NOT NULL, bytes INTEGER NOT NULL,
            sequences INTEGER NOT NULL, letters INTEGER NOT NULL, created_at INTEGER NOT NULL,
            warnings TEXT NOT NULL);
          """);

  private final Database database;

  public ReferenceTable(Path folder) {
    database = new Database(folder.resolve("names.db"), MIGRATIONS, 0);
  }

  public List<ReferenceRow> list() {
    return database.read(
        sql ->
            sql.list(
                "SELECT * FROM reference ORDER BY name",
                row ->
                    new ReferenceRow(
                        row.getString("name"),
                        row.getString("sha256"),
                        row.getLong("bytes"),
                        row.getLong("sequences"),
                        row.getLong("letters"),
                        Instant.ofEpochMilli(row.getLong("created_at")),
                        row.getString("warnings").lines().toList())));
  }

  public void put(ReferenceRow reference) {
    database.write(
        sql ->
            sql.update(
                "INSERT OR REPLACE INTO reference VALUES (?, ?, ?, ?, ?, ?, ?)",
                reference.name(),
                reference.sha256(),
                reference.bytes(),
                reference.sequences(),
                reference.letters(),
                reference.createdAt().toEpochMilli(),
                String.join("\n", reference.warnings())));
  }

  public void delete(String name) {
    database.write(sql -> sql.update("DELETE FROM reference WHERE name = ?", name));
  }

  @Override
  public void close() {
    database.close();
  }
}
