package io.nearmiss.gateway.store;

import io.nearmiss.core.io.cache.PageCache;
import io.nearmiss.gateway.store.sql.Sql;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * A run's large blocks, end to end in a file beside its database. SQLite would write each of them
 * twice, a page at a time. A value is on the disk before the transaction that points to it commits,
 * and whatever follows the last such value is written over.
 *
 * @param maxBytes what the file and the database may take together, or 0 for any size
 */
record LargeValues(Path folder, long maxBytes) {
  /** Below this, the second wait for the disk costs more than it saves. */
  private static final int LEAST_BYTES = 128 << 10;

  /** Feeds read the newest blocks, which stay cached. The older leave in steps of this size. */
  private static final long CACHED_BYTES = 8 << 20;

  private static final String FILE = "blocks.dat";

  /** A value as a row holds it: its bytes, or else its place in the file. */
  record Kept(byte[] data, @Nullable Long start, @Nullable Integer size) {
    /** From the columns {@code data}, {@code large_start} and {@code large_size}. */
    static Kept of(ResultSet row) throws SQLException {
      return new Kept(
          row.getBytes("data"),
          row.getObject("large_start") == null ? null : row.getLong("large_start"),
          Sql.integerOrNull(row, "large_size"));
    }
  }

  /** The size of the database, with what still lies in its log, and of the file. */
  static long storedBytes(Sql sql) throws SQLException {
    return sql.number("PRAGMA page_count") * sql.number("PRAGMA page_size") + end(sql);
  }

  /** For the transaction that stores the result in a row. */
  Kept keep(Sql sql, byte[] value) throws SQLException {
    boolean small = value.length < LEAST_BYTES;
    // SQLite holds its own pages to the limit, but knows nothing of the file.
    if (maxBytes > 0 && (!small || end(sql) > 0) && storedBytes(sql) + value.length > maxBytes) {
      throw StoreException.runFull(null);
    }
    if (small) {
      return new Kept(value, null, null);
    }
    long start = end(sql);
    StoreException.run(() -> write(start, value));
    long end = start + value.length;
    PageCache.release(folder.resolve(FILE), uncached(start), uncached(end));
    sql.update("UPDATE run SET large_bytes = ?", end);
    return new Kept(new byte[0], start, value.length);
  }

  /** Null if the file has lost the value. */
  byte @Nullable [] read(Kept kept) {
    Long start = kept.start();
    Integer size = kept.size();
    if (start == null || size == null) {
      return kept.data();
    }
    try (var file = new RandomAccessFile(folder.resolve(FILE).toFile(), "r")) {
      if (start < 0 || size < 0 || size > file.length() - start) {
        return null;
      }
      byte[] value = new byte[size];
      file.seek(start);
      file.readFully(value);
      return value;
    } catch (IOException e) {
      if (e instanceof FileNotFoundException && Files.notExists(folder.resolve(FILE))) {
        return null;
      }
      throw StoreException.of(e);
    }
  }

  private static long end(Sql sql) throws SQLException {
    return sql.number("SELECT large_bytes FROM run");
  }

  private static long uncached(long fileBytes) {
    return Math.max(0, fileBytes / CACHED_BYTES - 1) * CACHED_BYTES;
  }

  private void write(long start, byte[] value) throws IOException {
    // A channel would keep a native copy of the largest value for each thread.
    try (var file = new RandomAccessFile(folder.resolve(FILE).toFile(), "rw")) {
      boolean isNew = start == 0 || file.length() == 0;
      try {
        file.seek(start);
        file.write(value);
        file.getChannel().force(false);
      } catch (IOException e) {
        // A full disk needs the room to record the failure.
        file.setLength(start);
        throw e;
      }
      if (isNew) {
        DataFolder.force(folder);
      }
    }
  }
}
