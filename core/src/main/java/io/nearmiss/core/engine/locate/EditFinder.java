package io.nearmiss.core.engine.locate;

import io.nearmiss.core.align.edit.EditHits;
import io.nearmiss.core.align.pattern.PatternMatcher;
import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.textbook.pattern.Algorithm;

/**
 * Edit hits. All rivals for one start end within the gaps that k allows, so a few ends on each side
 * decide them. The exception is a valley whose floor began earlier, which is followed back.
 */
final class EditFinder implements Finder {
  private static final int LOOK_BACK = 256;
  private static final int NONE = -1;

  private final Query query;
  private final Report report;
  private final PatternMatcher matcher;
  private final Window window;
  private final EditHits.Sink sink;
  private final EditHits hits;

  /** The longest match. A distance is exact once the matcher has read this many letters. */
  private final int span;

  private int from;
  private int to;

  EditFinder(Query query, Algorithm algorithm, Report report, Window window, EditHits.Sink sink) {
    this.query = query;
    this.report = report;
    this.window = window;
    this.sink = sink;
    matcher = algorithm.matcher(query);
    hits = WeightedAligner.editHits(query, report, this::keepIfOwn);
    span = query.length() + query.maxGaps();
  }

  @Override
  public void find(Target target, int from, int to) {
    this.from = from;
    this.to = to;
    // The end before the first whose hit could start in the range.
    long firstEnd = (long) from + query.length() - query.maxGaps() - 1;
    window.load(target, firstEnd - span, (long) to + span);
    Ends ends = window.scan(matcher);
    int first = 0;
    while (first < ends.size() && window.start + ends.position(first) < firstEnd) {
      first++;
    }
    int shoulder = report == Report.SITES ? shoulder(target, ends, first, firstEnd) : NONE;
    hits.begin(query.codes(), query.length(), query.maxGaps(), window, 0);
    for (int i = first; i < ends.size(); i++) {
      hits.end(ends.position(i), ends.distance(i));
      if (i == shoulder) {
        hits.shoulder();
      }
    }
    hits.finish();
  }

  /** The last of the first run of equal distances, if it rose from a lower one before the range. */
  private int shoulder(Target target, Ends ends, int first, long firstEnd) {
    if (first == ends.size() || window.start + ends.position(first) != firstEnd) {
      return NONE;
    }
    int distance = ends.distance(first);
    int last = first;
    while (last + 1 < ends.size()
        && ends.position(last + 1) == ends.position(last) + 1
        && ends.distance(last + 1) == distance) {
      last++;
    }
    // Only the range in which a run ends follows it back, so that a long one is read just twice.
    boolean goesOn =
        window.start + ends.position(last) == window.end && window.end < target.length();
    return last > first && distance > 0 && !goesOn && rose(target, (int) firstEnd, distance)
        ? last
        : NONE;
  }

  /** Whether the run of this distance through this end was entered from below. */
  private boolean rose(Target target, int runEnd, int distance) {
    var earlier = new Window(query.alphabet());
    for (int end = runEnd - 1; ; ) {
      int firstExact = end - LOOK_BACK - span;
      earlier.load(target, (long) firstExact - span, end);
      Ends ends = earlier.scan(matcher);
      for (int i = ends.size() - 1; end >= firstExact; i--, end--) {
        if (i < 0 || earlier.start + ends.position(i) != end) {
          return false;
        }
        if (ends.distance(i) != distance) {
          return ends.distance(i) < distance;
        }
      }
    }
  }

  private void keepIfOwn(long startInWindow, long endInWindow, int distance, Cigar cigar) {
    long start = window.start + startInWindow;
    if (start >= from && start < to) {
      sink.hit(start, window.start + endInWindow, distance, cigar);
    }
  }
}
