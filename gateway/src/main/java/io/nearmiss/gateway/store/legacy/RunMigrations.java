package io.nearmiss.gateway.store.legacy;

import java.util.List;

/** The steps from an empty run store, or that of any release, to today's. */
public final class RunMigrations {
  /** A release never changes these scripts; it adds one. */
  public static final List<String> SCRIPTS =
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
          """,
          "ALTER TABLE input ADD COLUMN naming TEXT;",
          // The first release ended a run that now only waits for its reference.
          """
          UPDATE run SET state = 'OPEN', error = NULL, ended_at = NULL
            WHERE error = 'the reference''s file is gone from the data folder';
          """);

  private RunMigrations() {}
}
