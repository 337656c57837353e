package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.engine.map.seed.CandidateKeys;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.rank.MateHits;
import io.nearmiss.core.search.FragmentRule;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.sequence.Reference;
import java.util.Arrays;

/**
 * Finds a mate's candidates beside its partner's hits, by reading the reference there instead of
 * the index. As in the index, a candidate is a diagonal on which one of k + 1 pieces is exact.
 *
 * <p>Whether an end is a hit under edits depends on the ends around it. So each window has a margin
 * on both sides, and the answer counts only if the margins hold no candidate. The ends within the
 * window are then exact, and touch none outside it.
 */
public final class MateWindows {
  /** The longest stretch of a piece that is compared. */
  private static final int COMPARED = 16;

  /** So many of its letters are compared on every diagonal, without a branch. */
  private static final int SIEVED = 6;

  private static final int WORDS_A_STEP = 32;

  /** Reading this many words of the reference costs about as much as one index entry. */
  private static final double WORDS_PER_ENTRY = 2;

  private final FragmentRule rule;
  private final Reference reference;
  private final boolean edits;

  /** For each word of a step, and each of A, C, G and T by its code: where the letter stands. */
  private long[] letters = new long[0];

  private int stride;
  private final long[] alive = new long[WORDS_A_STEP];
  private final long[] matches = new long[WORDS_A_STEP];

  /** {@link CandidateKeys} of the last search, in order. */
  public long[] keys = new long[64];

  public int size;

  public MateWindows(SearchSpec spec, FragmentRule rule, Reference reference) {
    this.rule = rule;
    this.reference = reference;
    edits = spec.metric() == Metric.EDIT;
  }

  /** Whether this query can be looked for in windows at all. */
  public boolean serves(QueryGroup group, int query) {
    return group.lengths[query] <= rule.maxLength()
        && group.maxErrors[query] <= VerifyKernel.MAX_EDITS;
  }

  /** What the windows beside this many hits cost, in index entries. */
  public double cost(int hits) {
    return hits * (rule.maxLength() / 64.0 + 2) / WORDS_PER_ENTRY;
  }

  /**
   * Finds a record's candidates beside its partner's hits. False if a margin holds one, so that the
   * record needs a whole search.
   *
   * @param partnerMate 1 or 2
   */
  public boolean find(QueryGroup group, int record, MateHits partner, int partnerMate) {
    size = 0;
    return findOnStrand(group, group.query(record, false), partner, partnerMate)
        && findOnStrand(group, group.query(record, true), partner, partnerMate);
  }

  private boolean findOnStrand(QueryGroup group, int query, MateHits partner, int partnerMate) {
    HitBatch hits = partner.hits();
    int length = group.lengths[query];
    int drift = edits ? group.maxErrors[query] : 0;
    // Ends 2k away can be rivals, and an end's diagonal may be k off. Hits come in order of end, so
    // a later hit's window can start before an earlier one's by the difference of their lengths.
    int slack = 3 * drift;
    int disorder = edits && partner.size() > 0 ? hits.queryEnd(partner.from()) : 0;
    int margin = edits ? 2 * drift + 2 : 0;
    int sequence = -1;
    long from = 0;
    long to = 0;
    for (int hit = partner.from(); hit < partner.to(); hit++) {
      if (rule.partnerIsReverse(hits.reverse(hit)) == group.reverse(query)) {
        boolean left = rule.isLeft(partnerMate, hits.reverse(hit));
        int start = hits.targetStart(hit);
        int end = hits.targetEnd(hit);
        long origin = reference.start(hits.sequence(hit)) - length;
        long first = origin + rule.firstPartnerEnd(left, start, end) - slack;
        long limit = origin + rule.lastPartnerEnd(left, start, end) + slack + 1;
        if (hits.sequence(hit) != sequence || first - to > 2L * (margin + disorder)) {
          if (sequence >= 0 && !scan(group, query, sequence, from, to, margin)) {
            return false;
          }
          sequence = hits.sequence(hit);
          from = first;
          to = limit;
        }
        from = Math.min(from, first);
        to = Math.max(to, limit);
      }
    }
    return sequence < 0 || scan(group, query, sequence, from, to, margin);
  }

  /** Adds the candidates among diagonals {@code [from, to)}. */
  private boolean scan(QueryGroup group, int query, int sequence, long from, long to, int margin) {
    int length = group.lengths[query];
    int drift = edits ? group.maxErrors[query] : 0;
    long first = Math.max(from - margin, reference.start(sequence) - drift);
    long limit = Math.min(to + margin, reference.end(sequence) - length + drift + 1);
    for (long at = first; at < limit; at += 64 * WORDS_A_STEP) {
      int words = (int) Math.min(WORDS_A_STEP, Math.ceilDiv(limit - at, 64));
      load(at, words + length / 64 + 1);
      matchPieces(group, query, words);
      for (int word = 0; word < words; word++) {
        for (long bits = matches[word]; bits != 0; bits &= bits - 1) {
          long diagonal = at + 64L * word + Long.numberOfTrailingZeros(bits);
          if (diagonal >= limit) {
            break;
          }
          if (diagonal < from || diagonal >= to) {
            return false;
          }
          if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
          }
          keys[size++] = CandidateKeys.key(query, diagonal);
        }
      }
    }
    return true;
  }

  private void load(long position, int words) {
    if (words > stride) {
      stride = words;
      letters = new long[9 * stride];
    }
    for (int word = 0; word < words; word++) {
      long high = reference.bits(Reference.HIGH, position + 64L * word);
      long low = reference.bits(Reference.LOW, position + 64L * word);
      long unknown = reference.bits(Reference.UNKNOWN, position + 64L * word);
      letters[stride + word] = ~(high | low | unknown);
      letters[2 * stride + word] = ~high & low;
      letters[4 * stride + word] = high & ~low;
      letters[8 * stride + word] = high & low;
    }
  }

  private void matchPieces(QueryGroup group, int query, int words) {
    int pieces = group.maxErrors[query] + 1;
    int step = group.lengths[query] / pieces;
    int codes = group.codesStart(query);
    Arrays.fill(matches, 0, words, 0);
    for (int start = 0; start < pieces * step; start += step) {
      int end = start + Math.min(step, COMPARED);
      int sieved = Math.min(end, start + SIEVED);
      Arrays.fill(alive, 0, words, -1);
      for (int offset = start; offset < sieved; offset++) {
        keepWhere(group.codes[codes + offset], offset, words);
      }
      for (int word = 0; word < words; word++) {
        long bits = alive[word];
        for (int offset = sieved; bits != 0 && offset < end; offset++) {
          bits &= where(group.codes[codes + offset], offset, word);
        }
        matches[word] |= bits;
      }
    }
  }

  private void keepWhere(int code, int offset, int words) {
    for (int word = 0; word < words; word++) {
      alive[word] &= where(code, offset, word);
    }
  }

  /** The diagonals of a word on which the reference has a letter at this offset in the query. */
  private long where(int code, int offset, int word) {
    int at = code * stride + word + (offset >>> 6);
    return letters[at] >>> offset | letters[at + 1] << 1 << ~offset;
  }
}
