package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.sequence.Alphabet;
import java.util.List;

/** Rough odds of chance matches. They choose among lossless filters, so they affect only time. */
final class Selectivity {
  /** Added to the count of each base, so that a few probes say little about the target. */
  private static final double PRIOR_COUNT = 25;

  private Selectivity() {}

  /** One over the chance that two letters of real data agree. */
  static int variety(Alphabet alphabet) {
    return switch (alphabet) {
      case DNA -> 4;
      case PROTEIN -> 16;
      case TEXT -> 8;
    };
  }

  /** The same for these probes' target, which is likely as rich in some bases as they are. */
  static double variety(List<StrandedPattern> probes) {
    Alphabet alphabet = probes.getFirst().query().alphabet();
    if (alphabet != Alphabet.DNA) {
      return variety(alphabet);
    }
    long[] counts = new long[16];
    for (StrandedPattern probe : probes) {
      for (byte code : probe.query().codes()) {
        counts[code]++;
      }
    }
    double sum = 0;
    double squares = 0;
    for (int base = 1; base <= 8; base *= 2) {
      double count = counts[base] + PRIOR_COUNT;
      sum += count;
      squares += count * count;
    }
    return sum * sum / squares;
  }

  /** How much a letter narrows a search, in quarters of what a plain letter does. */
  static int quarters(Query query, int index) {
    return query.isPlain(index)
        ? 4
        : switch (Integer.bitCount(query.codes()[index])) {
          case 0 -> 4;
          case 2 -> 2;
          case 3 -> 1;
          default -> 0;
        };
  }

  /** The fewest plain letters that match random text this rarely, with the query's errors. */
  static int lettersFor(Query query, double odds) {
    int errors = query.maxErrors();
    int variety = variety(query.alphabet());
    int waysToErr = query.maxGaps() == 0 ? variety - 1 : 2 * variety - 1;
    // The logarithm of C(letters, errors) * waysToErr^errors / variety^letters.
    double logOdds = errors * (Math.log(waysToErr) - Math.log(variety));
    int letters = errors;
    do {
      letters++;
      logOdds += Math.log((double) letters / (letters - errors) / variety);
    } while (logOdds > Math.log(odds) || letters * (variety - 1L) < (long) errors * variety);
    return letters;
  }
}
