package io.nearmiss.core.engine.deplete;

import io.nearmiss.core.engine.indexed.PackedStrand;
import io.nearmiss.core.index.HostIndex;
import io.nearmiss.core.index.Syncmers;
import io.nearmiss.core.sequence.Reference;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Aligns a read from its rarest seeds, until enough of it is covered to call it the host's.
 *
 * <p>An alignment scores its letters less {@link #EDIT_COST} for each edit. It counts if that score
 * still reaches {@link #LEAST_SCORE} without the letters in simple repeats, which any genome may
 * share with the host. One thread at a time.
 */
final class Coverage {
  /** Alignments grow while over three quarters of their letters match. */
  private static final int EDIT_COST = 4;

  /** Chance gives a seed and a few letters more. */
  private static final int LEAST_SCORE = 34;

  /** Alignments must cover this share of a read. The rest may be adapter, or failed cycles. */
  private static final double HOST_SHARE = 0.25;

  /** An extension ends this far below its best score: soon for a chance seed, later if it grew. */
  private static final int LEAST_DROP = 12;

  private static final int MOST_DROP = 40;

  /** So many letters tell a read's own place from a copy of a repeat. */
  private static final int TELLING_LETTERS = 1000;

  /** The copies of a repeat are alike, so a few stand for all. */
  private static final int COPIES_TRIED = 4;

  /** A read gets so many tries at first and after each alignment, and more for its length. */
  private static final int LEAST_TRIES = 16;

  private static final int LETTERS_A_TRY = 512;

  /** A simple repeat has a unit of up to so many letters, and goes on for eight beyond it. */
  private static final int LONGEST_UNIT = 6;

  private record Span(int start, int end, int score, long place) {}

  private static final Span NONE = new Span(0, 0, 0, -1);

  private final HostIndex index;
  private final Placement placement;
  private final Front front;
  private final BitSet covered = new BitSet();
  private long[] byRarity = new long[64];
  private int tries;

  /** The letters that the last extension kept. */
  private int extended;

  Coverage(HostIndex index, Placement placement) {
    this.index = index;
    this.placement = placement;
    front = new Front(placement);
  }

  /** The place on the host of the loaded read's best alignment, or -1 if too little aligns. */
  long place(Seeds seeds, int read) {
    int length = placement.read().length();
    int count = sortPresent(seeds, read);
    tries = LEAST_TRIES + length / LETTERS_A_TRY;
    covered.clear();
    int letters = 0;
    Span best = NONE;
    for (int i = 0; i < count && tries > 0; i++) {
      int seed = (int) byRarity[i];
      Span span = isWorthTrying(seeds.offsets()[seed]) ? bestCopy(seeds, seed) : NONE;
      if (counts(span)) {
        letters += span.end - span.start - covered.get(span.start, span.end).cardinality();
        covered.set(span.start, span.end);
        tries += LEAST_TRIES;
        best = span.score > best.score ? span : best;
        if (letters >= HOST_SHARE * length) {
          return best.place;
        }
      }
    }
    return -1;
  }

  private boolean isWorthTrying(int offset) {
    return !covered.get(offset)
        && simpleLetters(offset, offset + Syncmers.LENGTH) <= Syncmers.LENGTH / 2;
  }

  private boolean counts(Span span) {
    return span.score >= LEAST_SCORE
        && span.score - simpleLetters(span.start, span.end) >= LEAST_SCORE;
  }

  private int sortPresent(Seeds seeds, int read) {
    int count = 0;
    for (int seed = seeds.firstSeeds()[read]; seed < seeds.firstSeeds()[read + 1]; seed++) {
      if (seeds.copies(seed) > 0) {
        byRarity = count < byRarity.length ? byRarity : Arrays.copyOf(byRarity, 2 * count);
        byRarity[count++] = seeds.rarity(seed);
      }
    }
    Arrays.sort(byRarity, 0, count);
    return count;
  }

  private Span bestCopy(Seeds seeds, int seed) {
    int offset = seeds.offsets()[seed];
    int copies = seeds.copies(seed);
    int tried = Math.min(copies, COPIES_TRIED);
    Span best = NONE;
    for (int i = 0; i < tried; i++, tries--) {
      long place = index.position(seeds.firstEntry(seed) + (int) ((long) copies * i / tried));
      if (placement.lay(offset, place)) {
        int score = extend(true, Syncmers.LENGTH);
        int end = offset + Syncmers.LENGTH + extended;
        score = extend(false, score);
        best = score > best.score ? new Span(offset - extended, end, score, place) : best;
      }
    }
    return best;
  }

  /** Returns the best score that one side brings this one to. */
  private int extend(boolean ahead, int scoreSoFar) {
    front.start(ahead);
    extended = front.furthest();
    int gain = extended;
    double enough = Math.max(TELLING_LETTERS, HOST_SHARE * placement.read().length());
    while (!front.isAtEnd() && extended < enough) {
      int drop = Math.min(MOST_DROP, LEAST_DROP + (scoreSoFar - Syncmers.LENGTH + gain) / 2);
      int cost = EDIT_COST * (front.edits() + 1);
      if (!front.advance(gain + cost - drop)) {
        break;
      }
      if (front.furthest() - cost > gain) {
        extended = front.furthest();
        gain = extended - cost;
      }
    }
    return scoreSoFar + gain;
  }

  /** Each step judges the middle 32 of 64 letters. */
  private int simpleLetters(int start, int end) {
    PackedStrand read = placement.read();
    int count = 0;
    for (int at = start; at < end; at += 32) {
      long high = read.plane(Reference.HIGH, at - 16);
      long low = read.plane(Reference.LOW, at - 16);
      long inRead = -1L << Math.max(0, 16 - at) & -1L >>> Math.max(0, at + 48 - read.length());
      long simple = 0;
      for (int unit = 1; unit <= LONGEST_UNIT; unit++) {
        long runs = ~(high ^ high >>> unit | low ^ low >>> unit) & inRead & inRead >>> unit;
        runs &= runs >>> 1;
        runs &= runs >>> 2;
        runs &= runs >>> 4;
        runs |= runs << 1;
        runs |= runs << 2;
        runs |= runs << 4;
        simple |= runs | runs << unit;
      }
      count += Long.bitCount(simple >>> 16 << -Math.min(32, end - at));
    }
    return count;
  }
}
