package io.nearmiss.core.backend;

import jdk.incubator.vector.VectorShape;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.launcher.PostDiscoveryFilter;

/** Leaves out a repeat at the processor's own vector width, which the first run has tested. */
public final class OtherWidthsOnly implements PostDiscoveryFilter {
  @Override
  public FilterResult apply(TestDescriptor test) {
    Integer asked = Integer.getInteger("nearmiss.vectorBits");
    return FilterResult.includedIf(
        asked == null || asked != VectorShape.preferredShape().vectorBitSize());
  }
}
