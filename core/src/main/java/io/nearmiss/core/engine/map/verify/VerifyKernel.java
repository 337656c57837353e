package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.engine.map.seed.MapKernels;
import io.nearmiss.core.sequence.Reference;

/**
 * Compares DNA queries with the reference along candidate diagonals. Ranges among the candidates
 * are passed over. One thread at a time.
 */
public interface VerifyKernel extends AutoCloseable {
  /** The most edits whose band of 2k + 1 diagonals fits an int. */
  int MAX_EDITS = 15;

  static VerifyKernel onCpu(MapKernels kernels, Reference reference) {
    return kernels == MapKernels.VECTOR
        ? new VectorVerifyKernel(reference)
        : new ScalarVerifyKernel(reference);
  }

  /** Sets each candidate's mismatches, or any number above its k. */
  void countMismatches(MapCandidates candidates, int[] distances);

  /**
   * Fills in the last row of each candidate's banded edit table, whose cell b belongs to the end
   * {@code diagonal + length - k + b}. A row with no cell within k may be given any values above k.
   *
   * @param firstCells the distance in cell 0
   * @param pvs bit b: cell b + 1 is one more than cell b
   * @param mvs bit b: cell b + 1 is one less than cell b
   */
  void fillBands(MapCandidates candidates, int[] firstCells, int[] pvs, int[] mvs);

  @Override
  default void close() {}
}
