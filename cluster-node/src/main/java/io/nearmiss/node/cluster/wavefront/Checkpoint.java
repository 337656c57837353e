package io.nearmiss.node.cluster.wavefront;

import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.core.wavefront.BoundaryCells;
import io.nearmiss.core.wavefront.Wavefront;

/** A kept boundary: all that is needed to compute the matrix from this row on. */
public record Checkpoint(long row, BoundaryCells above) {
  public static Checkpoint startOf(Wavefront matrix) {
    return new Checkpoint(0, matrix.top());
  }

  public static Checkpoint unpack(byte[] bytes) {
    var in = new Unpacker(bytes);
    return new Checkpoint(in.signed(), PackedCells.read(in));
  }

  /** These bytes are stored, so their layout must stay. */
  public byte[] pack() {
    return PackedCells.write(new Packer().signed(row), above).toBytes();
  }
}
