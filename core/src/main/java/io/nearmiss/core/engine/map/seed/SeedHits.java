package io.nearmiss.core.engine.map.seed;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Runs of index entries, each with the test that their neighbourhoods must pass.
 *
 * <p>A test compares letters {@code [skip, length)} of a word from the query with a neighbourhood
 * whose first {@code skip} letters are known to agree, and allows {@code budget} errors.
 */
public final class SeedHits {
  /** Passes every entry. */
  static final int PASS = 0;

  /** Counts mismatches. */
  public static final int MISMATCHES = 1;

  /** Allows one edit, in closed form. */
  public static final int ONE_EDIT = 2;

  /** Runs the row-wise automaton on one neighbourhood at a time. */
  public static final int BPR = 3;

  /** Runs it on many at once. */
  public static final int MFLBPR = 4;

  /** The automaton reads this many letters of a neighbourhood at most. */
  public static final int SLICE_LETTERS = 16;

  public static final int MAX_BUDGET = 3;

  /** Longer runs are split, so that a kernel's output stays small. */
  public static final int MAX_ENTRIES = 1 << 14;

  public long[] firstEntries = new long[1024];
  public int[] counts = new int[1024];
  public long[] words = new long[1024];

  /** A byte each, from the lowest: kind, budget, skip, length. */
  public int[] tests = new int[1024];

  /** Added to an entry's position, gives its {@link CandidateKeys key}. */
  long[] keyBases = new long[1024];

  public int size;

  public static int test(int kind, int budget, int skip, int length) {
    return kind | budget << 8 | skip << 16 | length << 24;
  }

  static int kind(int test) {
    return test & 0xff;
  }

  static int budget(int test) {
    return test >>> 8 & 0xff;
  }

  static int skip(int test) {
    return test >>> 16 & 0xff;
  }

  static int length(int test) {
    return test >>> 24;
  }

  public void add(long from, long to, long word, int test, long keyBase) {
    long first = from;
    // An empty run is written and not counted: a branch on it would be wrong half of the time.
    do {
      if (size == counts.length) {
        grow();
      }
      firstEntries[size] = first;
      counts[size] = (int) Math.min(MAX_ENTRIES, to - first);
      words[size] = word;
      tests[size] = test;
      keyBases[size] = keyBase;
      size += (int) (first - to >>> 63);
      first += MAX_ENTRIES;
    } while (first < to);
  }

  /** Becomes a copy of another's runs for some queries. */
  public void copy(SeedHits all, BitSet queries) {
    size = 0;
    for (int probe = 0; probe < all.size; probe++) {
      if (queries.get(all.query(probe))) {
        long first = all.firstEntries[probe];
        add(
            first,
            first + all.counts[probe],
            all.words[probe],
            all.tests[probe],
            all.keyBases[probe]);
      }
    }
  }

  /** Cuts every run down to its first entries. */
  public void keepFirst(int entries) {
    for (int probe = 0; probe < size; probe++) {
      counts[probe] = Math.min(counts[probe], entries);
    }
  }

  public int query(int probe) {
    return CandidateKeys.query(keyBases[probe]);
  }

  private void grow() {
    firstEntries = Arrays.copyOf(firstEntries, 2 * size);
    counts = Arrays.copyOf(counts, 2 * size);
    words = Arrays.copyOf(words, 2 * size);
    tests = Arrays.copyOf(tests, 2 * size);
    keyBases = Arrays.copyOf(keyBases, 2 * size);
  }
}
