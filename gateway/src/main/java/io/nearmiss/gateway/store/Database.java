package io.nearmiss.gateway.store;

import io.nearmiss.gateway.store.sql.Sql;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteOpenMode;

/**
 * A SQLite file in WAL mode, with one connection that writes and one that reads, so that neither
 * waits for the other. Each opens on demand. Thread-safe.
 */
final class Database implements AutoCloseable {
  /** Work on a connection. */
  interface Work<T> {
    T run(Sql sql) throws SQLException;
  }

  /** Of a new file. Larger pages cost fewer system calls for hits, but more for a small commit. */
  private static final int PAGE_BYTES = 8 << 10;

  /** Above the size at which SQLite checkpoints, 1,000 pages, so that the log is written over. */
  private static final int KEPT_WAL_BYTES = 16 << 20;

  private final Path file;
  private final long maxBytes;
  private final Line writer = new Line();
  private final Line reader = new Line();
  private volatile boolean closed;

  /**
   * Opens or creates the file, and brings it to the current version.
   *
   * @param migrations script i takes the schema from version i to version i + 1
   * @param maxBytes the size at which the file counts as full, or 0
   */
  Database(Path file, List<String> migrations, long maxBytes) {
    this.file = file;
    this.maxBytes = maxBytes;
    try {
      migrate(migrations);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Runs the work in one transaction, which is on the disk when this returns. */
  <T> T write(Work<T> work) {
    return write(true, work);
  }

  /**
   * Unless it is {@code synced}, a power cut may take the transaction back, but only together with
   * all that follow it. A crash of the process alone takes none back.
   */
  <T> T write(boolean synced, Work<T> work) {
    return writer.use(
        sql -> {
          sql.syncCommits(synced);
          sql.update("BEGIN IMMEDIATE");
          T result = work.run(sql);
          sql.update("COMMIT");
          return result;
        });
  }

  <T> T read(Work<T> work) {
    return reader.use(work);
  }

  /** Gives back the file handles of connections that have not been used for a while. */
  void rest(Duration idle) {
    reader.rest(idle);
    writer.rest(idle);
  }

  @Override
  public void close() {
    closed = true;
    rest(Duration.ZERO);
  }

  private void migrate(List<String> migrations) {
    int version = writer.use(sql -> (int) sql.number("PRAGMA user_version"));
    if (version > migrations.size()) {
      throw new StoreException(
          "%s has store version %d, and this nearmiss reads up to %d; use a newer nearmiss"
              .formatted(file, version, migrations.size()));
    }
    if (version < migrations.size()) {
      String script = String.join("", migrations.subList(version, migrations.size()));
      write(
          sql -> {
            sql.script(script + "PRAGMA user_version = " + migrations.size());
            return script;
          });
    }
  }

  private Sql connect() throws SQLException {
    var config = new SQLiteConfig();
    // With NORMAL, a power cut could take back a seq that a client has already seen.
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    config.setJournalSizeLimit(KEPT_WAL_BYTES);
    // On macOS, a plain fsync leaves the data in the drive's cache. Elsewhere this does nothing.
    config.enableFullSync(true);
    config.setBusyTimeout(30_000);
    config.setGetGeneratedKeys(false);
    config.setOpenMode(SQLiteOpenMode.OPEN_URI);
    var sql = new Sql(config.createConnection("jdbc:sqlite:" + file.toUri()));
    try {
      // In this order: a file in WAL mode keeps its page size.
      sql.script("PRAGMA page_size = " + PAGE_BYTES + "; PRAGMA journal_mode = WAL");
      if (maxBytes > 0) {
        long pages = Math.clamp(maxBytes / sql.number("PRAGMA page_size"), 1, Integer.MAX_VALUE);
        sql.script("PRAGMA max_page_count = " + pages);
      }
      return sql;
    } catch (SQLException e) {
      sql.close();
      throw e;
    }
  }

  /** A connection that one thread uses at a time. */
  private final class Line {
    private final ReentrantLock lock = new ReentrantLock(true);
    private @Nullable Sql sql;
    private long lastUsed;

    <T> T use(Work<T> work) {
      lock.lock();
      boolean done = false;
      try {
        if (closed) {
          throw new StoreException("the store is closed");
        }
        if (sql == null) {
          sql = connect();
        }
        T result = work.run(sql);
        done = true;
        return result;
      } catch (SQLException e) {
        throw StoreException.of(e);
      } finally {
        lastUsed = System.nanoTime();
        try {
          if (!done) {
            // Rolls back, and drops the statements that the driver finalises after an error.
            disconnect();
          }
        } finally {
          lock.unlock();
        }
      }
    }

    void rest(Duration idle) {
      lock.lock();
      try {
        if (System.nanoTime() - lastUsed >= idle.toNanos()) {
          disconnect();
        }
      } finally {
        lock.unlock();
      }
    }

    private void disconnect() {
      Sql open = sql;
      sql = null;
      if (open != null) {
        try {
          open.close();
        } catch (SQLException e) {
          throw StoreException.of(e);
        }
      }
    }
  }
}
