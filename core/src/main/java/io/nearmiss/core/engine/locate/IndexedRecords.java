package io.nearmiss.core.engine.locate;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import org.jspecify.annotations.Nullable;

/** Streams the sequences of an index as records: in capitals, with N for all that is no base. */
public final class IndexedRecords {
  private static final int STEP = 1 << 13;

  private final Reference reference;
  private final byte[] letterOf = new byte[16];
  private int next;

  public IndexedRecords(Reference reference) {
    this.reference = reference;
    for (byte code = 0; code < letterOf.length; code++) {
      letterOf[code] = Alphabet.DNA.letter(code);
    }
  }

  /** Whole sequences that fit in so many letters, at least one; or null at the end. */
  public @Nullable SequenceBatch next(int maxLetters) {
    Catalog catalog = reference.catalog();
    int first = next;
    if (first == catalog.size()) {
      return null;
    }
    int total = catalog.length(next++);
    while (next < catalog.size() && catalog.length(next) <= maxLetters - total) {
      total += catalog.length(next++);
    }
    byte[] letters = new byte[total];
    int[] offsets = new int[next - first + 1];
    for (int i = 0; i < next - first; i++) {
      offsets[i + 1] = offsets[i] + catalog.length(first + i);
      decode(reference.start(first + i), letters, offsets[i], offsets[i + 1]);
    }
    return SequenceBatch.bare(catalog.names().slice(first, next), new ByteRows(letters, offsets));
  }

  /** Goes in steps, so that the codes are still in the cache when they become letters. */
  private void decode(long position, byte[] letters, int from, int to) {
    for (int at = from, count; at < to; at += count) {
      count = Math.min(STEP, to - at);
      reference.copyCodes(position + at - from, count, letters, at);
      spell(letters, at, at + count);
    }
  }

  private void spell(byte[] codes, int from, int to) {
    for (int i = from; i < to; i++) {
      codes[i] = letterOf[codes[i] & 15];
    }
  }
}
