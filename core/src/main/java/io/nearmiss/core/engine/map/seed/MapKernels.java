package io.nearmiss.core.engine.map.seed;

import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.sequence.Reference;

/** Makes the processor's kernels, on vectors or in plain Java. */
public enum MapKernels {
  SCALAR,
  VECTOR;

  EntryRanges ranges(NeighbourhoodIndex index, int capacity) {
    return this == VECTOR && VectorNeighbourhoodKernel.comparesLongs()
        ? new VectorEntryRanges(index, capacity)
        : new EntryRanges(index, capacity);
  }

  public NeighbourhoodKernel neighbourhoods(NeighbourhoodIndex index) {
    return this == VECTOR
        ? new VectorNeighbourhoodKernel(index)
        : new ScalarNeighbourhoodKernel(index);
  }

  public BlockFilter blocks(Reference reference, boolean edits, int crowd) {
    return this == VECTOR
        ? new VectorBlockFilter(reference, edits, crowd)
        : new BlockFilter(reference, edits, crowd);
  }
}
