package io.nearmiss.core.engine.locate;

import io.nearmiss.core.align.edit.EditHits;
import io.nearmiss.core.align.pattern.PatternMatcher;
import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.engine.locate.filter.StrandedPattern;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.textbook.pattern.Algorithm;

/**
 * Edit hits with a PAM: one for each PAM that a match within k touches. Matchers fix where a match
 * ends, so for a PAM before the match, pattern and text are both read backwards.
 */
final class PamFinder implements Finder {
  private final StrandedPattern probe;
  private final boolean mirrored;
  private final Query query;
  private final PatternMatcher matcher;
  private final Window window;
  private final EditHits.Sink sink;
  private final EditHits hits;
  private final Cigar turned = new Cigar();

  private int from;
  private int to;

  PamFinder(StrandedPattern probe, Algorithm algorithm, Window window, EditHits.Sink sink) {
    this.probe = probe;
    this.window = window;
    this.sink = sink;
    mirrored = probe.before().length > 0;
    query = mirrored ? probe.query().mirrored() : probe.query();
    matcher = algorithm.matcher(query);
    hits = WeightedAligner.editHits(query, Report.ENDS, this::keepIfOwn);
  }

  @Override
  public void find(Target target, int from, int to) {
    this.from = from;
    this.to = to;
    long gaps = query.maxGaps();
    window.load(target, mirrored ? from : from - 2 * gaps, to - 1 + gaps + query.length());
    if (mirrored) {
      window.reverse();
    }
    hits.begin(query.codes(), query.length(), query.maxGaps(), window, 0);
    Ends ends = window.scan(matcher);
    for (int i = 0; i < ends.size(); i++) {
      int end = ends.position(i);
      if (mirrored ? anchorsStart(target, end) : anchorsEnd(target, end)) {
        hits.end(end, ends.distance(i));
      }
    }
    hits.finish();
  }

  /** Both tests leave out the window's first ends, whose distances lack context. */
  private boolean anchorsStart(Target target, int endInWindow) {
    int start = window.end - endInWindow;
    return start < to && target.has(probe.before(), start - probe.before().length);
  }

  private boolean anchorsEnd(Target target, int endInWindow) {
    int end = window.start + endInWindow;
    return end - query.length() + query.maxGaps() >= from && target.has(probe.after(), end);
  }

  private void keepIfOwn(long first, long last, int distance, Cigar cigar) {
    if (mirrored) {
      turned.clear();
      for (int i = cigar.size() - 1; i >= 0; i--) {
        turned.add(Cigar.operation(cigar.runs()[i]), Cigar.length(cigar.runs()[i]));
      }
      sink.hit(window.end - last, window.end - first, distance, turned);
    } else if (window.start + first >= from && window.start + first < to) {
      sink.hit(window.start + first, window.start + last, distance, cigar);
    }
  }
}
