package io.nearmiss.gateway.store;

import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * Everything about one run, in a folder of its own: runs do not wait for each other's commits, and
 * deleting one gives its space back at once. Thread-safe.
 */
public final class RunStore implements AutoCloseable {
  private static final String FILE = "run.db";

  /** A release never changes these scripts; it adds one. */
  private static final List<String> MIGRATIONS =
      List.of(
          """
          CREATE TABLE definition (
            settings TEXT NOT NULL, reference_sha256 TEXT NOT NULL, created_at INTEGER NOT NULL,
            catalog BLOB NOT NULL);
          CREATE TABLE run (
            state TEXT NOT NULL, finishing INTEGER NOT NULL, error TEXT, ended_at INTEGER,
            summarised_block INTEGER NOT NULL);
          INSERT INTO run VALUES ('OPEN', 0, NULL, NULL, 0);
          CREATE TABLE input (
            id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, source TEXT NOT NULL,
            state TEXT NOT NULL, error TEXT, whole INTEGER NOT NULL, updated_at INTEGER NOT NULL,
            reads INTEGER NOT NULL DEFAULT 0, open_hits INTEGER NOT NULL DEFAULT 0,
            fingerprint INTEGER NOT NULL DEFAULT 0, open_fingerprint INTEGER NOT NULL DEFAULT 0,
            open_block INTEGER NOT NULL DEFAULT 0, bases INTEGER NOT NULL DEFAULT 0,
            hits INTEGER NOT NULL DEFAULT 0, read_size INTEGER NOT NULL DEFAULT -1);
          CREATE INDEX input_by_state ON input (state);
          CREATE TABLE block (
            id INTEGER PRIMARY KEY, input INTEGER NOT NULL, resumes INTEGER NOT NULL,
            first_seq INTEGER NOT NULL, last_seq INTEGER NOT NULL, keys BLOB NOT NULL,
            data BLOB NOT NULL);
          CREATE INDEX block_by_seq ON block (last_seq);
          CREATE TABLE sample (
            name TEXT PRIMARY KEY, reads INTEGER NOT NULL, bases INTEGER NOT NULL,
            hits INTEGER NOT NULL, reads_with_hits INTEGER NOT NULL, too_short INTEGER NOT NULL,
            cut_hits INTEGER NOT NULL) WITHOUT ROWID;
          CREATE TABLE throughput (
            span INTEGER NOT NULL, second INTEGER NOT NULL, reads INTEGER NOT NULL,
            bases INTEGER NOT NULL, hits INTEGER NOT NULL, PRIMARY KEY (span, second))
            WITHOUT ROWID;
          CREATE TABLE summary (
            target INTEGER NOT NULL, sample TEXT NOT NULL, data BLOB NOT NULL,
            PRIMARY KEY (target, sample));
          CREATE TABLE alert (
            id INTEGER PRIMARY KEY, rule INTEGER NOT NULL, target TEXT NOT NULL, sample TEXT,
            reads INTEGER NOT NULL, breadth REAL NOT NULL, seq INTEGER NOT NULL,
            time INTEGER NOT NULL);
          """,
          """
          ALTER TABLE sample ADD COLUMN duplex_parents INTEGER NOT NULL DEFAULT 0;
          ALTER TABLE input ADD COLUMN read_stamp TEXT;
          ALTER TABLE input ADD COLUMN head INTEGER;
          ALTER TABLE input ADD COLUMN repeated_reads INTEGER NOT NULL DEFAULT 0;
          CREATE INDEX input_by_head ON input (head);
          """,
          """
          ALTER TABLE run ADD COLUMN summarised_targets INTEGER NOT NULL DEFAULT 0;
          CREATE TABLE cell (
            sample TEXT NOT NULL, target INTEGER NOT NULL, data BLOB NOT NULL,
            PRIMARY KEY (sample, target));
          """,
          """
          ALTER TABLE definition ADD COLUMN catalog_checksum INTEGER;
          CREATE TABLE block_checksum (id INTEGER PRIMARY KEY, header INTEGER NOT NULL, data INTEGER);
          """,
          """
          ALTER TABLE run ADD COLUMN called_seq INTEGER NOT NULL DEFAULT 0;
          ALTER TABLE run ADD COLUMN called_rows INTEGER NOT NULL DEFAULT 0;
          CREATE TABLE sample_calls (sample TEXT PRIMARY KEY, data BLOB NOT NULL);
          CREATE TABLE call_step (
            event INTEGER, call_row INTEGER NOT NULL, sample TEXT NOT NULL, target TEXT NOT NULL,
            replaces TEXT, status TEXT NOT NULL, reads INTEGER NOT NULL, depth REAL NOT NULL,
            coverage REAL NOT NULL, identity REAL NOT NULL, seq INTEGER NOT NULL,
            time INTEGER NOT NULL);
          CREATE INDEX call_step_by_event ON call_step (event) WHERE event IS NOT NULL;
          CREATE INDEX call_step_by_row ON call_step (call_row);
          ALTER TABLE alert ADD COLUMN call_row INTEGER;
          ALTER TABLE alert ADD COLUMN status TEXT;
          ALTER TABLE alert ADD COLUMN target_number INTEGER;
          """,
          "CREATE TABLE whole_reads (block INTEGER PRIMARY KEY, data BLOB NOT NULL);",
          "ALTER TABLE definition ADD COLUMN table_rules INTEGER NOT NULL DEFAULT 1;",
          """
          ALTER TABLE run ADD COLUMN large_bytes INTEGER NOT NULL DEFAULT 0;
          ALTER TABLE block ADD COLUMN large_start INTEGER;
          ALTER TABLE block ADD COLUMN large_size INTEGER;
          ALTER TABLE whole_reads ADD COLUMN large_start INTEGER;
          ALTER TABLE whole_reads ADD COLUMN large_size INTEGER;
          """);

  /**
   * What a run was created with.
   *
   * @param settings JSON, with every default filled in
   */
  public record Definition(String settings, String referenceSha256, Instant createdAt) {}

  private final Database database;
  private final LargeValues large;

  /**
   * Opens the run in a folder.
   *
   * @param maxBytes the most that it may grow to, or 0
   */
  public RunStore(Path folder, long maxBytes) {
    database = new Database(folder.resolve(FILE), MIGRATIONS, maxBytes);
    large = new LargeValues(folder, maxBytes);
  }

  /** Opening a folder without a store would make an empty one. */
  public static void requireStoreIn(Path folder) {
    if (folder.resolve(FILE).toFile().length() == 0) {
      throw new StoreException(FILE + " is missing or empty");
    }
  }

  /** Makes a new folder that holds an open run. */
  public static void create(Path folder, Definition definition, Catalog catalog) {
    try {
      Files.createDirectory(folder);
    } catch (IOException e) {
      throw StoreException.of(e);
    }
    var packed = new Packer().number(catalog.size());
    for (int i = 0; i < catalog.size(); i++) {
      packed.text(catalog.name(i)).number(catalog.length(i));
    }
    try (var store = new RunStore(folder, 0)) {
      store.database.write(
          sql ->
              sql.update(
                  "INSERT INTO definition VALUES (?, ?, ?, ?, ?, 2)",
                  definition.settings(),
                  definition.referenceSha256(),
                  definition.createdAt().toEpochMilli(),
                  packed.toBytes(),
                  Checksums.of(packed.toBytes())));
    }
  }

  /** Whether the run began under the first release's rules for pattern files. */
  public boolean hasFirstTableRules() {
    return only("SELECT table_rules FROM definition", row -> row.getInt(1) == 1);
  }

  public Definition definition() {
    return only(
        "SELECT settings, reference_sha256, created_at FROM definition",
        row ->
            new Definition(
                row.getString(1), row.getString(2), Instant.ofEpochMilli(row.getLong(3))));
  }

  public Catalog catalog() {
    var in =
        new Unpacker(
            only("SELECT catalog, catalog_checksum FROM definition", RunStore::checkedCatalog));
    var names = new ByteRows.Builder();
    int[] lengths = new int[in.integer()];
    for (int i = 0; i < lengths.length; i++) {
      in.row(names);
      lengths[i] = in.integer();
    }
    return new Catalog(names.take(), lengths);
  }

  public RunStatus status() {
    return only(
        "SELECT state, finishing, error, ended_at FROM run",
        row ->
            new RunStatus(
                RunStatus.State.valueOf(row.getString(1)),
                row.getBoolean(2),
                row.getString(3),
                row.getObject(4) == null ? null : Instant.ofEpochMilli(row.getLong(4))));
  }

  public void setStatus(RunStatus status) {
    Instant endedAt = status.endedAt();
    database.write(
        sql ->
            sql.update(
                "UPDATE run SET state = ?, finishing = ?, error = ?, ended_at = ?",
                status.state().name(),
                status.finishing(),
                status.error(),
                endedAt == null ? null : endedAt.toEpochMilli()));
  }

  public InputTable inputs() {
    return new InputTable(database);
  }

  public HitLog hits() {
    return new HitLog(database, large);
  }

  public SummaryTable summary() {
    return new SummaryTable(database);
  }

  /**
   * Gives checksums to some of what the first release stored without them, and says whether more
   * may be left.
   */
  public boolean addChecksums() {
    if (database.read(sql -> sql.number("SELECT catalog_checksum IS NULL FROM definition")) == 1) {
      long checksum = only("SELECT catalog FROM definition", row -> Checksums.of(row.getBytes(1)));
      database.write(sql -> sql.update("UPDATE definition SET catalog_checksum = ?", checksum));
    }
    return hits().addChecksums();
  }

  public CallLog calls() {
    return new CallLog(database);
  }

  public long bytes() {
    return database.read(LargeValues::storedBytes);
  }

  /** Gives back the file handles if nothing has used them for this long. They reopen on demand. */
  public void rest(Duration idle) {
    database.rest(idle);
  }

  @Override
  public void close() {
    database.close();
  }

  private static byte[] checkedCatalog(ResultSet row) throws SQLException {
    byte[] packed = row.getBytes(1);
    if (row.getObject(2) != null && row.getLong(2) != Checksums.of(packed)) {
      throw new DamagedHitsException("the run's list of reference sequences is damaged");
    }
    return packed;
  }

  private <T> T only(String query, Sql.Row<T> row) {
    return database
        .read(sql -> sql.first(query, row))
        .orElseThrow(() -> new StoreException("a run's store has lost its definition"));
  }
}
