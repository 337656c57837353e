package io.nearmiss.core.engine.screen.seed;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.search.SearchSpec;

/** Rough times of single steps, in nanoseconds. They steer choices of method, never the hits. */
public final class StepCosts {
  /** Sampling a tuple twice and storing it. */
  static final double TABLE_FILL = 25;

  /** The quick flank test of one entry, with its share of memory traffic. */
  static final double TABLE_ENTRY = 0.5;

  /** Fetching the rest of an entry, and the full flank test. */
  static final double FLANK_TEST = 25;

  private StepCosts() {}

  /** Sampling a tuple and finding its bucket, in a table that does or does not fit in the cache. */
  static double lookUp(long entries) {
    return entries < 100_000 ? 15 : 35;
  }

  /** Extending one candidate along its diagonal. */
  public static double candidate(SearchSpec spec) {
    return 90 + 4.0 * spec.maxErrors(0);
  }

  public static double scannedCell(Backend backend) {
    return backend.usesVectors() ? 0.02 : 0.3;
  }

  /** The chance that two letters agree: bases and amino acids taken as even, text as English. */
  public static double agreement(SearchSpec spec) {
    return switch (spec.alphabet()) {
      case DNA -> 1.0 / 4;
      case PROTEIN -> 1.0 / 20;
      case TEXT -> 1.0 / 14;
    };
  }
}
