package io.nearmiss.gateway.store.legacy;

import io.nearmiss.gateway.store.sql.Checksums;
import io.nearmiss.gateway.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** Adds checksums to what the first release stored, so that later damage to it is detected. */
public final class ChecksumsV1 {
  private static final String NEWEST_WITHOUT =
      """
      SELECT id, input, resumes, first_seq, last_seq, keys, data FROM block
        WHERE id <= coalesce((SELECT min(id) - 1 FROM block_checksum), (SELECT max(id) FROM block))
        ORDER BY id DESC LIMIT 64
      """;

  private ChecksumsV1() {}

  /** Does a part of the work, and says whether more may be left. */
  public static boolean addSome(Sql sql) throws SQLException {
    for (long sum :
        sql.list(
            "SELECT catalog FROM definition WHERE catalog_checksum IS NULL",
            row -> Checksums.of(row.getBytes(1)))) {
      sql.update("UPDATE definition SET catalog_checksum = ?", sum);
    }
    List<long[]> blocks = sql.list(NEWEST_WITHOUT, ChecksumsV1::idAndChecksums);
    for (long[] block : blocks) {
      sql.update("INSERT INTO block_checksum VALUES (?, ?, ?)", block[0], block[1], block[2]);
    }
    return !blocks.isEmpty();
  }

  private static long[] idAndChecksums(ResultSet row) throws SQLException {
    long header =
        Checksums.ofHeader(
            row.getLong(1),
            row.getLong(2),
            row.getLong(3),
            row.getLong(4),
            row.getLong(5),
            row.getBytes(6));
    return new long[] {row.getLong(1), header, Checksums.of(row.getBytes(7))};
  }
}
