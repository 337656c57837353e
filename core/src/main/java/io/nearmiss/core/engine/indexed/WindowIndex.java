package io.nearmiss.core.engine.indexed;

import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Reference;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** An index, and the way in which one search's windows are looked up in it. Thread-safe. */
public final class WindowIndex {
  /** The rough time to set the bit of one entry. */
  private static final double BIT_NANOS = 3;

  private final SearchSpec spec;
  private final NeighbourhoodIndex index;
  private final WindowPieces pieces;
  private final int threads;
  private final AtomicLong strandLetters = new AtomicLong();

  /** The letters of one strand after which {@link PrefixBits} would have paid for themselves. */
  private final long lettersWorthBits;

  private volatile @Nullable PrefixBits prefixBits;

  WindowIndex(
      SearchSpec spec,
      NeighbourhoodIndex index,
      WindowPieces pieces,
      int threads,
      long lettersWorthBits) {
    this.threads = threads;
    this.lettersWorthBits = lettersWorthBits;
    this.spec = spec;
    this.index = index;
    this.pieces = pieces;
  }

  /** Empty if the window is too short for its k at this index's stride and seed length. */
  public static Optional<WindowIndex> of(SearchSpec spec, NeighbourhoodIndex index, int threads) {
    return WindowPieces.quickest(spec, index)
        .map(
            pieces ->
                new WindowIndex(spec, index, pieces, threads, lettersWorthBits(index, pieces)));
  }

  private static long lettersWorthBits(NeighbourhoodIndex index, WindowPieces pieces) {
    if (!PrefixBits.apply(index, pieces)
        || PrefixBits.count(index, pieces) / Byte.SIZE > Runtime.getRuntime().maxMemory() / 4) {
      return Long.MAX_VALUE;
    }
    double saved = pieces.nanos(index, false) - pieces.nanos(index, true);
    return saved > 0 ? (long) (BIT_NANOS * index.entries() / saved) : Long.MAX_VALUE;
  }

  public Reference reference() {
    return index.reference();
  }

  public PieceLookup newLookup() {
    return new PieceLookup(this, index, pieces);
  }

  public WindowCheck newCheck() {
    return new WindowCheck(spec, index.reference());
  }

  /** The estimated time for each read letter. */
  public double letterNanos() {
    return strands() * pieces.nanos(index, lettersWorthBits < Long.MAX_VALUE);
  }

  /** The read letters that have been looked up so far. */
  public long lettersSearched() {
    return strandLetters.get() / strands();
  }

  public String description() {
    return "pieces of %s bases and a last one of %s, looked up in the index at %s of every %s bases"
        .formatted(pieces.piece(), pieces.last(), index.stride(), pieces.period());
  }

  void countSearched(int letters) {
    if (strandLetters.addAndGet(letters) >= lettersWorthBits && prefixBits == null) {
      buildPrefixBits();
    }
  }

  @Nullable PrefixBits prefixBits() {
    return prefixBits;
  }

  private synchronized void buildPrefixBits() {
    if (prefixBits == null) {
      prefixBits = new PrefixBits(index, pieces, threads);
    }
  }

  private int strands() {
    return spec.bothStrands() ? 2 : 1;
  }
}
