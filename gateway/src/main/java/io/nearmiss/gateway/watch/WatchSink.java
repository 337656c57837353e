package io.nearmiss.gateway.watch;

import java.io.IOException;
import java.io.InputStream;

/**
 * Where a {@link FolderWatcher} delivers files. A name is a file's path under the watched folder,
 * with slashes. Calls for different names come from several threads at once, those for one name in
 * turn.
 */
public interface WatchSink {
  /** Whether any of this file may be stored, also from before a restart. */
  boolean isBegun(String name);

  /** Whether {@link #markRead} last recorded this size, also before a restart. */
  boolean isRead(String name, long size);

  /**
   * Stores a file's records, skipping those stored already, and returns when that is done. A name
   * comes again, from its first byte, when its file has grown. The stream blocks while the file is
   * being written. Faults are thrown, not recorded: the watcher says what they mean.
   */
  void read(String name, InputStream bytes) throws IOException;

  /** The first {@code size} bytes hold whole records, and all of them are stored. */
  void markRead(String name, long size);

  /** The file ends in the middle of something, and is read again when it changes. */
  void waiting(String name, String why);

  /** The file is broken or out of reach. It is tried again if it changes. */
  void failed(String name, String why);

  /** No more files will come, and each one has been read or has failed. The last call. */
  void ended();
}
