package io.nearmiss.core.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.marker.Release;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Catalog;

/**
 * What SAM and BAM share. A read gives one unmapped line, or its primary line and then secondary
 * ones. Only the first of them holds its letters and qualities, and only for DNA.
 */
abstract class AlignmentEncoder implements HitEncoder {
  static final int UNMAPPED = 0x4;
  private static final int REVERSE = 0x10;
  private static final int SECONDARY = 0x100;
  private static final int MAX_NAME_BYTES = 254;

  final Sides sides;

  AlignmentEncoder(Sides sides) {
    this.sides = sides;
  }

  abstract void unmapped(ByteSink out, Results results, int record);

  abstract void aligned(ByteSink out, Results results, Ranking ranking, int hit);

  final ByteSink lines(Results results) {
    ByteSink out = ByteSink.scratch();
    for (var ranking = new Ranking(sides.spec(), results); ranking.next(); ) {
      record(out, results, ranking);
    }
    return out;
  }

  private void record(ByteSink out, Results results, Ranking ranking) {
    long readBytes = sides.streamsTargets() ? 0 : 2L * lettersShown(results, ranking.record());
    if (ranking.isUnmappedRead()) {
      out.room(readBytes + MAX_NAME_BYTES + Sides.FIXED_LINE_BYTES);
      unmapped(out, results, ranking.record());
    }
    // The primary changes places with the first hit, and the rest keep their order.
    int primary = ranking.primary();
    for (int place = ranking.from(); place < ranking.to(); place++) {
      int hit = place > primary ? place : place == ranking.from() ? primary : place - 1;
      out.room(sides.lineBytes(results, hit) + (hit == primary ? readBytes : 0));
      aligned(out, results, ranking, hit);
    }
  }

  final byte[] headerText() {
    var text = new StringBuilder("@HD\tVN:1.6\tSO:unsorted");
    text.append(sides.streamsTargets() ? "\n" : "\tGO:query\n");
    Catalog targets = sides.targets();
    for (int i = 0; targets != null && i < targets.size(); i++) {
      text.append("@SQ\tSN:").append(targets.name(i));
      text.append("\tLN:").append(targets.length(i)).append('\n');
    }
    text.append("@PG\tID:nearmiss\tPN:nearmiss\tVN:").append(Release.VERSION).append('\n');
    return text.toString().getBytes(UTF_8);
  }

  /** How many letters a line of this record holds. */
  final int lettersShown(Results results, int record) {
    return sides.spec().alphabet() == Alphabet.DNA ? results.records().length(record) : 0;
  }

  final int leftClip(Results results, int hit) {
    return results.hits().reverse(hit) ? afterHit(results, hit) : results.hits().queryStart(hit);
  }

  final int rightClip(Results results, int hit) {
    return results.hits().reverse(hit) ? results.hits().queryStart(hit) : afterHit(results, hit);
  }

  private int afterHit(Results results, int hit) {
    return Math.max(0, sides.queryLength(results, hit) - results.hits().queryEnd(hit));
  }

  /** NM counts letters, whereas a distance under weighted costs does not. */
  final int differences(HitBatch hits, int hit) {
    if (sides.spec().costs() == null) {
      return hits.distance(hit);
    }
    int count = 0;
    for (int i = hits.cigarStart(hit); i < hits.cigarEnd(hit); i++) {
      int run = hits.cigars()[i];
      count += Cigar.operation(run) == Cigar.MATCH ? 0 : Cigar.length(run);
    }
    return count;
  }

  static int flags(HitBatch hits, Ranking ranking, int hit) {
    return (hits.reverse(hit) ? REVERSE : 0) | (ranking.isSecondary(hit) ? SECONDARY : 0);
  }

  static void queryName(ByteSink out, ByteRows names, int row) {
    if (names.length(row) > MAX_NAME_BYTES || names.bytes()[names.start(row)] == '@') {
      throw new BadInputException(
          "SAM and BAM allow no name that starts with '@' or passes %d bytes; choose another format for %.300s"
              .formatted(MAX_NAME_BYTES, names.text(row)));
    }
    out.put(names, row);
  }
}
