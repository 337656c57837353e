package io.nearmiss.core.engine.gapped.seed;

import io.nearmiss.core.index.Shares;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Bases;
import io.nearmiss.core.sequence.Reference;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/**
 * Every k-mer of a reference by its key, with its flanks and position: nine bytes a base, with the
 * base itself. A bucket's entries ascend by position. It lies on the heap, whose large pages make
 * scattered loads much quicker. Thread-safe.
 */
public final class SeedTable {
  /** Positions and entry numbers are ints. */
  private static final int MAX_SPAN = Integer.MAX_VALUE - 1024;

  /** The widest vector may be loaded from the last entry on. */
  static final int PADDING = 16;

  private static final int LETTERS_AT_ONCE = 256;
  private static final int BYTES_A_BASE = 9;

  public final Reference reference;
  public final SeedPlan plan;

  /** The reference by position. Unpacking it for each seed would cost more than verifying. */
  private final byte[] codes;

  private final int keyBits;

  /** Bucket b holds entries {@code [bounds[b], bounds[b + 1])}. */
  private final int[] bounds;

  private final int[] flanks;
  private final int[] positions;

  /** Without {@code keyed} there is one bucket, so that each look-up scans the whole reference. */
  public SeedTable(Reference reference, SeedPlan plan, boolean keyed, int threads) {
    if (reference.span() > MAX_SPAN) {
      throw new BadSettingException(
          "gapped hits on more than 2.1 billion bases need an index as the reference (see `nearmiss index`), and settings that it can look up");
    }
    this.reference = reference;
    this.plan = plan;
    codes = new byte[(int) reference.span() + Reference.GAP];
    keyBits =
        keyed
            ? Math.min(
                2 * plan.length(), Long.SIZE + 2 - Long.numberOfLeadingZeros(reference.span()))
            : 0;
    int entries = (int) reference.catalog().totalLetters() + PADDING;
    flanks = new int[entries];
    positions = new int[entries];
    int shares = Shares.count(entries, 1 << keyBits, threads);
    int[][] cursors = new int[shares][1 << keyBits];
    Shares.run(shares, share -> unpack(shareStart(share, shares), shareStart(share + 1, shares)));
    Shares.run(shares, share -> walk(share, cursors, false));
    bounds = Shares.countsToCursors(cursors);
    Shares.run(shares, share -> walk(share, cursors, true));
  }

  public static boolean fitsInHalfTheHeap(long span) {
    return span <= MAX_SPAN && BYTES_A_BASE * span <= Runtime.getRuntime().maxMemory() / 2;
  }

  /** A rough time to build a table. It steers the choice of method, never the hits. */
  public static double buildNanos(long span) {
    return 20.0 * span;
  }

  /** The same for looking up one strand of a read, for each of its letters. */
  public static double letterNanos(SeedPlan plan, long span) {
    return (35 + 0.8 * Math.scalb((double) span, -2 * plan.length())) / plan.stride();
  }

  public Bases bases(int sequence) {
    return new Bases.Coded(
        codes, (int) reference.start(sequence), reference.catalog().length(sequence));
  }

  /** For a device: the bounds, flanks, positions and codes. */
  public List<MemorySegment> arrays() {
    return List.of(
        MemorySegment.ofArray(bounds),
        MemorySegment.ofArray(flanks),
        MemorySegment.ofArray(positions),
        MemorySegment.ofArray(codes));
  }

  public int span() {
    return (int) reference.span();
  }

  public int keyMask() {
    return (1 << keyBits) - 1;
  }

  Contexts newContexts() {
    return new Contexts(plan, keyBits);
  }

  /**
   * Whether two k-mers have the same bases as far as an anchor can reach, and lie that far inside
   * their sequences.
   */
  public boolean agreeAround(int one, int other) {
    int reach = plan.rest() + plan.k();
    int after = plan.length() + reach;
    if (reach >= Reference.GAP || Math.max(one, other) + after > codes.length) {
      return false;
    }
    // Sequences lie further apart than the reach, so an end would show at the rim.
    return codes[one - reach] != 0
        && codes[one + after - 1] != 0
        && Arrays.equals(codes, one - reach, one + after, codes, other - reach, other + after);
  }

  int[] bounds() {
    return bounds;
  }

  /** Each entry's {@link Contexts#flanks}. */
  int[] flanks() {
    return flanks;
  }

  int flanksOf(int entry) {
    return flanks[entry];
  }

  /** An entry's {@link Contexts#farFlanks}, up to a stride of at most 16. */
  int farFlanks(int entry) {
    int before = positions[entry] - 1;
    int after = positions[entry] + plan.length();
    int both = 0;
    for (int i = plan.stride() - 1; i >= SeedPlan.MAX_FLANK; i--) {
      int two = codes[after + i] << 16 | codes[before - i];
      both = both << 2 | (two >>> 1 | two >>> 2) & 3 * FlankTest.ONES;
    }
    return both;
  }

  public int position(int entry) {
    return positions[entry];
  }

  /**
   * The first of entries {@code [from, to)} at or after a position, or {@code to}. It is often
   * near.
   */
  public int firstFrom(long position, int from, int to) {
    int low = from;
    int high = from;
    for (long step = 1; high < to && position(high) < position; step *= 2) {
      low = high + 1;
      high = (int) Math.min(to, high + step);
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (position(middle) < position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private int shareStart(int share, int shares) {
    return Reference.GAP + (int) (Math.max(0, reference.span() - Reference.GAP) * share / shares);
  }

  private void unpack(int start, int end) {
    for (int from = start; from < end; from += LETTERS_AT_ONCE) {
      reference.copyCodes(from, Math.min(LETTERS_AT_ONCE, end - from), codes, from);
    }
  }

  /**
   * A counting sort: the first walk counts, and the second enters. Short steps let the JVM compile
   * them early.
   */
  private void walk(int share, int[][] cursors, boolean entering) {
    Contexts contexts = newContexts();
    int end = shareStart(share + 1, cursors.length);
    for (int from = shareStart(share, cursors.length); from < end; from += LETTERS_AT_ONCE) {
      int count = Math.min(LETTERS_AT_ONCE, end - from);
      contexts.loadCodes(codes, from, count);
      visit(contexts, from, count, cursors[share], entering);
    }
  }

  private void visit(Contexts contexts, int from, int count, int[] cursors, boolean entering) {
    int length = plan.length();
    int known = 0;
    for (int i = 0; i < length - 1; i++) {
      known = codes[from + i] == 0 ? 0 : known + 1;
    }
    for (int i = 0; i < count; i++) {
      known = codes[from + i + length - 1] == 0 ? 0 : known + 1;
      long context = contexts.at(i);
      if (known >= length && entering) {
        int entry = cursors[contexts.key(context)]++;
        flanks[entry] = contexts.flanks(context, contexts.reversed(context));
        positions[entry] = from + i;
      } else if (known >= length) {
        cursors[contexts.key(context)]++;
      }
    }
  }
}
