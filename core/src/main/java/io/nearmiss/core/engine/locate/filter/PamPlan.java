package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;
import java.util.List;

/**
 * For mismatches beside a PAM: lists the PAM's sites, each with the letters around it, and compares
 * the probes with those alone. NGG leaves one place in sixteen.
 *
 * <p>A site is {@link #SPAN} letters that begin or end with the PAM, as two ints: the high and the
 * low bit of each base, the last letter in bit 0. An unknown letter reads as A and a pattern's
 * IUPAC codes are left out, which can only add hints.
 */
final class PamPlan implements FilterPlan {
  static final int SPAN = Integer.SIZE;

  /** Sites that every probe passes over while they are in the first-level cache. */
  private static final int BLOCK = 2048;

  private static final int[] NONE_CLOSE = new int[BLOCK];

  /** For each letter, its high bit at bit 32 and its low bit at bit 0. */
  private static final long[] BITS = new long[256];

  static {
    for (int letter = 0; letter < BITS.length; letter++) {
      BITS[letter] = bits(Alphabet.DNA.code((byte) letter));
    }
  }

  /** A probe's letters as a site holds them, and where it starts from the site's first letter. */
  private record Guide(int probe, int offset, int high, int low, int compared) {}

  private final List<Guide> guides;
  private final int errors;

  /** For each letter, the places in a site that it may take, the first in bit 0. */
  private final int[] places = new int[256];

  /** The letters past a hit's start that its site may reach. */
  private final int reach;

  /** The probes must share their PAM and its side. */
  PamPlan(List<StrandedPattern> probes) {
    StrandedPattern any = probes.getFirst();
    errors = any.query().maxErrors();
    byte[] pam = any.pam();
    int first = any.before().length > 0 ? 0 : SPAN - pam.length;
    for (int letter = 0; letter < places.length; letter++) {
      places[letter] = -1;
      for (int i = 0; i < pam.length; i++) {
        boolean fits = Alphabet.DNA.matches(pam[i], Alphabet.DNA.code((byte) letter));
        places[letter] &= fits ? -1 : ~(1 << (first + i));
      }
    }
    guides = probes.stream().map(PamPlan::guide).toList();
    reach = SPAN + probes.stream().mapToInt(probe -> probe.query().length()).max().orElse(0);
  }

  /** How many of a probe's letters this filter would compare; 0 if it cannot serve it. */
  static int lettersCompared(StrandedPattern probe) {
    int pam = probe.pam().length;
    return pam == 0 || pam >= SPAN || probe.query().maxGaps() > 0
        ? 0
        : Integer.bitCount(guide(probe).compared());
  }

  /** The share of random places that have the probe's PAM. */
  static double density(StrandedPattern probe) {
    double share = 1;
    for (byte code : probe.pam()) {
      share *= Integer.bitCount(code) / 4.0;
    }
    return share;
  }

  private static Guide guide(StrandedPattern probe) {
    Query query = probe.query();
    int pam = probe.pam().length;
    int offset = probe.before().length > 0 ? pam : SPAN - pam - query.length();
    long letters = 0;
    int compared = 0;
    for (int i = Math.max(0, -offset); i < Math.min(query.length(), SPAN - offset); i++) {
      letters |= bits(query.codes()[i]) << (SPAN - 1 - offset - i);
      compared |= (query.isPlain(i) ? 1 : 0) << (SPAN - 1 - offset - i);
    }
    return new Guide(probe.id(), offset, (int) (letters >>> SPAN), (int) letters, compared);
  }

  private static long bits(byte code) {
    long base = code == 0 ? 0 : Integer.numberOfTrailingZeros(code);
    return (base >> 1) << SPAN | (base & 1);
  }

  @Override
  public boolean suitsDevice() {
    return true;
  }

  @Override
  public String describe() {
    return "PAM sites";
  }

  @Override
  public PatternFilter newFilter() {
    return new SiteFilter();
  }

  private final class SiteFilter implements PatternFilter {
    private final long[] sites = new long[BLOCK];
    private final int[] lastLetters = new int[BLOCK];
    private final int[] highs = new int[BLOCK];
    private final int[] lows = new int[BLOCK];
    private final int[] close = new int[BLOCK];
    private final byte[] padding = new byte[SPAN];
    private int count;

    /** The last letters read, as a site; and the places up to which they could begin one. */
    private long recent;

    private int begun;

    @Override
    public void sift(SequenceBatch batch, Hints hints) {
      int end = (int) Math.min((long) hints.to() + reach, batch.totalLetters());
      // Sites may hang over either end of the text, where any letters will do.
      read(padding, 0, SPAN, 0);
      count = 0;
      for (int at = Math.max(0, hints.from() - SPAN), step; at < end; at += step) {
        step = Math.min(BLOCK - SPAN - count, end - at);
        read(batch.letters().bytes(), at, at + step, 0);
        if (count > BLOCK / 2) {
          compare(hints);
        }
      }
      read(padding, 0, SPAN, end);
      compare(hints);
    }

    /** Writes a site at every letter and keeps it only at a PAM: a branch would be mispredicted. */
    private void read(byte[] letters, int from, int to, int origin) {
      long site = recent;
      int state = begun;
      int kept = count;
      for (int at = from; at < to; at++) {
        int letter = letters[at] & 0xff;
        site = (site << 1 & ~(1L << SPAN)) | BITS[letter];
        state = (state << 1 | 1) & places[letter];
        sites[kept] = site;
        lastLetters[kept] = origin + at;
        kept += state >>> (SPAN - 1);
      }
      recent = site;
      begun = state;
      count = kept;
    }

    private void compare(Hints hints) {
      for (int i = 0; i < count; i++) {
        highs[i] = (int) (sites[i] >>> SPAN);
        lows[i] = (int) sites[i];
      }
      for (Guide guide : guides) {
        markClose(guide.high(), guide.low(), guide.compared());
        for (int i = nextClose(0); i < count; i = nextClose(i + 1)) {
          hints.add(guide.probe(), lastLetters[i] - (SPAN - 1L) + guide.offset());
        }
      }
      count = 0;
    }

    /** The JIT compiler turns this loop into vector code by itself. */
    private void markClose(int high, int low, int compared) {
      int tooMany = errors + 1;
      for (int i = 0; i < count; i++) {
        int mismatches = Integer.bitCount(((highs[i] ^ high) | (lows[i] ^ low)) & compared);
        close[i] = (mismatches - tooMany) >>> 31;
      }
    }

    private int nextClose(int from) {
      int skipped = Arrays.mismatch(close, from, count, NONE_CLOSE, from, count);
      return skipped < 0 ? count : from + skipped;
    }
  }
}
