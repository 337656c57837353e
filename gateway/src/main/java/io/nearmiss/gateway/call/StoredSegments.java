package io.nearmiss.gateway.call;

import io.nearmiss.core.call.Caller;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.gateway.store.BlockHeader;
import io.nearmiss.gateway.store.HitLog;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/** A {@link Caller} that is fed from a run's stored hits. Not thread-safe. */
final class StoredSegments {
  private static final int HEADERS_AT_ONCE = 256;

  private final SharedPanel shared;
  private final Caller caller;
  private final HitLog log;
  private final SentSegments sent;
  private long seq;

  StoredSegments(SharedPanel shared, Caller caller, HitLog log, SentSegments sent) {
    this.sent = sent;
    this.shared = shared;
    this.caller = caller;
    this.log = log;
  }

  SharedPanel shared() {
    return shared;
  }

  Caller caller() {
    return caller;
  }

  /**
   * Takes in the blocks up to the one that ends with a hit.
   *
   * @param betweenBlocks may throw, to call it off
   * @return the samples that have evidence after the hit {@code called}
   */
  SortedSet<String> readUpTo(long last, long called, Runnable betweenBlocks) {
    SortedSet<String> changed = new TreeSet<>();
    while (seq < last) {
      List<BlockHeader> headers = log.after(seq, HEADERS_AT_ONCE);
      if (headers.isEmpty()) {
        throw new DamagedDataException("the hits after " + seq + " are missing from the store");
      }
      for (int next = 0; next < headers.size() && seq < last; next++) {
        betweenBlocks.run();
        BlockHeader header = headers.get(next);
        Set<String> samples = add(header);
        seq = header.lastSeq();
        if (seq > called) {
          changed.addAll(samples);
        }
      }
    }
    return changed;
  }

  private Set<String> add(BlockHeader header) {
    Set<String> samples = new HashSet<>();
    BiConsumer<String, Segment> add =
        (sample, segment) -> {
          caller.add(sample, segment);
          samples.add(sample);
        };
    if (!sent.take(header.id(), add)) {
      shared.forEachSegment(log.block(header), add);
    }
    return samples;
  }
}
