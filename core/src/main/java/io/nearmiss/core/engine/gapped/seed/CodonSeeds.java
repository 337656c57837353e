package io.nearmiss.core.engine.gapped.seed;

import io.nearmiss.core.sequence.Bases;
import io.nearmiss.core.sequence.EightBytes;
import java.util.function.IntFunction;

/**
 * Gapped tuples of a panel: eight codons without their third bases, where the copies of a gene in
 * distant species differ most. A gene may be 86% like its target and hold no anchor, yet share many
 * of these. The tuple is symmetric, so one look-up serves both strands. Thread-safe.
 */
public final class CodonSeeds {
  /** The letters that a tuple spans. One more is loaded. */
  public static final int SPAN = 23;

  public static final long NONE = -1;

  // Of three times eight ASCII letters, bits 1 and 2 of those that count: A 0, C 1, T 2 and G 3.
  private static final long FIRST = 0x0606_0006_0600_0606L;
  private static final long SECOND = 0x0600_0606_0006_0600L;
  private static final long THIRD = 0x0006_0600_0606_0006L;
  private static final long GOLDEN = 0x9e37_79b9_7f4a_7c15L;

  /** Larger panels are whole genomes, whose genes lie in every frame. */
  private static final long MOST_LETTERS = 1 << 25;

  /** Three bits of one word for each tuple on each strand. It is small enough to stay cached. */
  private final long[] present;

  private final int wordShift;

  /** A hash table of {@code tuple << 32 | entry + 1}. Each tuple has its first place only. */
  private final long[] slots;

  /** By entry: {@code target << 32 | start << 1}, plus 1 if the tuple is listed turned. */
  private final long[] places;

  public CodonSeeds(int targets, long letters, IntFunction<Bases> bases) {
    int most = letters > MOST_LETTERS ? 0 : (int) (letters / 3) + targets;
    places = new long[most];
    slots = new long[Integer.highestOneBit(most + most / 4 + 1) * 2];
    present = new long[Math.max(2, slots.length / 16)];
    wordShift = Long.numberOfLeadingZeros(present.length - 1);
    for (int target = 0, count = 0; most > 0 && target < targets; target++) {
      count = addAll(target, bases.apply(target), count);
    }
  }

  /** The first of some evenly spaced starts whose tuple may have a place, or one beyond them. */
  public int nextLikely(byte[] letters, int from, int to, int stride) {
    int at = from;
    for (; at < to; at += stride) {
      long hash = hash(letters, at);
      if ((~present[(int) (hash >>> wordShift)] & bits(hash)) == 0) {
        break;
      }
    }
    return at;
  }

  /** The place of the tuple at some letters, as {@code target << 32 | start << 1 | reverse}. */
  public long find(byte[] letters, int at) {
    int tuple = tuple(letters, at);
    int listed = Math.min(tuple, turned(tuple));
    int entry = (int) slots[slotOf(listed)] - 1;
    return entry < 0 ? NONE : places[entry] ^ (listed == tuple ? 0 : 1);
  }

  private int addAll(int target, Bases bases, int entries) {
    byte[] letters = bases.letters(0, bases.length());
    int count = entries;
    for (int at = phase(letters); at + SPAN < letters.length; at += 3) {
      int tuple = tuple(letters, at);
      int listed = Math.min(tuple, turned(tuple));
      int slot = slotOf(listed);
      if (slots[slot] == 0) {
        places[count] = (long) target << 32 | (long) at << 1 | (listed == tuple ? 0 : 1);
        slots[slot] = (long) listed << 32 | ++count;
        markPresent(tuple);
        markPresent(turned(tuple));
      }
    }
    return count;
  }

  private void markPresent(int tuple) {
    long hash =
        hash(
            Long.expand(tuple, FIRST),
            Long.expand(tuple >>> 12, SECOND),
            Long.expand(tuple >>> 22, THIRD));
    present[(int) (hash >>> wordShift)] |= bits(hash);
  }

  /** Where tuples start, to skip the third bases of the frame that has the fewest stop codons. */
  private static int phase(byte[] letters) {
    int[] stops = new int[6];
    for (int at = 0, codon = 0; at < letters.length; at++) {
      codon = (codon << 8 | letters[at]) & 0xff_ffff;
      boolean forward = codon == 0x54_4141 || codon == 0x54_4147 || codon == 0x54_4741;
      boolean reverse = codon == 0x54_5441 || codon == 0x43_5441 || codon == 0x54_4341;
      if (forward || reverse) {
        stops[forward ? (at + 1) % 3 : 3 + (at + 2) % 3]++;
      }
    }
    int best = 0;
    for (int frame = 1; frame < stops.length; frame++) {
      best = stops[frame] < stops[best] ? frame : best;
    }
    return best % 3;
  }

  private static int tuple(byte[] letters, int at) {
    return (int)
        (Long.compress((long) EightBytes.WORDS.get(letters, at), FIRST)
            | Long.compress((long) EightBytes.WORDS.get(letters, at + 8), SECOND) << 12
            | Long.compress((long) EightBytes.WORDS.get(letters, at + 16), THIRD) << 22);
  }

  private static int turned(int tuple) {
    int turned = Integer.reverseBytes(tuple);
    turned = turned >>> 4 & 0x0f0f_0f0f | (turned & 0x0f0f_0f0f) << 4;
    return (turned >>> 2 & 0x3333_3333 | (turned & 0x3333_3333) << 2) ^ 0xaaaa_aaaa;
  }

  /** Of the letters as they stand, which is quicker than making the tuple. */
  private static long hash(byte[] letters, int at) {
    return hash(
        (long) EightBytes.WORDS.get(letters, at),
        (long) EightBytes.WORDS.get(letters, at + 8),
        (long) EightBytes.WORDS.get(letters, at + 16));
  }

  private static long hash(long first, long second, long third) {
    return (first & FIRST | (second & SECOND) << 2 | (third & THIRD) << 4) * GOLDEN;
  }

  private static long bits(long hash) {
    return 1L << (hash >>> 37) | 1L << (hash >>> 31) | 1L << (hash >>> 25);
  }

  private int slotOf(int tuple) {
    int slot = (int) (tuple * GOLDEN >>> 36) & slots.length - 1;
    while (slots[slot] != 0 && (int) (slots[slot] >>> 32) != tuple) {
      slot = slot + 1 & slots.length - 1;
    }
    return slot;
  }
}
