package io.nearmiss.core.align.extend;

import io.nearmiss.core.sequence.Kmers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds where an alignment might go on after a long gap or a very noisy stretch. */
final class Landings {
  /** The exact match that marks such a place, and how far ahead it may lie in either sequence. */
  static final int SEED = 12;

  static final int REACH = 512;

  /** Each costs an extension. */
  static final int MOST = 3;

  /** Landings this close in diagonal would lead to the same extension. */
  static final int SAME_DIAGONAL = ScoreBand.LANES / 2;

  private static final int SLOT_BITS = 12;

  /** The letters skipped in each sequence. */
  record Landing(int onQuery, int onTarget) {}

  private final byte[] codes = new byte[REACH];
  private final int[] queryKmers = new int[REACH];
  private final int[] targetKmers = new int[REACH];

  /** A hash table of the target's k-mers: where each first occurs, plus one. */
  private final short[] slots = new short[1 << SLOT_BITS];

  /** The first few along the query, each on a diagonal of its own. */
  List<Landing> find(Ray query, Ray target) {
    if (Math.min(query.room(), target.room()) < SEED) {
      return List.of();
    }
    Arrays.fill(slots, (short) 0);
    for (int j = kmers(target, targetKmers) - 1; j >= 0; j--) {
      if (targetKmers[j] >= 0) {
        slots[slotOf(targetKmers[j])] = (short) (j + 1);
      }
    }
    List<Landing> found = new ArrayList<>();
    for (int i = 0, count = kmers(query, queryKmers); i < count && found.size() < MOST; i++) {
      int j = queryKmers[i] < 0 ? -1 : slots[slotOf(queryKmers[i])] - 1;
      if (j >= 0 && isNew(found, i - j)) {
        found.add(new Landing(i, j));
      }
    }
    return found;
  }

  private static boolean isNew(List<Landing> found, int diagonal) {
    return found.stream()
        .allMatch(other -> Math.abs(other.onQuery - other.onTarget - diagonal) > SAME_DIAGONAL);
  }

  private int slotOf(int kmer) {
    int slot = kmer * 0x9e3779b1 >>> Integer.SIZE - SLOT_BITS;
    while (slots[slot] != 0 && targetKmers[slots[slot] - 1] != kmer) {
      slot = slot + 1 & slots.length - 1;
    }
    return slot;
  }

  private int kmers(Ray ray, int[] kmers) {
    return Kmers.of(codes, ray.copy(0, REACH, codes), SEED, kmers);
  }
}
