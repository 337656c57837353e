package io.nearmiss.core.engine.screen.seed;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Reference;

/** A reusable copy of some letters, from which tuples and their flanks are cheap to read. */
sealed interface Stretch permits DnaStretch, ByteStretch {
  static Stretch of(SearchSpec spec) {
    return spec.alphabet() == Alphabet.DNA
        ? new DnaStretch(spec.bothStrands())
        : new ByteStretch(spec.alphabet());
  }

  /** Takes letters as written. */
  void load(byte[] letters, int from, int length);

  void load(Reference reference, long from, int length);

  /**
   * Appends the tuples at {@code count} offsets, a stride apart, but for those that can match
   * nothing. Flanks that reach past the stretch hold any letters there.
   */
  void sample(int from, int count, int stride, KmerKeys keys, SampledKmers out);
}
