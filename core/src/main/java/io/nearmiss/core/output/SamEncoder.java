package io.nearmiss.core.output;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.sequence.ByteRows;

/** SAM 1.6. */
final class SamEncoder extends AlignmentEncoder {
  private static final byte[] NO_PLACE = ByteSink.ascii("\t4\t*\t0\t0\t*\t*\t0\t0\t");
  private static final byte[] NO_MATE = ByteSink.ascii("\t*\t0\t0\t");
  private static final byte[] NM = ByteSink.ascii("\tNM:i:");
  private static final byte[] NO_MATE_NO_LETTERS_NM = ByteSink.ascii("\t*\t0\t0\t*\t*\tNM:i:");

  SamEncoder(Sides sides) {
    super(sides);
  }

  @Override
  public byte[] header() {
    return headerText();
  }

  @Override
  public byte[] encode(Results results) {
    return lines(results).take();
  }

  @Override
  void unmapped(ByteSink out, Results results, int record) {
    queryName(out, results.records().names(), record);
    read(out.put(NO_PLACE), results, record, false);
    out.put('\n');
  }

  @Override
  void aligned(ByteSink out, Results results, Ranking ranking, int hit) {
    HitBatch hits = results.hits();
    queryName(out, sides.queryNames(results), sides.query(results, hit));
    out.put('\t').number(flags(hits, ranking, hit), '\t');
    out.put(sides.targetNames(results), sides.target(results, hit)).put('\t');
    out.number(hits.targetStart(hit) + 1, '\t').number(ranking.quality(hit), '\t');
    clip(out, leftClip(results, hit));
    out.cigar(hits, hit);
    clip(out, rightClip(results, hit));
    if (hit == ranking.primary()) {
      read(out.put(NO_MATE), results, ranking.record(), hits.reverse(hit));
      out.put(NM);
    } else {
      out.put(NO_MATE_NO_LETTERS_NM);
    }
    out.number(differences(hits, hit), '\n');
  }

  private static void clip(ByteSink out, int length) {
    if (length > 0) {
      out.number(length, 'S');
    }
  }

  private void read(ByteSink out, Results results, int record, boolean reverse) {
    int length = lettersShown(results, record);
    if (length == 0) {
      out.put('*');
    } else {
      int at = out.extend(length);
      Strands.letters(results.records().letters(), record, reverse, out.bytes(), at);
    }
    out.put('\t');
    ByteRows qualities = results.records().qualities();
    if (length == 0 || qualities.length(record) == 0) {
      out.put('*');
    } else if (reverse) {
      int at = out.extend(length);
      Strands.reversed(qualities, record, out.bytes(), at);
    } else {
      out.put(qualities, record);
    }
  }
}
