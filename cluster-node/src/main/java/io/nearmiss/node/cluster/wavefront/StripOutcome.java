package io.nearmiss.node.cluster.wavefront;

import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.core.wavefront.BoundaryCells;
import io.nearmiss.core.wavefront.Recurrence;

/**
 * What a strip returns at the end of its band.
 *
 * @param findings {@code found} of them, packed, counted from the strip's first row and column
 */
record StripOutcome(long busyNanos, long found, BoundaryCells bottom, byte[] findings) {
  static StripOutcome unpack(Unpacker in) {
    return new StripOutcome(in.number(), in.number(), PackedCells.read(in), in.bytes());
  }

  static void packFinding(Packer out, long row, int column, long value) {
    out.signed(row).signed(column).signed(value);
  }

  byte[] pack() {
    var out = new Packer().number(busyNanos).number(found);
    return PackedCells.write(out, bottom).bytes(findings).toBytes();
  }

  void replay(Recurrence.Findings sink) {
    for (var in = new Unpacker(findings); in.hasMore(); ) {
      sink.found(in.signed(), (int) in.signed(), in.signed());
    }
  }
}
