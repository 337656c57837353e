package io.nearmiss.core.locate.sieve;

import io.nearmiss.core.sequence.ByteRows;
import java.util.Arrays;

/** Finds records in a batch that is read as one text. */
public final class Records {
  private Records() {}

  /** The record that holds the letter at this position. */
  public static int at(ByteRows letters, int position) {
    int found = Arrays.binarySearch(letters.offsets(), position);
    int record = found < 0 ? ~found - 1 : found;
    while (letters.end(record) == position) {
      record++;
    }
    return record;
  }
}
