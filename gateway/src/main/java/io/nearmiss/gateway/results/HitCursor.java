package io.nearmiss.gateway.results;

import io.nearmiss.gateway.api.Download;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.store.BlockHeader;
import io.nearmiss.gateway.store.HitLog;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Walks forward through the hits with a seq in {@code (after, upTo]}, a block at a time. */
final class HitCursor {
  private final StoredHits stored;
  private final Run run;
  private final HitFilter filter;
  private final long upTo;
  private final Deque<BlockHeader> ahead = new ArrayDeque<>();
  private long position;
  private int lookAhead = 4;

  HitCursor(StoredHits stored, Run run, HitFilter filter, long after, long upTo) {
    this.stored = stored;
    this.run = run;
    this.filter = filter;
    this.upTo = upTo;
    position = after;
  }

  /** The seq up to which every hit has been returned or filtered out. */
  long position() {
    return position;
  }

  /** So many of the hits, read only as they are taken. */
  Stream<Selection> first(long limit) {
    var left = new AtomicLong(limit);
    return Download.<Selection>untilNull(() -> left.get() > 0 ? next() : null)
        .map(selection -> selection.first(left.getAndAdd(-selection.hits().length)));
  }

  /** The next hits, never none; null at the end. */
  @Nullable Selection next() {
    while (position < upTo) {
      if (ahead.isEmpty()) {
        ahead.addAll(run.hits().after(position, lookAhead));
        lookAhead = Math.min(2 * lookAhead, 256);
      }
      BlockHeader header = ahead.poll();
      if (header == null || header.firstSeq() > position + 1) {
        throw HitLog.missing(position + 1);
      }
      long after = position;
      position = Math.min(header.lastSeq(), upTo);
      if (filter.mayPass(header.keys())) {
        Selection selection = stored.select(run, header, filter, after, upTo);
        if (selection.hits().length > 0) {
          return selection;
        }
      }
    }
    return null;
  }
}
