package io.nearmiss.core.engine.locate;

import io.nearmiss.core.align.edit.EditHits;
import io.nearmiss.core.align.edit.MatchRuns;
import io.nearmiss.core.align.pattern.PatternMatcher;
import io.nearmiss.core.engine.locate.filter.StrandedPattern;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.textbook.pattern.Algorithm;

/** Hamming hits: every start within k mismatches that has its PAM, if one is wanted. */
final class MismatchFinder implements Finder {
  private final StrandedPattern probe;
  private final PatternMatcher matcher;
  private final Window window;
  private final EditHits.Sink sink;
  private final MatchRuns runs;
  private final Cigar cigar = new Cigar();

  MismatchFinder(StrandedPattern probe, Algorithm algorithm, Window window, EditHits.Sink sink) {
    this.probe = probe;
    this.window = window;
    this.sink = sink;
    matcher = algorithm.matcher(probe.query());
    runs = new MatchRuns(probe.query().alphabet());
  }

  @Override
  public void find(Target target, int from, int to) {
    window.load(target, from, to - 1L + probe.query().length());
    Ends ends = window.scan(matcher);
    for (int i = 0; i < ends.size(); i++) {
      report(target, ends.position(i), ends.distance(i));
    }
  }

  private void report(Target target, int endInWindow, int distance) {
    int length = probe.query().length();
    int end = window.start + endInWindow;
    if (target.has(probe.before(), end - length - probe.before().length)
        && target.has(probe.after(), end)) {
      byte[] codes = probe.query().codes();
      runs.gapless(codes, 0, window.codes, endInWindow - length, length, distance, cigar.clear());
      sink.hit(end - length, end, distance, cigar);
    }
  }
}
