package io.nearmiss.core.engine.indexed;

import io.nearmiss.core.index.Gather;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.sequence.Reference;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Looks a strand's pieces up in the index. Where a piece is shorter than the index's seed, each
 * seed with one error after the piece is looked up too. Every step runs over a block of seeds, so
 * that their cache misses overlap. One thread at a time.
 */
public final class PieceLookup {
  /** Takes candidates: a letter of the strand, and the reference position that it matches. */
  @FunctionalInterface
  public interface Sink {
    /** Returns whether the search should go on. */
    boolean accept(int start, long position);
  }

  /** A seed with very many entries, which are yet to be tested. */
  private record Repeat(int start, long word, long from, long to) {}

  private static final int SEEDS_AT_ONCE = 1024;
  private static final int CANDIDATES_AT_ONCE = 32;

  /** Longer buckets are bisected before they are read. */
  private static final int LONG_BUCKET = 48;

  private static final int ENTRIES_A_LINE = 8;

  private final WindowIndex shared;
  private final NeighbourhoodIndex index;
  private final WindowPieces pieces;
  private final PieceTest test;
  private final int seedLength;

  /** By seed: the seed itself, and later its bucket's two bounds. */
  private final long[] bounds;

  /** The letters that should follow the seed. */
  private final long[] words;

  /** Where the seed starts on the strand, complemented if it holds an error. */
  private final int[] starts;

  private final long[] bits;
  private final long[] touched;
  private int seeds;

  private final long[] candidates = new long[CANDIDATES_AT_ONCE];
  private final int[] candidateStarts = new int[CANDIDATES_AT_ONCE];
  private int waiting;
  private long found;

  private final List<Repeat> repeats = new ArrayList<>();
  private int mostPutOff;

  PieceLookup(WindowIndex shared, NeighbourhoodIndex index, WindowPieces pieces) {
    this.shared = shared;
    this.index = index;
    this.pieces = pieces;
    seedLength = index.seedLength();
    test = new PieceTest(pieces, seedLength);
    bounds = new long[SEEDS_AT_ONCE + pieces.seeds(seedLength)];
    words = new long[bounds.length];
    starts = new int[bounds.length];
    bits = new long[bounds.length];
    touched = new long[3 * bounds.length];
  }

  /**
   * Gives the candidates at a strand's letters {@code [from, to)}, some more than once. Over the
   * whole strand, every alignment of a window within k errors passes through one.
   *
   * @return false if the sink stopped the search
   */
  public boolean search(PackedStrand strand, int from, int to, Sink sink) {
    seeds = 0;
    waiting = 0;
    int end = Math.min(to, strand.length() - pieces.last() + 1);
    shared.countSearched(Math.max(0, end - from));
    for (int first = from - from % pieces.period(); first < end; first += pieces.period()) {
      int last = Math.min(end, first + index.stride());
      for (int start = Math.max(from, first); start < last; start++) {
        if (Long.numberOfTrailingZeros(strand.unknown(start)) >= pieces.piece()
            && !(listSeeds(strand, start, sink) && (seeds < SEEDS_AT_ONCE || lookUp(sink)))) {
          return false;
        }
      }
    }
    return lookUp(sink);
  }

  /**
   * Makes {@link #search} leave up to so many seeds in repeats for {@link #searchRepeats}, and
   * forgets those left so far. A read's first window is found much sooner outside its repeats.
   */
  void putOffRepeats(int most) {
    mostPutOff = most;
    repeats.clear();
  }

  /** Gives the candidates of the seeds that were put off, the rarest first. */
  boolean searchRepeats(Sink sink) {
    repeats.sort(Comparator.comparingLong(repeat -> repeat.to - repeat.from));
    for (Repeat repeat : repeats) {
      if (!testEntries(repeat.start, repeat.word, repeat.from, repeat.to, sink)) {
        return false;
      }
    }
    return deliver(sink);
  }

  /** The candidates since the last call. */
  public long takeCount() {
    long count = found;
    found = 0;
    return count;
  }

  private boolean listSeeds(PackedStrand strand, int start, Sink sink) {
    long seed = strand.word(start) >>> Long.SIZE - 2 * seedLength;
    long word = strand.word(start + seedLength);
    int end = Math.min(seedLength, pieces.last());
    listSubstitutions(seed, word, end, ~start);
    if (pieces.gapped()) {
      listDeletions(seed, word, end, ~start);
      listInsertions(seed, word, strand.word(start + seedLength + 1), end, ~start);
    }
    if (end < seedLength) {
      return offerBuckets(seed, 2 * (seedLength - end), start, sink);
    }
    add(seed, word, start);
    return true;
  }

  private void listSubstitutions(long seed, long word, int end, int start) {
    for (int letter = pieces.piece(); letter < end; letter++) {
      int shift = 2 * (seedLength - 1 - letter);
      for (long change = 1; change <= 3; change++) {
        add(seed ^ change << shift, word, start);
      }
    }
  }

  /** A gap that leaves its own letter matching is the same as one further on, and is left out. */
  private void listDeletions(long seed, long word, int end, int start) {
    long earlierWord = seed << Long.SIZE - 2 | word >>> 2;
    for (int letter = pieces.piece(); letter < end; letter++) {
      int shift = 2 * (seedLength - 1 - letter);
      long after = (1L << shift) - 1;
      long deleted = (seed & ~after) | (seed >>> 2 & after);
      for (long change = 1; change <= 3; change++) {
        add(deleted ^ change << shift, earlierWord, start);
      }
    }
  }

  private void listInsertions(long seed, long word, long laterWord, int end, int start) {
    long laterSeed = seed << 2 | word >>> Long.SIZE - 2;
    for (int letter = pieces.piece(); letter < end; letter++) {
      int shift = 2 * (seedLength - 1 - letter);
      long rest = (4L << shift) - 1;
      long inserted = (seed & ~rest) | (laterSeed & rest);
      add(inserted, laterWord, start);
      seeds -= ((inserted ^ seed) >>> shift) == 0 ? 1 : 0;
    }
  }

  private void add(long seed, long word, int start) {
    bounds[seeds] = seed;
    words[seeds] = word;
    starts[seeds++] = start;
  }

  /** A last piece that is shorter than a seed matches every entry of several buckets. */
  private boolean offerBuckets(long seed, int freeBits, int start, Sink sink) {
    int first = (int) (seed >>> freeBits << freeBits);
    long end = index.bucketStart(first + (1 << freeBits));
    for (long entry = index.bucketStart(first); entry < end; entry++) {
      if (!offer(start, entry, sink)) {
        return false;
      }
    }
    return true;
  }

  private boolean lookUp(Sink sink) {
    PrefixBits present = shared.prefixBits();
    int count = present == null ? seeds : keepPresent(present);
    seeds = 0;
    for (int seed = 0; seed < count; seed++) {
      bounds[seed] *= Integer.BYTES;
    }
    Gather.longs(index.buckets(), bounds, count);
    touchBuckets(count);
    for (int seed = 0; seed < count; seed++) {
      if (!testBucket(seed, sink)) {
        return false;
      }
    }
    return deliver(sink);
  }

  /** Drops the seeds with an error that no entry can pass, and counts the others. */
  private int keepPresent(PrefixBits present) {
    for (int seed = 0; seed < seeds; seed++) {
      bits[seed] = present.numberOf(bounds[seed], words[seed]);
    }
    present.gather(bits, seeds, touched);
    int kept = 0;
    for (int seed = 0; seed < seeds; seed++) {
      int start = starts[seed];
      bounds[kept] = bounds[seed];
      words[kept] = words[seed];
      starts[kept] = start;
      kept += (int) bits[seed] | ~start >>> 31;
    }
    return kept;
  }

  private void touchBuckets(int count) {
    int lines = 0;
    for (int seed = 0; seed < count; seed++) {
      long first = bounds[seed] & 0xffff_ffffL;
      long size = (bounds[seed] >>> Integer.SIZE) - first;
      touched[lines] = Long.BYTES * first;
      touched[lines + 1] = Long.BYTES * (first + size - 1);
      touched[lines + 2] = Long.BYTES * (first + size / 2);
      lines += (int) (2 * (-size >>> 63) + (ENTRIES_A_LINE + 1 - size >>> 63));
    }
    Gather.longs(index.neighbourhoods(), touched, lines);
  }

  private boolean testBucket(int seed, Sink sink) {
    long from = bounds[seed] & 0xffff_ffffL;
    long to = bounds[seed] >>> Integer.SIZE;
    long word = words[seed];
    if (to - from > LONG_BUCKET) {
      long exact = test.exactLetters(starts[seed] < 0);
      from = index.firstAtLeast(from, to, word & exact);
      to = index.firstAbove(from, to, word | ~exact);
      if (to - from > LONG_BUCKET && repeats.size() < mostPutOff) {
        repeats.add(new Repeat(starts[seed], word, from, to));
        return true;
      }
    }
    return testEntries(starts[seed], word, from, to, sink);
  }

  private boolean testEntries(int start, long word, long from, long to, Sink sink) {
    boolean hasError = start < 0;
    long exact = test.exactLetters(hasError);
    for (long entry = from; entry < to; entry++) {
      long letters = index.neighbourhood(entry);
      if (((letters ^ word) & exact) == 0
          && (hasError
              ? test.passesAfterError(word, letters)
              : test.passesAfterExactSeed(word, letters))
          && !offer(hasError ? ~start : start, entry, sink)) {
        return false;
      }
    }
    return true;
  }

  private boolean offer(int start, long entry, Sink sink) {
    candidates[waiting] = Integer.BYTES * entry;
    candidateStarts[waiting++] = start;
    return waiting < CANDIDATES_AT_ONCE || deliver(sink);
  }

  private boolean deliver(Sink sink) {
    int count = waiting;
    waiting = 0;
    found += count;
    Gather.unsignedInts(index.positions(), candidates, count);
    for (int i = 0; i < count; i++) {
      candidates[i] *= index.stride();
      touched[2 * i] = ((candidates[i] >>> 6) - 1) * Reference.BLOCK_BYTES;
      touched[2 * i + 1] = ((candidates[i] >>> 6) + 1) * Reference.BLOCK_BYTES + Reference.UNKNOWN;
    }
    Gather.longs(index.reference().storage(), touched, 2 * count);
    for (int i = 0; i < count; i++) {
      if (!sink.accept(candidateStarts[i], candidates[i])) {
        return false;
      }
    }
    return true;
  }
}
