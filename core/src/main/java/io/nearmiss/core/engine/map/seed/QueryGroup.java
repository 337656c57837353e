package io.nearmiss.core.engine.map.seed;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.EightBytes;
import io.nearmiss.core.sequence.PlainBases;
import io.nearmiss.core.sequence.Reference;
import java.util.BitSet;

/**
 * Consecutive reads, coded for the kernels; each strand of a read is one query. A query takes whole
 * blocks of 64 letters, as codes and, for DNA, as the three planes of a {@link Reference}. What
 * lies past its length has no meaning. Never changed once built.
 */
public final class QueryGroup {
  public static final int HIGH = 0;
  public static final int LOW = 1;
  public static final int UNKNOWN = 2;

  private static final int MAX_READS = 1024;
  private static final int MAX_LETTERS = 1 << 17;

  public final int[] firstBlocks;
  public final int[] lengths;
  public final int[] maxErrors;
  public final byte[] codes;
  public final long[] planes;
  private final int firstRecord;
  private final int strandBits;

  /** Takes reads from {@code firstRecord} on: {@code scale} times as many as suit the cache. */
  public QueryGroup(SearchSpec spec, ByteRows reads, int firstRecord, int scale) {
    this.firstRecord = firstRecord;
    strandBits = spec.bothStrands() ? 1 : 0;
    int end = firstRecord + 1;
    while (end < Math.min(reads.size(), firstRecord + scale * MAX_READS)
        && reads.end(end) - reads.start(firstRecord) <= scale * MAX_LETTERS) {
      end++;
    }
    if (spec.paired()) {
      end += (end - firstRecord) & 1;
    }
    int size = (end - firstRecord) << strandBits;
    firstBlocks = new int[size];
    lengths = new int[size];
    maxErrors = new int[size];
    int blocks = 0;
    for (int query = 0; query < size; query++) {
      firstBlocks[query] = blocks;
      lengths[query] = reads.length(record(query));
      maxErrors[query] = spec.maxErrors(lengths[query]);
      blocks += Math.ceilDiv(lengths[query], 64);
    }
    codes = new byte[64 * (blocks + 1)];
    planes = new long[3 * (blocks + 1)];
    for (int query = 0; query < size; query++) {
      encode(spec.alphabet(), reads, query);
    }
  }

  private QueryGroup(QueryGroup same, int[] maxErrors) {
    this.maxErrors = maxErrors;
    firstRecord = same.firstRecord;
    strandBits = same.strandBits;
    firstBlocks = same.firstBlocks;
    lengths = same.lengths;
    codes = same.codes;
    planes = same.planes;
  }

  /** The same queries, each with another k. */
  public QueryGroup withMaxErrors(int[] errors) {
    return new QueryGroup(this, errors);
  }

  public int size() {
    return lengths.length;
  }

  public BitSet all() {
    var all = new BitSet();
    all.set(0, size());
    return all;
  }

  public int reads() {
    return size() >> strandBits;
  }

  public int record(int query) {
    return firstRecord + (query >> strandBits);
  }

  /** The query of a record on one strand. */
  public int query(int record, boolean reverse) {
    return (record - firstRecord) << strandBits | (reverse ? strandBits : 0);
  }

  public boolean reverse(int query) {
    return (query & strandBits) != 0;
  }

  /** The read's other query, or this one if only one strand is searched. */
  public int otherStrand(int query) {
    return query ^ strandBits;
  }

  public int codesStart(int query) {
    return 64 * firstBlocks[query];
  }

  /** One plane's bits for the 64 letters from an offset on. */
  long bits(int query, int plane, int offset) {
    int at = 3 * (firstBlocks[query] + (offset >>> 6)) + plane;
    return planes[at] >>> offset | planes[at + 3] << 1 << ~offset;
  }

  /**
   * DNA only: which letters of the block at {@code offset} differ from the reference, where the
   * query's first letter faces {@code start}.
   */
  public long differing(int query, int offset, Reference reference, long start) {
    int at = 3 * (firstBlocks[query] + (offset >>> 6));
    long differing =
        reference.bits(Reference.HIGH, start + offset) ^ planes[at + HIGH]
            | reference.bits(Reference.LOW, start + offset) ^ planes[at + LOW]
            | reference.bits(Reference.UNKNOWN, start + offset)
            | planes[at + UNKNOWN];
    return differing & -1L >>> Math.max(0, offset + 64 - lengths[query]);
  }

  private void encode(Alphabet alphabet, ByteRows reads, int query) {
    int start = codesStart(query);
    if (reverse(query)) {
      reverseComplement(codesStart(query - 1), start, lengths[query]);
    } else {
      int read = record(query);
      alphabet.encode(reads.bytes(), reads.start(read), reads.end(read), codes, start);
    }
    for (int at = start; alphabet == Alphabet.DNA && at < start + lengths[query]; at += 64) {
      fillPlanes(at >>> 6);
    }
  }

  private void reverseComplement(int from, int to, int length) {
    int i = 0;
    // Reversing a code's four bits complements it, so one bit reversal serves eight letters.
    for (; i + 8 <= length; i += 8) {
      EightBytes.WORDS.set(
          codes,
          to + i,
          Long.reverse((long) EightBytes.WORDS.get(codes, from + length - 8 - i)) >>> 4);
    }
    for (; i < length; i++) {
      codes[to + i] = Alphabet.complement(codes[from + length - 1 - i]);
    }
  }

  private void fillPlanes(int block) {
    long high = 0;
    long low = 0;
    long known = 0;
    for (int i = 0; i < 64; i += 8) {
      long eight = (long) EightBytes.WORDS.get(codes, 64 * block + i);
      long isHigh = eight >>> 2 | eight >>> 3;
      high |= PlainBases.pack(isHigh) << i;
      low |= PlainBases.pack(eight >>> 1 | eight >>> 3) << i;
      known |= PlainBases.pack(eight | eight >>> 1 | isHigh) << i;
    }
    planes[3 * block + HIGH] = high;
    planes[3 * block + LOW] = low;
    planes[3 * block + UNKNOWN] = ~known;
  }
}
