package io.nearmiss.core.locate;

import io.nearmiss.core.edit.EditHits;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.locate.match.Algorithm;
import io.nearmiss.core.locate.match.Matcher;
import io.nearmiss.core.locate.match.Query;
import io.nearmiss.core.search.SearchSpec.Report;
import java.util.Arrays;

/**
 * Edit hits. All rivals for one start end within the gaps that k allows, so a few ends on each side
 * decide them. The exception is a valley whose floor began earlier, which is followed back.
 */
final class EditFinder implements Finder {
  private static final int LOOK_BACK = 256;

  private final Query query;
  private final Algorithm algorithm;
  private final Report report;
  private final Matcher matcher;
  private final Window window;
  private final EditHits.Sink sink;
  private final EditHits hits;

  /** The longest match. A distance is exact once the matcher has read this many letters. */
  private final int span;

  private int from;
  private int to;

  /** The end before the first whose hit could start at {@link #from}. */
  private long firstEnd;

  /** The last end so far of the run of equal distances that includes {@link #firstEnd}. */
  private long floorEnd;

  private int floorDistance;

  EditFinder(Query query, Algorithm algorithm, Report report, Window window, EditHits.Sink sink) {
    this.query = query;
    this.algorithm = algorithm;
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
    firstEnd = (long) from + query.length() - query.maxGaps() - 1;
    floorEnd = -1;
    window.load(target, firstEnd - span, (long) to + span);
    hits.begin(query.codes(), query.length(), query.maxGaps(), window, 0);
    matcher.scan(window.codes, window.length, (end, distance) -> take(target, end, distance));
    if (floorEnd < window.end || window.end == target.length()) {
      settleFloor(target);
    }
    hits.finish();
  }

  private void take(Target target, int endInWindow, int distance) {
    int end = window.start + endInWindow;
    if (end < firstEnd) {
      return;
    }
    if (end == firstEnd || (end == floorEnd + 1 && distance == floorDistance)) {
      floorEnd = end;
      floorDistance = distance;
    } else {
      settleFloor(target);
    }
    hits.end(endInWindow, distance);
  }

  /** Called where the first run ends. Only then is it worth following back, once for each run. */
  private void settleFloor(Target target) {
    if (floorEnd > firstEnd && floorDistance > 0 && report == Report.SITES && rose(target)) {
      hits.shoulder();
    }
    floorEnd = -1;
  }

  /** Whether the last distance before the first run is lower than the run's. */
  private boolean rose(Target target) {
    // The search's own matcher and window are in the middle of a scan.
    Matcher back = algorithm.matcher(query);
    var earlier = new Window(query.alphabet());
    int[] distances = new int[LOOK_BACK + span];
    for (int last = (int) firstEnd - 1; ; last -= distances.length) {
      int first = last - distances.length + 1;
      earlier.load(target, (long) first - span, last);
      Arrays.fill(distances, Integer.MAX_VALUE);
      back.scan(
          earlier.codes,
          earlier.length,
          (end, distance) -> {
            if (earlier.start + end >= first) {
              distances[earlier.start + end - first] = distance;
            }
          });
      for (int i = distances.length - 1; i >= 0; i--) {
        if (distances[i] != floorDistance) {
          return distances[i] < floorDistance;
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
