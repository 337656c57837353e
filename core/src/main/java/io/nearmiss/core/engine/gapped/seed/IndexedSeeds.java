package io.nearmiss.core.engine.gapped.seed;

import io.nearmiss.core.engine.indexed.PackedStrand;
import io.nearmiss.core.engine.indexed.PieceLookup;
import io.nearmiss.core.engine.indexed.WindowCheck;
import io.nearmiss.core.engine.indexed.WindowIndex;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.Sorted;
import java.util.Arrays;

/**
 * Lists a strand's seeds without a {@link SeedTable}. The index gives a pair of letters on every
 * anchor, and the anchor's seeds lie within a window and k diagonals of that pair. Seeds that have
 * no anchor may be left out, as they never make a hit. One thread at a time.
 */
public final class IndexedSeeds {
  /** Takes k-mers in order along the strand and then along the reference, each once. */
  @FunctionalInterface
  public interface Sink {
    void accept(int start, long position);
  }

  private static final int LETTERS_AT_ONCE = 128;

  /** A seed is one number: its start, counted from {@link #origin}, above its position. */
  private static final int POSITION_BITS = 40;

  private final SeedPlan plan;
  private final Reference reference;
  private final PieceLookup lookup;
  private final WindowCheck check;
  private final SearchStats stats;
  private final PackedStrand strand = new PackedStrand();

  /** The start of the strand's first sampled k-mer. */
  private int firstSample;

  private int origin;
  private long[] seeds = new long[1 << 10];
  private int size;

  public IndexedSeeds(SeedPlan plan, WindowIndex index, SearchStats stats) {
    this.plan = plan;
    this.stats = stats;
    reference = index.reference();
    lookup = index.newLookup();
    check = index.newCheck();
  }

  /** Takes one of {@link Lookups#ofStrands}. */
  public void list(Lookups strands, int chosen, Sink sink) {
    ByteRows letters = strands.batch.letters();
    int record = strands.record(chosen);
    boolean reverse = strands.reverse(chosen);
    int length = letters.length(record);
    strand.load(letters.bytes(), letters.start(record), letters.end(record), reverse);
    // Both strands are sampled at the same letters of the read.
    firstSample = reverse ? Math.floorMod(length - plan.length(), plan.stride()) : 0;
    origin = 0;
    size = 0;
    PieceLookup.Sink addAround =
        (start, position) -> {
          strands.checkAbandoned();
          if (check.passesThrough(strand, start, position)) {
            addSeedsAround(start, position);
          }
          return true;
        };
    for (int from = 0, to; from < length; from = to) {
      strands.checkAbandoned();
      to = from + Math.min(LETTERS_AT_ONCE, length - from);
      lookup.search(strand, from, to, addAround);
      giveSeedsBefore(to == length ? length : Math.max(0, to - plan.window()), sink);
    }
    stats.candidates.add(lookup.takeCount());
  }

  private void addSeedsAround(int start, long position) {
    int from = Math.max(0, start - plan.window());
    int last = Math.min(start + plan.rest(), strand.length() - plan.length());
    long kmer = (1L << plan.length()) - 1;
    for (int sample = from + Math.floorMod(firstSample - from, plan.stride());
        sample <= last;
        sample += plan.stride()) {
      long middle = position + sample - start;
      long end = Math.min(reference.span(), middle + plan.k() + 1);
      for (long at = Math.max(0, middle - plan.k()); at < end; at++) {
        if ((strand.mismatches(sample, reference, at) & kmer) == 0) {
          add((long) (sample - origin) << POSITION_BITS | at);
        }
      }
    }
  }

  private void add(long seed) {
    if (size == seeds.length) {
      sortDistinct();
      if (2 * size > seeds.length) {
        seeds = Arrays.copyOf(seeds, Math.multiplyExact(2, seeds.length));
      }
    }
    seeds[size++] = seed;
  }

  /** No later candidate adds a seed that starts before {@code end}. */
  private void giveSeedsBefore(int end, Sink sink) {
    sortDistinct();
    long bound = (long) (end - origin) << POSITION_BITS;
    int given = 0;
    for (; given < size && seeds[given] < bound; given++) {
      long seed = seeds[given];
      sink.accept(origin + (int) (seed >>> POSITION_BITS), seed & (1L << POSITION_BITS) - 1);
    }
    size -= given;
    for (int i = 0; i < size; i++) {
      seeds[i] = seeds[given + i] - bound;
    }
    origin = end;
  }

  private void sortDistinct() {
    Arrays.sort(seeds, 0, size);
    size = Sorted.dropRepeats(seeds, size);
  }
}
