package io.nearmiss.core.engine.indexed;

import java.util.Optional;

/** A search that may start on a stored index, and change to a table of its own later. */
public interface IndexedSearch {
  /** The index, until using it has cost as much as a quicker table would have. */
  Optional<WindowIndex> indexInUse();
}
