package io.nearmiss.gateway.store;

import java.io.IOException;
import java.sql.SQLException;
import org.apache.commons.io.function.IORunnable;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** The data folder could not be read or written. What was committed before is unharmed. */
public final class StoreException extends RuntimeException {
  private static final String FULL = "the server's disk is full";

  private final boolean diskFull;

  StoreException(String message) {
    this(message, false, null);
  }

  private StoreException(String message, boolean diskFull, @Nullable Throwable cause) {
    super(message, cause);
    this.diskFull = diskFull;
  }

  static StoreException full(String why, @Nullable Throwable cause) {
    return new StoreException(FULL + " (" + why + "); free some space and try again", true, cause);
  }

  static StoreException runFull(@Nullable Throwable cause) {
    return full("or the run has reached its size limit", cause);
  }

  static StoreException of(SQLException cause) {
    // A database cannot even be opened without room for its WAL index.
    if (cause instanceof SQLiteException failure
        && failure.getResultCode() == SQLiteErrorCode.SQLITE_IOERR_SHMSIZE) {
      return full("no space is left", cause);
    }
    return (cause.getErrorCode() & 0xff) == SQLiteErrorCode.SQLITE_FULL.code
        ? runFull(cause)
        : new StoreException("the store failed: " + cause.getMessage(), false, cause);
  }

  public static StoreException of(IOException cause) {
    // Java has no exception class for ENOSPC or EDQUOT.
    String text = String.valueOf(cause.getMessage());
    return text.contains("No space left") || text.contains("quota exceeded")
        ? full("no space is left", cause)
        : new StoreException("the data folder failed: " + cause, false, cause);
  }

  /** Runs work on the data folder, whose faults become this exception. */
  public static <T> T get(IOSupplier<T> work) {
    try {
      return work.get();
    } catch (IOException e) {
      throw of(e);
    }
  }

  public static void run(IORunnable work) {
    try {
      work.run();
    } catch (IOException e) {
      throw of(e);
    }
  }

  public boolean diskFull() {
    return diskFull;
  }
}
