package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.align.edit.EditHits;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.search.SlicedStep;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Reference;

/** The reference beside one query. Most hits have no gap, and their CIGARs need no unpacking. */
record FacedText(Reference reference, QueryGroup group, int query) implements EditHits.Text {
  @Override
  public void copyCodes(long position, int length, byte[] codes, int offset) {
    reference.copyCodes(position, length, codes, offset);
  }

  @Override
  public boolean alignsWithoutGaps(long start, int mismatches, Cigar cigar) {
    if (reference.alphabet() != Alphabet.DNA) {
      return false;
    }
    SlicedStep.mayPause();
    cigar.clear();
    int length = group.lengths[query];
    int left = mismatches;
    int written = 0;
    for (int done = 0; done < length; done += 64) {
      long differing = group.differing(query, done, reference, start);
      left -= Long.bitCount(differing);
      if (left < 0) {
        return false;
      }
      for (; differing != 0; differing &= differing - 1) {
        int at = done + Long.numberOfTrailingZeros(differing);
        cigar.add(Cigar.MATCH, at - written).add(Cigar.MISMATCH, 1);
        written = at + 1;
      }
    }
    cigar.add(Cigar.MATCH, length - written);
    return left == 0;
  }
}
