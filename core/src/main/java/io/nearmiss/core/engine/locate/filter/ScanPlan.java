package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.textbook.pattern.Algorithm;
import java.util.List;

/** No shortcut: a matcher reads every letter for every probe. It serves any query. */
record ScanPlan(List<StrandedPattern> probes, Algorithm algorithm) implements FilterPlan {
  @Override
  public String describe() {
    return "a scan of every letter";
  }

  @Override
  public PatternFilter newFilter() {
    int reach =
        probes.stream().mapToInt(p -> p.query().length() + p.query().maxGaps()).max().orElse(0);
    return (batch, hints) -> scan(batch, hints, reach);
  }

  private void scan(SequenceBatch batch, Hints hints, int reach) {
    int from = hints.from();
    byte[] text = new byte[(int) Math.min((long) hints.to() + reach, batch.totalLetters()) - from];
    probes
        .getFirst()
        .query()
        .alphabet()
        .encode(batch.letters().bytes(), from, from + text.length, text);
    for (StrandedPattern probe : probes) {
      Query query = probe.query();
      algorithm
          .matcher(query)
          .scan(
              text,
              Math.min(text.length, hints.to() - from + query.length() + query.maxGaps()),
              (end, _) -> hints.add(probe.id(), from + end - query.length()));
    }
  }
}
