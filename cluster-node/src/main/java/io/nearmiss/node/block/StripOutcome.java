package io.nearmiss.node.block;

import io.nearmiss.core.block.Cells;

/**
 * What a strip returns at the end of its band.
 *
 * @param findings {@code found} of them, packed, counted from the strip's first row and column
 */
record StripOutcome(long busyNanos, long found, Cells bottom, byte[] findings) {
  static StripOutcome unpack(Packing.Reader in) {
    return new StripOutcome(in.number(), in.number(), in.cells(), in.bytes());
  }

  byte[] pack() {
    return new Packing.Writer()
        .number(busyNanos)
        .number(found)
        .cells(bottom)
        .bytes(findings)
        .toBytes();
  }
}
