package io.nearmiss.core.engine.locate;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@code locate} whose targets are circles. Each is searched with some of its end before it and
 * some of its start after it, and the hits that start in the target itself are kept. One that
 * crosses the origin ends past the target's length.
 */
public final class CircularSearch<C> extends Search<CircularSearch.Chunk<C>> {
  /** Room for the valley of distances around a hit, which decides where the hit ends. */
  private static final int CONTEXT = 256;

  /** Candidates among the lengthened letters of a batch. */
  public record Chunk<C>(C candidates, SequenceBatch original) {}

  private final Search<C> linear;
  private final int margin;

  /** The parts of a batch share one copy. The key is the batch's array of offsets, by identity. */
  private final Map<Object, SequenceBatch> lengthened = new WeakHashMap<>();

  /** Takes over a search that was planned without an index of its targets. */
  public CircularSearch(Search<C> linear) {
    super(linear);
    this.linear = linear;
    int longest = IntStream.of(linear.catalog().lengths()).max().orElse(0);
    int gaps = PatternSet.costsOf(spec).maxGaps(spec.maxErrors(0));
    margin = 2 * (longest + gaps) + new Pams(spec).longest() + CONTEXT;
  }

  /** Letters of a record that is taken as a circle, from a position that may lie outside it. */
  public static byte[] around(ByteRows records, int record, int from, int count) {
    byte[] letters = new byte[count];
    copyAround(records, record, from, letters, 0, count);
    return letters;
  }

  private static void copyAround(
      ByteRows records, int record, int from, byte[] into, int offset, int count) {
    int length = records.length(record);
    for (int done = 0, step; done < count; done += step) {
      int at = Math.floorMod((long) from + done, length);
      step = Math.min(count - done, length - at);
      System.arraycopy(records.bytes(), records.start(record) + at, into, offset + done, step);
    }
  }

  @Override
  public int parts(SequenceBatch batch) {
    return linear.parts(lengthened(batch));
  }

  @Override
  public Filter<Chunk<C>> newFilter() {
    Filter<C> filter = linear.newFilter();
    return new Filter<>() {
      private @Nullable SequenceBatch original;

      @Override
      public void open(SequenceBatch batch, int part) {
        original = batch;
        filter.open(lengthened(batch), part);
      }

      @Override
      public @Nullable Chunk<C> next(BooleanSupplier abandoned) {
        C candidates = filter.next(abandoned);
        if (candidates == null) {
          original = null;
          return null;
        }
        return new Chunk<>(candidates, Objects.requireNonNull(original));
      }

      @Override
      public void close() {
        filter.close();
      }
    };
  }

  @Override
  public Verifier<Chunk<C>> newVerifier() {
    // The verifier of locate gives all of a chunk's hits at once, and holds nothing to be closed.
    Verifier<C> verifier = linear.newVerifier();
    return chunk -> own(verifier.verify(chunk.candidates()), chunk.original());
  }

  @Override
  public void close() {
    linear.close();
  }

  private synchronized SequenceBatch lengthened(SequenceBatch batch) {
    return lengthened.computeIfAbsent(batch.letters().offsets(), _ -> lengthen(batch));
  }

  private SequenceBatch lengthen(SequenceBatch batch) {
    int[] offsets = new int[batch.size() + 1];
    for (int record = 0; record < batch.size(); record++) {
      long end =
          offsets[record] + (batch.length(record) == 0 ? 0 : batch.length(record) + 2L * margin);
      if (end > ByteRows.MAX_BYTES) {
        throw new BadInputException(
            "the targets and patterns are too long to search across the origin");
      }
      offsets[record + 1] = (int) end;
    }
    byte[] letters = new byte[offsets[batch.size()]];
    for (int record = 0; record < batch.size(); record++) {
      copyAround(
          batch.letters(),
          record,
          -margin,
          letters,
          offsets[record],
          offsets[record + 1] - offsets[record]);
    }
    return SequenceBatch.bare(batch.names(), new ByteRows(letters, offsets));
  }

  private HitBatch own(HitBatch hits, SequenceBatch batch) {
    var kept = new HitBatch.Builder();
    var cigar = new Cigar();
    for (int hit = 0; hit < hits.size(); hit++) {
      int start = hits.targetStart(hit) - margin;
      int end = hits.targetEnd(hit) - margin;
      int length = batch.length(hits.record(hit));
      if (start >= 0 && start < length && end - start <= length) {
        cigar.clear();
        for (int run = hits.cigarStart(hit); run < hits.cigarEnd(hit); run++) {
          cigar.add(Cigar.operation(hits.cigars()[run]), Cigar.length(hits.cigars()[run]));
        }
        kept.add(
            hits.record(hit),
            hits.sequence(hit),
            hits.reverse(hit),
            hits.queryStart(hit),
            hits.queryEnd(hit),
            start,
            end,
            hits.distance(hit),
            cigar);
      }
    }
    return kept.take();
  }
}
