package io.nearmiss.gateway.watch;

import io.nearmiss.node.ingest.RawSource;
import java.util.List;

/** A file of reads whose turn has come. */
public interface WatchedFile {
  /** Its path under the watched folder, with slashes. */
  String name();

  /** The file, if it is read by itself. */
  RawSource.Watched alone();

  /** The R1 and R2 files that this stands for, or none unless both are there. */
  List<RawSource.Watched> mates();

  /** Whether the watched folder no longer holds a file of this other name. */
  boolean isGone(String other);

  /** Gives up the turn before a long wait, so that other files are read meanwhile. */
  void standAside();
}
