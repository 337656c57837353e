package io.nearmiss.core.io.read;

/** A text format, fed one line at a time. Lines are never blank and have no terminator. */
interface LineFormat {
  void line(byte[] line, int from, int to);

  /** Offers the start of a very long line, and says whether it was consumed. */
  default boolean startOfLine(byte[] line, int from, int to) {
    return false;
  }

  /**
   * The fast path within a line whose start was consumed, but for one byte. It returns {@code
   * from}, or else consumes that byte and more, and returns the place after the one that now stays.
   */
  default int moreOfLine(byte[] staying, byte[] bytes, int from, int to) {
    return from;
  }

  /**
   * The fast path: at the start of a line, consumes whole records of the usual shape, and returns
   * where it stopped. Whatever it leaves, faults included, goes through {@link #line}.
   */
  default int wholeRecords(byte[] bytes, int from, int to) {
    return from;
  }

  /** Takes a line that the end of the input cut short of its terminator. */
  default void lastLine(byte[] line, int from, int to) {
    line(line, from, to);
  }

  void finish();
}
