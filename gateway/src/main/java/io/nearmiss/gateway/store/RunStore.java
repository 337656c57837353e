package io.nearmiss.gateway.store;

import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.gateway.store.legacy.ChecksumsV1;
import io.nearmiss.gateway.store.legacy.RunMigrations;
import io.nearmiss.gateway.store.sql.Checksums;
import io.nearmiss.gateway.store.sql.Sql;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;

/**
 * Everything about one run, in a folder of its own: runs do not wait for each other's commits, and
 * deleting one gives its space back at once. Thread-safe.
 */
public final class RunStore implements AutoCloseable {
  private static final String FILE = "run.db";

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
    database = new Database(folder.resolve(FILE), RunMigrations.SCRIPTS, maxBytes);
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
    StoreException.run(() -> Files.createDirectory(folder));
    var packed = new Packer().number(catalog.size());
    for (int i = 0; i < catalog.size(); i++) {
      packed.text(catalog.name(i)).number(catalog.length(i));
    }
    try (var store = new RunStore(folder, 0)) {
      store.database.write(
          sql ->
              sql.update(
                  "INSERT INTO definition VALUES (?, ?, ?, ?, ?, 3)",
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

  /** Whether the run began when sample sheets were read without their flow cells. */
  public boolean hasFirstSheetRules() {
    return only("SELECT table_rules FROM definition", row -> row.getInt(1) < 3);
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

  /** Does some of an upgrade that is too long for the start, and says whether more may be left. */
  public boolean upgradeSome() {
    return database.write(ChecksumsV1::addSome);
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
