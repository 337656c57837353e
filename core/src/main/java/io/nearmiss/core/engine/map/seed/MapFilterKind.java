package io.nearmiss.core.engine.map.seed;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import java.util.Locale;

/** The values of {@code map --filter}. */
public enum MapFilterKind {
  /** Tests stored neighbourhoods with whichever test is cheapest. */
  NEIGHBOURHOOD,
  /** Tests them one at a time with the row-wise automaton. */
  BPR,
  /** Tests them with the row-wise automaton, many to a word or vector. */
  MFLBPR,
  /** Ignores them: every occurrence of a seed is a candidate. */
  OFFSET,
  /** Uses no index. */
  SCAN;

  public static MapFilterKind of(SearchSpec spec) {
    boolean dna = spec.alphabet() == Alphabet.DNA;
    if (spec.filter().equals(SearchSpec.AUTO)) {
      return dna ? NEIGHBOURHOOD : SCAN;
    }
    for (MapFilterKind kind : values()) {
      if (kind.label().equalsIgnoreCase(spec.filter())) {
        if (!dna && kind != SCAN) {
          throw new BadSettingException("the index holds DNA only; other alphabets are scanned");
        }
        if (spec.metric() == Metric.HAMMING && (kind == BPR || kind == MFLBPR)) {
          throw new BadSettingException("the " + kind.label() + " filter needs the edit metric");
        }
        return kind;
      }
    }
    throw new BadSettingException(
        "map has no filter '"
            + spec.filter()
            + "'; it has auto, neighbourhood, bpr, mflbpr, offset and scan");
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
