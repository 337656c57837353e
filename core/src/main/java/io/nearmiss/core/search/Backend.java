package io.nearmiss.core.search;

/** Where kernels run. It changes the time that a search takes, never its hits. */
public enum Backend {
  /** A GPU if there is one, otherwise vectors, otherwise scalar code. */
  AUTO,
  SCALAR,
  VECTOR,
  OPENCL;

  /** Whether the JVM was started with the Vector API. No vector class may load without it. */
  public static boolean vectorsAvailable() {
    return ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
  }

  /** The back end for work that this one leaves to the processor. */
  public Backend onCpu() {
    return this != SCALAR && vectorsAvailable() ? VECTOR : SCALAR;
  }
}
