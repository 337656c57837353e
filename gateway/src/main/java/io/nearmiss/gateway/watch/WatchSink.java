package io.nearmiss.gateway.watch;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * Where a {@link FolderWatcher} delivers files. A name is a file's path under the watched folder,
 * with slashes. Calls for different names come from several threads at once, those for one name in
 * turn.
 */
public interface WatchSink {
  /** Whether the R1 and R2 files of a sample are to come as one. */
  default boolean takesPairs() {
    return false;
  }

  /**
   * Sees all files of a scan before any of them is read, and returns those to read. It puts each of
   * the others into {@code skipped}, with the reason.
   */
  default List<FoundFile> admit(List<FoundFile> files, Map<String, String> skipped) {
    return files;
  }

  /** Whether any of this file may be stored, also from before a restart. */
  boolean isBegun(String name);

  /** Whether {@link #markRead} last recorded this stamp, also before a restart. */
  boolean isRead(String name, String stamp);

  /**
   * Stores a file's records, skipping those stored already, and returns when that is done. A name
   * comes again, from its first byte, when its file has changed. Faults are thrown, not recorded:
   * the watcher says what they mean.
   */
  void read(WatchedFile file) throws IOException;

  /** All that the file held when it had this stamp is stored. */
  void markRead(String name, String stamp);

  /** These files and folders may hold reads and are not read, each for its reason. */
  void skipped(Map<String, String> reasons);

  /** A folder that had {@link #failed} can be listed again. */
  void backInReach(String folder);

  /** The file ends in the middle of something, and is read again when it changes. */
  void waiting(String name, String why);

  /** The file is broken or out of reach. It is tried again if it changes. */
  void failed(String name, String why);

  /** No more files will come, and each one has been read or has failed. The last call. */
  void ended();

  /** How many files it has use for at once, if that is more than a few. */
  default int filesAtOnce() {
    return 0;
  }
}
