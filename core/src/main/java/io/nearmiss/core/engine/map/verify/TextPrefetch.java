package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.index.Gather;
import io.nearmiss.core.sequence.Reference;

/** Brings the text at several places into the cache at once, so that their misses overlap. */
final class TextPrefetch {
  static final int PLACES = 128;

  private final Reference reference;
  private final long[] offsets = new long[2 * PLACES];

  TextPrefetch(Reference reference) {
    this.reference = reference;
  }

  /** Sets one of the places: about 128 letters from a position on. */
  void set(int place, long position) {
    offsets[2 * place] = (position >>> 6) * Reference.BLOCK_BYTES;
    offsets[2 * place + 1] = offsets[2 * place] + 64;
  }

  void fetch(int places) {
    Gather.longs(reference.storage(), offsets, 2 * places);
  }
}
