package io.nearmiss.gateway.job;

import io.nearmiss.core.align.AlignWavefront;
import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.node.pipeline.StoredReference;
import java.io.IOException;

/** The work of an alignment job: one pair's best score, from the diagonal-block actors. */
final class AlignmentScore {
  private AlignmentScore() {}

  static JobRecord.Answer run(Job<AlignmentSettings> job) throws IOException, InterruptedException {
    var table = new AlignWavefront(job.settings().spec(), letters(job.query), letters(job.target));
    var kept = new KeptBoundary(job, table);
    Score best = table.score(kept.run(), kept::replay);
    return new JobRecord.Answer(
        null, null, null, null, best.value(), best.queryEnd(), best.targetEnd());
  }

  private static byte[] letters(StoredReference reference) {
    try (ReferenceSource source = reference.open()) {
      return source.records().letters().bytes();
    }
  }
}
