package io.nearmiss.core.locate.sieve;

import io.nearmiss.core.locate.match.Algorithm;
import io.nearmiss.core.locate.match.Query;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.List;

/** No shortcut: a matcher reads every letter for every probe. It serves any query. */
record ScanPlan(List<Probe> probes, Algorithm algorithm) implements SievePlan {
  @Override
  public String describe() {
    return "a scan of every letter";
  }

  @Override
  public Sieve newSieve() {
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
    for (Probe probe : probes) {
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
