package io.nearmiss.core.engine.locate.filter;

import static io.nearmiss.core.index.NeighbourhoodIndex.NEIGHBOURHOOD;

import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.index.NeighbourhoodIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The entries of a target's index that hold one probe's {@link Pigeonhole}. */
record IndexLookup(StrandedPattern probe, List<Range> ranges) {
  /** Entries {@code [from, to)} begin with the pattern's letters from {@code offset} on. */
  record Range(int offset, long from, long to) {}

  /** Empty if the probe's pieces are so short that the index's stride could step over one. */
  static Optional<IndexLookup> of(StrandedPattern probe, NeighbourhoodIndex index) {
    int spare = index.stride() - 1;
    int length =
        Pigeonhole.EXACT.longest(probe.query(), index.seedLength() + NEIGHBOURHOOD + spare);
    if (length <= spare) {
      return Optional.empty();
    }
    var ranges = new ArrayList<Range>();
    for (int piece : Pigeonhole.EXACT.of(probe.query(), length)) {
      // One of a piece's first letters lies on the stride.
      for (int offset = piece; offset <= piece + spare; offset++) {
        ranges.add(find(index, probe.query(), offset, length - spare));
      }
    }
    return Optional.of(new IndexLookup(probe, ranges));
  }

  long entries() {
    return ranges.stream().mapToLong(range -> range.to() - range.from()).sum();
  }

  private static Range find(NeighbourhoodIndex index, Query query, int offset, int length) {
    int seedLength = index.seedLength();
    int inSeed = Math.min(length, seedLength);
    int seed = (int) (word(query, offset, inSeed) >>> (Long.SIZE - 2 * seedLength));
    long from = index.bucketStart(seed);
    long to = index.bucketStart(seed + (1 << 2 * (seedLength - inSeed)));
    if (length == inSeed) {
      return new Range(offset, from, to);
    }
    long least = word(query, offset + inSeed, length - inSeed);
    long most = least | ~NeighbourhoodIndex.prefixMask(length - inSeed);
    return new Range(offset, index.firstAtLeast(from, to, least), index.firstAbove(from, to, most));
  }

  /** Plain letters as the index writes them: two bits each, the first highest. */
  private static long word(Query query, int offset, int length) {
    long word = 0;
    for (int i = 0; i < length; i++) {
      word |= (long) Integer.numberOfTrailingZeros(query.codes()[offset + i]) << (62 - 2 * i);
    }
    return word;
  }
}
