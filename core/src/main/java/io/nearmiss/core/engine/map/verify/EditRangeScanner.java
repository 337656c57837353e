package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.align.pattern.MyersColumn;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.search.SlicedStep;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Reference;
import java.util.Arrays;

/** Finds the exact edit distance at each end in a range, for any length, k and alphabet. */
final class EditRangeScanner {
  private final Reference reference;
  private final byte[] text = new byte[1024];

  /** For each code and block, the rows whose letter matches it. */
  private long[] matches = new long[0];

  private final MyersColumn column = new MyersColumn();
  private int length;
  private int k;
  private int blocks;

  EditRangeScanner(Reference reference) {
    this.reference = reference;
  }

  void load(QueryGroup group, int query) {
    length = group.lengths[query];
    k = group.maxErrors[query];
    blocks = Math.ceilDiv(length, 64);
    boolean dna = reference.alphabet() == Alphabet.DNA;
    int cells = (dna ? 9 : 256) * blocks;
    if (matches.length < cells) {
      matches = new long[cells];
    }
    Arrays.fill(matches, 0, cells, 0);
    for (int row = 0; row < length; row++) {
      int code = group.codes[group.codesStart(query) + row] & 0xff;
      if (code != 0 || !dna) {
        matches[code * blocks + (row >>> 6)] |= 1L << row;
      }
    }
  }

  /** Adds those of ends {@code [from, to)} that are within k of the loaded query. */
  void scan(int query, long from, long to, MatchEnds ends) {
    long start = Math.max(reference.start(reference.sequenceAt(from - 1)), from - length - k);
    column.start(length, k);
    for (long at = start; at < to - 1 && column.isAlive(); at += text.length) {
      SlicedStep.mayPause();
      int count = (int) Math.min(text.length, to - 1 - at);
      reference.copyCodes(at, count, text, 0);
      for (int i = 0; i < count && column.isAlive(); i++) {
        long end = at + i + 1;
        column.advance(matches, (text[i] & 0xff) * blocks);
        if (column.distance() <= k && end >= from) {
          ends.add(query, end, column.distance());
        }
        column.dropAbove(length - k - (to - end));
      }
    }
  }
}
