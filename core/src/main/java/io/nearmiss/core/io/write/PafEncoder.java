package io.nearmiss.core.io.write;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;

/** PAF, with the tags NM, tp and cg, AS for gapped hits, and mt and pr for mates. */
final class PafEncoder extends RowEncoder {
  private static final byte[] NM = ByteSink.ascii("NM:i:");
  private static final byte[] AS = ByteSink.ascii("AS:i:");
  private static final byte[] MATE = ByteSink.ascii("mt:i:");
  private static final byte[] PAIR = ByteSink.ascii("pr:i:");
  private static final byte[] PRIMARY = ByteSink.ascii("tp:A:P\tcg:Z:");
  private static final byte[] SECONDARY = ByteSink.ascii("tp:A:S\tcg:Z:");

  PafEncoder(Sides sides) {
    super(sides);
  }

  @Override
  void row(ByteSink out, Results results, int hit) {
    HitBatch hits = results.hits();
    int columns = hits.columns(hit);
    int matches = hits.matches(hit);
    out.put(sides.queryNames(results), sides.query(results, hit)).put('\t');
    out.number(sides.queryLength(results, hit), '\t');
    out.number(hits.queryStart(hit), '\t').number(hits.queryEnd(hit), '\t');
    out.put(hits.reverse(hit) ? '-' : '+').put('\t');
    out.put(sides.targetNames(results), sides.target(results, hit)).put('\t');
    out.number(sides.targetLength(results, hit), '\t');
    out.number(hits.targetStart(hit), '\t').number(hits.targetEnd(hit), '\t');
    out.number(matches, '\t').number(columns, '\t').number(sides.mappingQuality(hits, hit), '\t');
    out.put(NM).number(columns - matches, '\t');
    if (hits.mate(hit) > 0) {
      out.put(MATE).number(hits.mate(hit), '\t').put(PAIR).number(hits.pair(hit), '\t');
    }
    if (sides.hasScores()) {
      out.put(AS).signed(hits.score(hit), '\t');
    }
    out.put(hits.role(hit) == HitBatch.Role.SECONDARY ? SECONDARY : PRIMARY)
        .cigar(hits, hit)
        .put('\n');
  }
}
