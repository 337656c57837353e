package io.nearmiss.core.locate.sieve;

import io.nearmiss.core.search.Backend;

/** The lanes on the processor. */
record LanePlan(LaneLayout layout, Backend backend) implements SievePlan {
  @Override
  public Sieve newSieve() {
    return new LaneSieve(layout, onVectors() ? new VectorLaneKernel() : new ScalarLaneKernel());
  }

  @Override
  public String describe() {
    return onVectors() ? "vector lanes" : "scalar lanes";
  }

  private boolean onVectors() {
    return backend.onCpu() == Backend.VECTOR;
  }
}
