package io.nearmiss.core.call.evidence;

import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * All that one family's calls in one sample are made of.
 *
 * @param corrections where segments were dropped: the odds of a difference among all segments, over
 *     its odds among the kept ones
 */
public record FamilyEvidence(
    int family, boolean assembly, List<Kept> segments, Map<Tally.Site, Double> corrections) {

  /**
   * A segment that was kept.
   *
   * @param weight how many segments it stands for, as evidence
   * @param reads the same, with copies of a read, so that the sum is the true count
   */
  public record Kept(Segment segment, double weight, double reads) {}

  public static byte[] pack(List<FamilyEvidence> families) {
    var out = new Packer(1 << 16);
    for (FamilyEvidence each : families) {
      out.number(each.family).number(each.assembly ? 1 : 0).number(each.segments.size());
      for (Kept kept : each.segments) {
        kept.segment.pack(out);
        out.number(Double.doubleToLongBits(kept.weight))
            .number(Double.doubleToLongBits(kept.reads));
      }
      out.number(each.corrections.size());
      each.corrections.forEach(
          (site, factor) ->
              out.number(site.target())
                  .number(site.position())
                  .number(site.kind())
                  .number(Double.doubleToLongBits(factor)));
    }
    return out.toBytes();
  }

  public static List<FamilyEvidence> unpack(byte[] packed) {
    List<FamilyEvidence> families = new ArrayList<>();
    for (var in = new Unpacker(packed); in.hasMore(); ) {
      var each =
          new FamilyEvidence(in.integer(), in.integer() != 0, new ArrayList<>(), new HashMap<>());
      for (int left = in.count(); left > 0; left--) {
        each.segments.add(new Kept(Segment.unpack(in), real(in), real(in)));
      }
      for (int left = in.count(); left > 0; left--) {
        each.corrections.put(new Tally.Site(in.integer(), in.integer(), in.integer()), real(in));
      }
      families.add(each);
    }
    return families;
  }

  private static double real(Unpacker in) {
    return Double.longBitsToDouble(in.number());
  }
}
