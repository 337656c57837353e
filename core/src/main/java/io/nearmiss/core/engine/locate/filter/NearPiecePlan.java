package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;
import java.util.List;

/**
 * Looks every word of DNA up among those within one error of a piece of a probe. Such pieces are
 * twice as long as exact ones, so they serve short probes too. A word that is found leads to a hint
 * only if Myers' algorithm finds the probe around it.
 *
 * <p>Any other letter is read as one of the four bases, which can only bring a match closer.
 */
final class NearPiecePlan implements FilterPlan {
  /** The bits for all words of this length fill a small second-level cache. */
  static final int MAX_LENGTH = 11;

  /** The table has four to eight bytes for each entry. */
  static final long MAX_ENTRIES = 1 << 24;

  private static final int BASES = 4;

  private final int length;
  private final int errors;
  private final int gaps;
  private final int piecesEach;

  /** How far past a hit's start its last word may end. */
  private final int reach;

  private final int[] ids;

  /** For each probe, how many of its first letters are checked, and which match each base. */
  private final byte[] rows;

  private final long[] masks;

  /** For each piece, its own word and where in its probe it starts. */
  private final int[] words;

  private final int[] offsets;

  /** A bit for each word, and how many bits are set before each long. */
  private final long[] present;

  private final int[] ranks;

  /** For each word that is present, where in {@link #pieces} its own start. */
  private final int[] firsts;

  private final int[] pieces;

  /** Every probe must have near pieces of this length. */
  NearPiecePlan(List<StrandedPattern> probes, int length) {
    this.length = length;
    Query any = probes.getFirst().query();
    errors = any.maxErrors();
    gaps = any.maxGaps();
    piecesEach = Pigeonhole.NEAR.pieces(any);
    ids = probes.stream().mapToInt(StrandedPattern::id).toArray();
    rows = new byte[ids.length];
    masks = new long[ids.length * BASES];
    offsets = new int[ids.length * piecesEach];
    words = new int[offsets.length];
    for (int probe = 0; probe < ids.length; probe++) {
      enter(probe, probes.get(probe).query());
    }
    reach = Arrays.stream(offsets).max().orElseThrow() + gaps + length;

    var near = new NearWords(length, gaps > 0);
    present = new long[Math.ceilDiv(1 << 2 * length, Long.SIZE)];
    for (int piece = 0; piece < words.length; piece++) {
      for (int word : near.of(words[piece], isExact(piece))) {
        present[word >>> 6] |= 1L << word;
      }
    }
    ranks = new int[present.length + 1];
    for (int i = 0; i < present.length; i++) {
      ranks[i + 1] = ranks[i] + Long.bitCount(present[i]);
    }
    firsts = new int[ranks[present.length] + 1];
    pieces = sortByWord(near);
  }

  @Override
  public String describe() {
    return "near seeds of " + length + " letters";
  }

  @Override
  public PatternFilter newFilter() {
    return new Sifter();
  }

  private void enter(int probe, Query query) {
    rows[probe] = (byte) Math.min(query.length(), Long.SIZE);
    for (byte letter : new byte[] {'A', 'C', 'G', 'T'}) {
      for (int row = 0; row < rows[probe]; row++) {
        if (query.matches(row, Alphabet.DNA.code(letter))) {
          masks[probe * BASES + base(letter)] |= 1L << row;
        }
      }
    }
    int piece = probe * piecesEach;
    for (int offset : Pigeonhole.NEAR.of(query, length)) {
      for (int i = offset; i < offset + length; i++) {
        words[piece] = words[piece] << 2 | base(Alphabet.DNA.letter(query.codes()[i]));
      }
      offsets[piece++] = offset;
    }
  }

  /** With an even k, the errors that the other pieces need to fail leave none for the last. */
  private boolean isExact(int piece) {
    return errors % 2 == 0 && piece % piecesEach == piecesEach - 1;
  }

  /** A counting sort, which also fills {@link #firsts}. */
  private int[] sortByWord(NearWords near) {
    for (int piece = 0; piece < words.length; piece++) {
      for (int word : near.of(words[piece], isExact(piece))) {
        firsts[rank(word)]++;
      }
    }
    for (int i = 1; i < firsts.length; i++) {
      firsts[i] += firsts[i - 1];
    }
    int[] sorted = new int[firsts[firsts.length - 1]];
    for (int piece = 0; piece < words.length; piece++) {
      for (int word : near.of(words[piece], isExact(piece))) {
        sorted[--firsts[rank(word)]] = piece;
      }
    }
    return sorted;
  }

  private int rank(int word) {
    return ranks[word >>> 6] + Long.bitCount(present[word >>> 6] & ~(-1L << word));
  }

  /** Two bits that tell A, C, G and T or U apart in either case. */
  private static int base(byte letter) {
    return letter >> 1 & 3;
  }

  private final class Sifter implements PatternFilter {
    /** Short runs keep {@link #found} in the cache, and get the loops compiled early. */
    private static final int RUN = 1024;

    /** Each is {@code word << 32 | where it ends}. */
    private final long[] found = new long[RUN];

    /** For each probe, the first gapless start that its latest hint covers. */
    private final int[] hinted = new int[ids.length];

    private int recent;

    @Override
    public void sift(SequenceBatch batch, Hints hints) {
      byte[] letters = batch.letters().bytes();
      int total = batch.totalLetters();
      Arrays.fill(hinted, Integer.MIN_VALUE);
      for (int at = hints.from(), end; at < (end = end(hints, total)); at += RUN) {
        int count = findWords(letters, at, (int) Math.min(end, (long) at + RUN));
        for (int i = 0; i < count; i++) {
          follow(letters, (int) (found[i] >>> 32), (int) found[i], hints);
        }
      }
      // A piece that lacks a letter is one short of a word, and the text may end there.
      int last = recent << 2 & (1 << 2 * length) - 1;
      if (end(hints, total) == total && (present[last >>> 6] >>> last & 1) != 0) {
        checkPieces(letters, last, total + 1, hints);
      }
    }

    private int end(Hints hints, int total) {
      return (int) Math.min((long) hints.to() + reach, total);
    }

    private int findWords(byte[] letters, int from, int to) {
      long[] bits = present;
      int mask = (1 << 2 * length) - 1;
      int latest = recent;
      int count = 0;
      for (int at = from; at < to; at++) {
        latest = latest << 2 | base(letters[at]);
        // This mask also spares the check of the index.
        if ((bits[latest >>> 6 & bits.length - 1] & 1L << (latest & mask)) != 0) {
          found[count++] = (long) (latest & mask) << 32 | at + 1;
        }
      }
      recent = latest;
      return count;
    }

    private void follow(byte[] letters, int word, int end, Hints hints) {
      // A run of N reads as one of G, but a match has at most one N in its word.
      if (length < 2 || end < 2 || isBase(letters[end - 1]) || isBase(letters[end - 2])) {
        checkPieces(letters, word, end, hints);
      }
    }

    private static boolean isBase(byte letter) {
      return Alphabet.DNA.code(letter) != 0;
    }

    private void checkPieces(byte[] letters, int word, int end, Hints hints) {
      int rank = rank(word);
      for (int entry = firsts[rank]; entry < firsts[rank + 1]; entry++) {
        int piece = pieces[entry];
        int probe = piece / piecesEach;
        int start = end - length - offsets[piece];
        boolean covered = start >= hinted[probe] && start < hinted[probe] + Hints.GROUP;
        if (!covered
            && restMayMatch(letters, piece, word, start)
            && distance(letters, probe, 0, rows[probe], start - gaps, start + gaps) <= errors) {
          hinted[probe] = start - 1;
          hints.add(ids[probe], hinted[probe]);
        }
      }
    }

    /** A quicker test, of the longer side of the piece, with the errors that its word leaves. */
    private boolean restMayMatch(byte[] letters, int piece, int word, int start) {
      int probe = piece / piecesEach;
      int before = offsets[piece];
      int after = before + length;
      if (after > rows[probe]) {
        return true;
      }
      int left = word == words[piece] ? errors : errors - 1;
      return before >= rows[probe] - after
          ? distance(letters, probe, 0, before, start - left, start) <= left
          : distance(letters, probe, after, rows[probe], start - 1, start + gaps) <= left;
    }

    /** The least distance of a probe's rows from the text, where its row 0 may shift so far. */
    private int distance(
        byte[] letters, int probe, int fromRow, int toRow, int earliest, int latest) {
      int distance = toRow - fromRow;
      int bottom = distance - 1;
      int least = distance;
      int end = (int) Math.min(letters.length, (long) latest + toRow);
      long pv = -1;
      long mv = 0;
      for (int at = Math.max(0, earliest + fromRow); at < end; at++) {
        long eq = masks[probe * BASES + base(letters[at])] >>> fromRow;
        long d0 = (((eq & pv) + pv) ^ pv) | eq | mv;
        long ph = mv | ~(d0 | pv);
        long mh = pv & d0;
        distance += (int) (ph >>> bottom & 1) - (int) (mh >>> bottom & 1);
        pv = mh << 1 | ~(d0 | ph << 1);
        mv = ph << 1 & d0;
        least = Math.min(least, distance);
      }
      return least;
    }
  }
}
