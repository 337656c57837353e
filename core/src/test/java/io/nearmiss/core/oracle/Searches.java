package io.nearmiss.core.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Stages;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.List;

/** Runs a search on the calling thread and checks what comes out. */
public final class Searches {
  private Searches() {}

  public static HitBatch run(Search<?> search, SequenceBatch batch) {
    var all = new HitBatch.Builder();
    try (var stages = new Stages<>(search)) {
      stages.run(batch, hits -> all.addAll(hits, 0, hits.size()));
    }
    return all.take();
  }

  public static List<Row> rows(HitBatch hits) {
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < hits.size(); i++) {
      rows.add(
          new Row(
              hits.record(i),
              hits.sequence(i),
              hits.reverse(i),
              hits.queryStart(i),
              hits.queryEnd(i),
              hits.targetStart(i),
              hits.targetEnd(i),
              hits.distance(i)));
    }
    return rows;
  }

  /** Asserts that each CIGAR spans its hit, tells matches truly and costs the hit's distance. */
  public static void assertCigarsReplay(
      SearchSpec spec, SequenceBatch reference, SequenceBatch records, HitBatch hits) {
    for (int hit = 0; hit < hits.size(); hit++) {
      int record = hits.record(hit);
      int sequence = hits.sequence(hit);
      byte[] query = Oracle.query(spec, reference, records, record, sequence, hits.reverse(hit));
      byte[] target = Oracle.target(spec, reference, records, record, sequence);
      int first = hits.reverse(hit) ? query.length - hits.queryEnd(hit) : hits.queryStart(hit);
      int i = first;
      int j = hits.targetStart(hit);
      int cost = 0;
      boolean truthful = true;
      for (int run = hits.cigarStart(hit); run < hits.cigarEnd(hit); run++) {
        int operation = Cigar.operation(hits.cigars()[run]);
        for (int n = Cigar.length(hits.cigars()[run]); n > 0; n--) {
          if (operation == Cigar.MATCH || operation == Cigar.MISMATCH) {
            truthful &= spec.alphabet().matches(query[i], target[j]) == (operation == Cigar.MATCH);
          }
          i += operation == Cigar.DELETION ? 0 : 1;
          j += operation == Cigar.INSERTION ? 0 : 1;
          cost += operation == Cigar.MATCH ? 0 : 1;
        }
      }
      int span = hits.queryEnd(hit) - hits.queryStart(hit);
      assertThat(List.of(truthful, i - first, j, cost))
          .as("CIGAR of hit %d", hit)
          .isEqualTo(List.of(true, span, hits.targetEnd(hit), hits.distance(hit)));
    }
  }
}
