package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.List;

/**
 * Looks every stretch of the text up in a hash table of the probes' {@link Pigeonhole}. One pass
 * serves any number of probes, so it wins when they are many and their pieces are long.
 */
final class PiecePlan implements FilterPlan {
  private final int seedLength;
  private final int codeBits;
  private final long seedMask;
  private final byte[] codeOf = new byte[256];

  /** How far past a hit's start its last piece may end. */
  private final int reach;

  /** One bit for each hash value. It is small enough to cache, and turns most look-ups away. */
  private final long[] present;

  private final int hashShift;

  /** For each word of {@link #present}, its first entry. Entries count from 1. */
  private final int[] heads;

  private final int[] next;
  private final long[] seeds;
  private final int[] owners;
  private final int[] offsets;

  /** Every probe must have pieces of this length. */
  PiecePlan(List<StrandedPattern> probes, int seedLength) {
    this.seedLength = seedLength;
    Query any = probes.getFirst().query();
    codeBits = Long.SIZE / maxSeedLength(any.alphabet());
    seedMask = -1L >>> (Long.SIZE - codeBits * seedLength);
    for (int letter = 0; letter < codeOf.length; letter++) {
      codeOf[letter] = any.alphabet().code((byte) letter);
    }
    int entries = Math.multiplyExact(probes.size(), any.maxErrors() + 1);
    present = new long[2 * Integer.highestOneBit(Math.max(entries, 512))];
    hashShift = Long.SIZE - Long.numberOfTrailingZeros((long) Long.SIZE * present.length);
    heads = new int[present.length];
    next = new int[entries + 1];
    seeds = new long[entries + 1];
    owners = new int[entries + 1];
    offsets = new int[entries + 1];
    int entry = 0;
    int lastOffset = 0;
    for (StrandedPattern probe : probes) {
      for (int offset : Pigeonhole.EXACT.of(probe.query(), seedLength)) {
        enter(++entry, probe, offset);
        lastOffset = Math.max(lastOffset, offset);
      }
    }
    reach = lastOffset + any.maxGaps() + seedLength;
  }

  /** The most codes that fit in a long. */
  static int maxSeedLength(Alphabet alphabet) {
    return alphabet == Alphabet.DNA ? 16 : 8;
  }

  @Override
  public String describe() {
    return "hashed seeds of " + seedLength + " letters";
  }

  @Override
  public PatternFilter newFilter() {
    return this::sift;
  }

  private void enter(int entry, StrandedPattern probe, int offset) {
    for (int i = 0; i < seedLength; i++) {
      seeds[entry] = seeds[entry] << codeBits | (probe.query().codes()[offset + i] & 0xff);
    }
    owners[entry] = probe.id();
    offsets[entry] = offset;
    long hash = hash(seeds[entry]);
    int word = (int) (hash >>> 6);
    present[word] |= 1L << hash;
    next[entry] = heads[word];
    heads[word] = entry;
  }

  private void sift(SequenceBatch batch, Hints hints) {
    byte[] letters = batch.letters().bytes();
    int end = (int) Math.min((long) hints.to() + reach, batch.totalLetters());
    long recent = 0;
    for (int at = hints.from(); at < end; at++) {
      recent = recent << codeBits | (codeOf[letters[at] & 0xff] & 0xff);
      long hash = hash(recent & seedMask);
      if ((present[(int) (hash >>> 6)] >>> hash & 1) != 0) {
        report(recent & seedMask, at + 1 - seedLength, hints);
      }
    }
  }

  private void report(long seed, int position, Hints hints) {
    for (int entry = heads[(int) (hash(seed) >>> 6)]; entry != 0; entry = next[entry]) {
      if (seeds[entry] == seed) {
        hints.add(owners[entry], position - offsets[entry]);
      }
    }
  }

  private long hash(long seed) {
    return (seed * 0x9e3779b97f4a7c15L) >>> hashShift;
  }
}
