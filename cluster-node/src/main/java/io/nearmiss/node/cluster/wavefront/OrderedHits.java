package io.nearmiss.node.cluster.wavefront;

import io.nearmiss.core.engine.screen.verify.WindowHits;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.wavefront.WindowWavefront.Runs;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Turns the runs of a wavefront, which come in no order, into the hits of the window search in its
 * order. However many there are, memory holds the runs of one stretch of the query at a time: they
 * are replayed once to be counted, and once more for each stretch.
 */
public final class OrderedHits {
  private static final int HELD_RUNS = 1 << 21;
  private static final int BINS = 1 << 16;
  private static final int CHUNK_BYTES = 1 << 20;

  /** The first window of a hit, and how many further hits follow it on its diagonal. */
  private record Start(
      int record, int queryStart, boolean reverse, int sequence, int pairedLetter, int more) {
    Start next() {
      int paired = pairedLetter + (reverse ? -1 : 1);
      return new Start(record, queryStart + 1, reverse, sequence, paired, more - 1);
    }
  }

  private static final Comparator<Start> ORDER =
      Comparator.comparingInt(Start::record)
          .thenComparingInt(Start::queryStart)
          .thenComparingInt(start -> start.reverse() ? 1 : 0)
          .thenComparingInt(Start::sequence)
          .thenComparingInt(Start::pairedLetter);

  private final SearchSpec spec;
  private final SequenceBatch queries;
  private final WindowHits completer;
  private final Consumer<HitBatch> sink;
  private final HitBatch.Builder chunk = new HitBatch.Builder();
  private final PriorityQueue<Start> underWay = new PriorityQueue<>(ORDER);

  /** Hits go to the sink in chunks of about a megabyte. */
  public OrderedHits(
      SearchSpec spec, SequenceBatch queries, Reference target, Consumer<HitBatch> sink) {
    this.spec = spec;
    this.queries = queries;
    this.sink = sink;
    completer = new WindowHits(spec, target);
  }

  /** {@code replay} must give the same runs each time that it is called. */
  public void emit(Consumer<Runs> replay) {
    emit(replay, HELD_RUNS);
  }

  void emit(Consumer<Runs> replay, int heldRuns) {
    long[] counts = new long[BINS];
    replay.accept((record, _, _, queryStart, _, _) -> counts[bin(record, queryStart)]++);
    for (int from = 0, to; from < BINS; from = to) {
      long held = counts[from];
      for (to = from + 1; to < BINS && held + counts[to] <= heldRuns; to++) {
        held += counts[to];
      }
      for (Start start : held == 0 ? List.<Start>of() : collect(replay, from, to)) {
        while (!underWay.isEmpty() && ORDER.compare(underWay.peek(), start) < 0) {
          add(underWay.remove());
        }
        add(start);
      }
    }
    while (!underWay.isEmpty()) {
      add(underWay.remove());
    }
    sink.accept(chunk.take());
  }

  private List<Start> collect(Consumer<Runs> replay, int fromBin, int toBin) {
    boolean eachWindow = spec.report() == SearchSpec.Report.ENDS;
    List<Start> starts = new ArrayList<>();
    replay.accept(
        (record, sequence, reverse, queryStart, targetStart, windows) -> {
          int bin = bin(record, queryStart);
          if (bin >= fromBin && bin < toBin) {
            int paired = reverse ? targetStart + windows + spec.window() - 2 : targetStart;
            int more = eachWindow ? windows - 1 : 0;
            starts.add(new Start(record, queryStart, reverse, sequence, paired, more));
          }
        });
    starts.sort(ORDER);
    return starts;
  }

  private void add(Start start) {
    completer.add(
        queries,
        start.record(),
        start.queryStart(),
        start.reverse(),
        start.sequence(),
        start.pairedLetter(),
        chunk);
    if (start.more() > 0) {
      underWay.add(start.next());
    }
    if (chunk.sizeInBytes() >= CHUNK_BYTES) {
      sink.accept(chunk.take());
    }
  }

  private int bin(int record, int queryStart) {
    return (int)
        ((long) (queries.letters().start(record) + queryStart) * BINS / queries.totalLetters());
  }
}
