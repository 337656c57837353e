package io.nearmiss.core.call;


import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import java.util.ArrayList;
import java.util.List;

/**
 * All that one family's calls in one sample are made of.
 *
 * @param copies how many reads each of these counts as
 */
record FamilyReads(int family, List<Read> reads, int copies) {
  static byte[] pack(List<FamilyReads> families) {
    var out = new Packer(1 << 16);
    for (FamilyReads each : families) {
      out.number(each.family).number(each.copies).number(each.reads.size());
      for (Read read : each.reads) {
        read.fragment.pack(out);
        out.number(Double.doubleToLongBits(read.weight));
        out.number(Double.doubleToLongBits(read.asReads));
        out.number(Double.doubleToLongBits(read.asDepth));
      }
    }
    return out.toBytes();
  }

  static List<FamilyReads> unpack(byte[] packed) {
    List<FamilyReads> families = new ArrayList<>();
    for (var in = new Unpacker(packed); in.hasMore(); ) {
      int family = in.integer();
      int copies = in.integer();
      List<Read> reads = new ArrayList<>();
      for (int left = in.count(); left > 0; left--) {
        reads.add(new Read(Fragment.unpack(in), real(in), real(in), real(in)));
      }
      families.add(new FamilyReads(family, reads, copies));
    }
    return families;
  }

  private static double real(Unpacker in) {
    return Double.longBitsToDouble(in.number());
  }
}
