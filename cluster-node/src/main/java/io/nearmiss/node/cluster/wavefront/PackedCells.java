package io.nearmiss.node.cluster.wavefront;

import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.core.wavefront.BoundaryCells;

/**
 * The bytes in which cells travel and are kept. A cell is written as its difference from the one
 * before, which mostly takes a byte a number.
 */
final class PackedCells {
  private PackedCells() {}

  static byte[] pack(BoundaryCells cells) {
    return write(new Packer(2 * cells.length() + 32), cells).toBytes();
  }

  static BoundaryCells unpack(byte[] bytes) {
    return read(new Unpacker(bytes));
  }

  static Packer write(Packer out, BoundaryCells cells) {
    out.signed(cells.length());
    writeDifferences(out, cells.values());
    writeDifferences(out, cells.extras());
    return out;
  }

  static BoundaryCells read(Unpacker in) {
    var cells = BoundaryCells.zeros((int) in.signed());
    readSums(in, cells.values());
    readSums(in, cells.extras());
    return cells;
  }

  private static void writeDifferences(Packer out, long[] values) {
    long before = 0;
    for (long value : values) {
      out.signed(value - before);
      before = value;
    }
  }

  private static void readSums(Unpacker in, long[] values) {
    long sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += in.signed();
      values[i] = sum;
    }
  }
}
