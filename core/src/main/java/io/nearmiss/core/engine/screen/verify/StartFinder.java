package io.nearmiss.core.engine.screen.verify;

/** Verifies candidates, on the processor or on a device. One thread at a time. */
interface StartFinder extends AutoCloseable {
  /** Adds the start of each hit whose first window holds one of the first {@code count} cells. */
  void findStarts(CellRange tile, long[] cells, int count, StartSet starts);

  @Override
  default void close() {}
}
