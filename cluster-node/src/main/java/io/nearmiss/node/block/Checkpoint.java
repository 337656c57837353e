package io.nearmiss.node.block;

import io.nearmiss.core.block.Cells;
import io.nearmiss.core.block.Wavefront;

/** A kept boundary: all that is needed to compute the matrix from this row on. */
public record Checkpoint(long row, Cells above) {
  public static Checkpoint startOf(Wavefront matrix) {
    return new Checkpoint(0, matrix.top());
  }

  public static Checkpoint unpack(byte[] bytes) {
    var in = new Packing.Reader(bytes);
    return new Checkpoint(in.number(), in.cells());
  }

  /** These bytes are stored, so their layout must stay. */
  public byte[] pack() {
    return new Packing.Writer().number(row).cells(above).toBytes();
  }
}
