package io.nearmiss.core.engine.map.seed;

import io.nearmiss.core.index.Gather;
import io.nearmiss.core.index.NeighbourhoodIndex;

/** Tests neighbourhoods in plain Java. */
public class ScalarNeighbourhoodKernel implements NeighbourhoodKernel {
  private static final int LINE = 64;

  /** Further into a run, the processor fetches ahead by itself. */
  private static final int TOUCHED_LINES = 32;

  final NeighbourhoodIndex index;
  private final long[] touched = new long[256];

  public ScalarNeighbourhoodKernel(NeighbourhoodIndex index) {
    this.index = index;
  }

  @Override
  public final int sift(SeedHits probes, int from, int to, long[] survivors) {
    int size = 0;
    for (int probe = from; probe < to; ) {
      for (int end = touch(probes, probe, to); probe < end; probe++) {
        size = siftProbe(probes, probe, survivors, size);
      }
    }
    return size;
  }

  /** Brings the start of the next few probes' runs into the cache, and returns their end. */
  private int touch(SeedHits probes, int from, int to) {
    int lines = 0;
    int probe = from;
    for (; probe < to && lines <= touched.length - TOUCHED_LINES - 1; probe++) {
      if (SeedHits.kind(probes.tests[probe]) != SeedHits.PASS) {
        long at = 8 * probes.firstEntries[probe];
        long last = at + Math.min(8 * probes.counts[probe] - 8, LINE * TOUCHED_LINES);
        for (; at < last; at += LINE) {
          touched[lines++] = at;
        }
        touched[lines++] = last;
      }
    }
    Gather.longs(index.neighbourhoods(), touched, lines);
    return probe;
  }

  /** Appends the survivors among a probe's entries; returns the new size. */
  int siftProbe(SeedHits probes, int probe, long[] survivors, int size) {
    return switch (SeedHits.kind(probes.tests[probe])) {
      case SeedHits.PASS -> all(probe, probes.counts[probe], survivors, size);
      case SeedHits.BPR -> byAutomaton(probes, probe, 1, survivors, size);
      case SeedHits.MFLBPR -> byAutomaton(probes, probe, 4, survivors, size);
      default -> byFormula(probes, probe, survivors, size);
    };
  }

  private static int all(int probe, int count, long[] survivors, int size) {
    for (int offset = 0; offset < count; offset++) {
      survivors[size + offset] = (long) probe << 32 | offset;
    }
    return size + count;
  }

  private int byFormula(SeedHits probes, int probe, long[] survivors, int size) {
    int test = probes.tests[probe];
    long pattern = probes.words[probe];
    long flags = NeighbourhoodTests.flags(test);
    int next = size;
    for (int offset = 0; offset < probes.counts[probe]; offset++) {
      long word = index.neighbourhood(probes.firstEntries[probe] + offset);
      boolean passes =
          SeedHits.kind(test) == SeedHits.ONE_EDIT
              ? NeighbourhoodTests.withinOneEdit(word, pattern, flags)
              : Long.bitCount(NeighbourhoodTests.differing(word, pattern, flags))
                  <= SeedHits.budget(test);
      survivors[next] = (long) probe << 32 | offset;
      next += passes ? 1 : 0;
    }
    return next;
  }

  private int byAutomaton(SeedHits probes, int probe, int slices, long[] survivors, int size) {
    int test = probes.tests[probe];
    int skip = SeedHits.skip(test);
    int high = NeighbourhoodTests.patternPlane(probes.words[probe], test, 0);
    int low = NeighbourhoodTests.patternPlane(probes.words[probe], test, 1);
    int next = size;
    for (int offset = 0; offset < probes.counts[probe]; offset += slices) {
      int used = Math.min(slices, probes.counts[probe] - offset);
      long early = 0;
      long late = 0;
      for (int slice = 0; slice < used; slice++) {
        long word = index.neighbourhood(probes.firstEntries[probe] + offset + slice) << 2 * skip;
        early |= word >>> 48 << 16 * slice;
        late |= (word >>> 32 & 0xffff) << 16 * slice;
      }
      long accepted =
          NeighbourhoodTests.automaton(
              early, late, high, low, SeedHits.length(test) - skip, SeedHits.budget(test));
      for (int slice = 0; slice < used; slice++) {
        survivors[next] = (long) probe << 32 | offset + slice;
        next += (int) (accepted >>> 16 * slice) & 1;
      }
    }
    return next;
  }
}
