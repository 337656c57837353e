package io.nearmiss.core.align.extend;

import io.nearmiss.core.backend.Backend;

/**
 * Fills a {@link ScoreBand} to its end or its drop. All give the same cells. One thread at a time.
 */
public interface BandKernel {
  void fill(ScoreBand band);

  /** The kernel for the work that a back end leaves to the processor. */
  static BandKernel onProcessor(Backend backend) {
    return backend.usesVectors() ? VectorBandKernel.create() : new ScalarBandKernel();
  }
}
