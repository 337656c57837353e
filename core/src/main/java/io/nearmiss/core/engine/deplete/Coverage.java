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
 * share with the host, or if it is a close one of nearly the whole read. One thread at a time.
 */
final class Coverage {
  /** Alignments grow while over three quarters of their letters match. */
  private static final int EDIT_COST = 4;

  /** Chance gives a seed and a few letters more. */
  private static final int LEAST_SCORE = 34;

  /** Nearly the whole of a read, and the score of a close alignment, for each of its letters. */
  private static final double WHOLE_SHARE = 0.85;

  private static final double CLOSE_SCORE = 0.45;

  /** An extension ends this far below its best score: soon for a chance seed, later if it grew. */
  private static final int LEAST_DROP = 12;

  private static final int MOST_DROP = 40;

  /** So many letters tell a read's own place from a copy of a repeat. */
  private static final int TELLING_LETTERS = 1000;

  /** A read gets so many more tries after each alignment, and one for so many letters. */
  private static final int MORE_TRIES = 16;

  private static final int LETTERS_A_TRY = 512;

  /** A simple repeat has a unit of up to so many letters, and goes on for eight beyond it. */
  private static final int LONGEST_UNIT = 6;

  private enum Effort {
    /** The other three quarters may be adapter, or failed cycles. */
    QUICK(0, 16, 4, 0.25),

    /** A human-size host has about 70 of a read's neighbours by chance, so more must align. */
    THOROUGH(1, 1024, 32, 0.4);

    final int editsInSeed;
    final int tries;

    /** The copies of a repeat are alike, so these stand for all. */
    final int copies;

    /** Alignments must cover this share of a read. */
    final double share;

    Effort(int editsInSeed, int tries, int copies, double share) {
      this.editsInSeed = editsInSeed;
      this.tries = tries;
      this.copies = copies;
      this.share = share;
    }
  }

  private record Span(int start, int end, int score, long place) {}

  private static final Span NONE = new Span(0, 0, 0, -1);

  private final HostIndex index;
  private final Placement placement;
  private final Front front;
  private final Neighbours neighbours;
  private final BitSet covered = new BitSet();

  /** The seeds that the host has, each with the part of the read that it stands for. */
  private long[] ranges = new long[64];

  private int[] offsets = new int[ranges.length];
  private int[] lengths = new int[ranges.length];
  private long[] byRarity = new long[ranges.length];
  private int count;
  private Effort effort = Effort.QUICK;
  private int tries;

  /** The letters that the last extension kept. */
  private int extended;

  Coverage(HostIndex index, Placement placement) {
    this.index = index;
    this.placement = placement;
    front = new Front(placement);
    neighbours = new Neighbours(index);
  }

  /** The place on the host of the loaded read's best alignment, or -1 if too little aligns. */
  long place(Seeds seeds, int read) {
    start(Effort.QUICK, seeds, read);
    return cover();
  }

  /** As {@link #place}, also from the seeds that are one edit away. */
  long placeByNeighbours(Seeds seeds, int read) {
    if (placement.read().length() < LEAST_SCORE + EDIT_COST) {
      return -1;
    }
    start(Effort.THOROUGH, seeds, read);
    neighbours.find(seeds.reads().letters(), read, this::add);
    return cover();
  }

  private void start(Effort chosen, Seeds seeds, int read) {
    effort = chosen;
    tries = effort.tries + placement.read().length() / LETTERS_A_TRY;
    count = 0;
    for (int seed = seeds.firstSeeds()[read]; seed < seeds.firstSeeds()[read + 1]; seed++) {
      if (seeds.ranges()[seed] != 0) {
        add(seeds.offsets()[seed], Syncmers.LENGTH, seeds.ranges()[seed]);
      }
    }
  }

  private void add(int offset, int length, long range) {
    if (count == ranges.length) {
      ranges = Arrays.copyOf(ranges, 2 * count);
      offsets = Arrays.copyOf(offsets, 2 * count);
      lengths = Arrays.copyOf(lengths, 2 * count);
      byRarity = Arrays.copyOf(byRarity, 2 * count);
    }
    ranges[count] = range;
    offsets[count] = offset;
    lengths[count] = length;
    byRarity[count] = Seeds.rarity(range, offset, count);
    count++;
  }

  private long cover() {
    int length = placement.read().length();
    Arrays.sort(byRarity, 0, count);
    covered.clear();
    boolean triesSimpleSeeds = effort == Effort.THOROUGH && 2 * simpleLetters(0, length) >= length;
    int letters = 0;
    Span best = NONE;
    for (int i = 0; i < count && tries > 0; i++) {
      int seed = (int) byRarity[i];
      if (covered.get(offsets[seed]) || (!triesSimpleSeeds && isSimple(seed))) {
        continue;
      }
      Span span = bestCopy(seed);
      if (counts(span, length)) {
        letters += span.end - span.start - covered.get(span.start, span.end).cardinality();
        covered.set(span.start, span.end);
        tries += MORE_TRIES;
        best = span.score > best.score ? span : best;
        if (letters >= effort.share * length) {
          return best.place;
        }
      }
    }
    return -1;
  }

  private boolean isSimple(int seed) {
    return simpleLetters(offsets[seed], offsets[seed] + lengths[seed]) > Syncmers.LENGTH / 2;
  }

  private boolean counts(Span span, int length) {
    boolean whole =
        span.end - span.start >= WHOLE_SHARE * length && span.score >= CLOSE_SCORE * length;
    return span.score >= LEAST_SCORE
        && (whole || span.score - simpleLetters(span.start, span.end) >= LEAST_SCORE);
  }

  private Span bestCopy(int seed) {
    int edits = effort.editsInSeed;
    int offset = offsets[seed];
    int copies = Seeds.copiesIn(ranges[seed]);
    int tried = Math.min(copies, effort.copies);
    Span best = NONE;
    for (int i = 0; i < tried; i++, tries--) {
      long place = index.position((int) ranges[seed] + (int) ((long) copies * i / tried));
      if (placement.lay(offset, lengths[seed], edits, place) && placement.looksAlike()) {
        int score = extend(true, lengths[seed] - EDIT_COST * edits);
        int end = offset + lengths[seed] + extended;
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
    double enough = Math.max(TELLING_LETTERS, effort.share * placement.read().length());
    while (!front.isAtEnd() && extended < enough) {
      int drop =
          Math.min(MOST_DROP, LEAST_DROP + Math.max(0, scoreSoFar - Syncmers.LENGTH + gain) / 2);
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
    int letters = 0;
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
      letters += Long.bitCount(simple >>> 16 << -Math.min(32, end - at));
    }
    return letters;
  }
}
