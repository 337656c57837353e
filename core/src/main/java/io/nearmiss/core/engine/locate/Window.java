package io.nearmiss.core.engine.locate;

import io.nearmiss.core.align.edit.EditHits;
import io.nearmiss.core.align.pattern.PatternMatcher;
import io.nearmiss.core.sequence.Alphabet;

/** A reusable copy of some of a target's letters, as codes. */
final class Window implements EditHits.Text {
  private final Alphabet alphabet;
  private final Ends ends = new Ends();

  byte[] codes = new byte[256];
  private int length;

  /** The positions in the target of the first letter and after the last. */
  int start;

  int end;

  Window(Alphabet alphabet) {
    this.alphabet = alphabet;
  }

  /** Takes what the target has of positions {@code [from, to)}. */
  void load(Target target, long from, long to) {
    start = Math.clamp(from, 0, target.length());
    end = Math.clamp(to, start, target.length());
    length = end - start;
    if (codes.length < length) {
      codes = new byte[length];
    }
    alphabet.encode(target.letters(), target.offset() + start, target.offset() + end, codes);
  }

  /** A matcher's ends in these letters, valid until the next scan. */
  Ends scan(PatternMatcher matcher) {
    ends.clear();
    matcher.scan(codes, length, ends);
    return ends;
  }

  void reverse() {
    for (int left = 0, right = length - 1; left < right; left++, right--) {
      byte kept = codes[left];
      codes[left] = codes[right];
      codes[right] = kept;
    }
  }

  @Override
  public void copyCodes(long position, int count, byte[] into, int offset) {
    System.arraycopy(codes, (int) position, into, offset, count);
  }
}
