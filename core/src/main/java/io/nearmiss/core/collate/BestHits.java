package io.nearmiss.core.collate;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.SearchSpec.Mode;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The {@code --best} rule: of each record's hits, those at its lowest distance or, for windows,
 * those on the sequences whose hits have the most matching letters in all.
 */
final class BestHits implements AutoCloseable {
  private final boolean windows;
  private final int heldBytes;
  private final Queue<HitBatch> added = new ArrayDeque<>();
  private final HitBatch.Builder kept = new HitBatch.Builder();

  /** The first hit of the oldest added chunk that is yet to be seen. */
  private int nextHit;

  private boolean finished;

  /** The open record: its hits that may still be best, and the scores that will decide. */
  private final HitSpool contenders;

  private int record = -1;
  private int lowestDistance;
  private final Map<Integer, Long> matchesBySequence = new HashMap<>();
  private long mostMatches;
  private boolean draining;

  BestHits(Mode mode, int heldBytes) {
    windows = mode == Mode.SCREEN;
    this.heldBytes = heldBytes;
    contenders = new HitSpool(heldBytes);
  }

  void add(HitBatch chunk) {
    if (chunk.size() > 0) {
      added.add(chunk);
    }
  }

  void finish() {
    finished = true;
  }

  /** The next best hits, or null if there are none yet. */
  @Nullable HitBatch poll() {
    while (kept.sizeInBytes() < heldBytes) {
      HitBatch chunk = added.peek();
      if (draining) {
        drain();
      } else if (chunk != null && (record < 0 || chunk.record(nextHit) == record)) {
        weighRun(chunk);
      } else if (record >= 0 && (chunk != null || finished)) {
        draining = true;
      } else {
        break;
      }
    }
    return kept.size() > 0 ? kept.take() : null;
  }

  @Override
  public void close() {
    contenders.clear();
  }

  /** Takes in the chunk's next hits, as far as they are of one record. */
  private void weighRun(HitBatch chunk) {
    if (record < 0) {
      record = chunk.record(nextHit);
      lowestDistance = Integer.MAX_VALUE;
      mostMatches = 0;
      matchesBySequence.clear();
    }
    for (; nextHit < chunk.size() && chunk.record(nextHit) == record; nextHit++) {
      if (windows) {
        long matches = chunk.matches(nextHit);
        mostMatches =
            Math.max(
                mostMatches, matchesBySequence.merge(chunk.sequence(nextHit), matches, Long::sum));
      } else if (chunk.distance(nextHit) < lowestDistance) {
        lowestDistance = chunk.distance(nextHit);
        contenders.clear();
      }
      if (windows || chunk.distance(nextHit) == lowestDistance) {
        contenders.add(chunk, nextHit);
      }
    }
    if (nextHit == chunk.size()) {
      added.remove();
      nextHit = 0;
    }
  }

  private void drain() {
    HitBatch hits = contenders.remove();
    for (int hit = 0; hit < hits.size(); hit++) {
      if (!windows || matchesBySequence.getOrDefault(hits.sequence(hit), 0L) == mostMatches) {
        kept.addAll(hits, hit, hit + 1);
      }
    }
    if (contenders.isEmpty()) {
      contenders.clear();
      draining = false;
      record = -1;
    }
  }
}
