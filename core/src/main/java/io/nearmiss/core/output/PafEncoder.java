package io.nearmiss.core.output;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;

/** PAF, with the tags NM, tp and cg. */
final class PafEncoder implements HitEncoder {
  private static final byte[] NM = ByteSink.ascii("NM:i:");
  private static final byte[] PRIMARY = ByteSink.ascii("tp:A:P\tcg:Z:");
  private static final byte[] SECONDARY = ByteSink.ascii("tp:A:S\tcg:Z:");

  private final Sides sides;

  PafEncoder(Sides sides) {
    this.sides = sides;
  }

  @Override
  public byte[] encode(Results results) {
    ByteSink out = ByteSink.scratch();
    for (var ranking = new Ranking(sides.spec(), results); ranking.next(); ) {
      for (int hit = ranking.from(); hit < ranking.to(); hit++) {
        row(out.room(sides.lineBytes(results, hit)), results, ranking, hit);
      }
    }
    return out.take();
  }

  private void row(ByteSink out, Results results, Ranking ranking, int hit) {
    HitBatch hits = results.hits();
    int columns = 0;
    for (int i = hits.cigarStart(hit); i < hits.cigarEnd(hit); i++) {
      columns += Cigar.length(hits.cigars()[i]);
    }
    int matches = hits.matches(hit);
    out.put(sides.queryNames(results), sides.query(results, hit)).put('\t');
    out.number(sides.queryLength(results, hit), '\t');
    out.number(hits.queryStart(hit), '\t').number(hits.queryEnd(hit), '\t');
    out.put(hits.reverse(hit) ? '-' : '+').put('\t');
    out.put(sides.targetNames(results), sides.target(results, hit)).put('\t');
    out.number(sides.targetLength(results, hit), '\t');
    out.number(hits.targetStart(hit), '\t').number(hits.targetEnd(hit), '\t');
    out.number(matches, '\t').number(columns, '\t').number(ranking.quality(hit), '\t');
    out.put(NM).number(columns - matches, '\t');
    out.put(ranking.isSecondary(hit) ? SECONDARY : PRIMARY).cigar(hits, hit).put('\n');
  }
}
