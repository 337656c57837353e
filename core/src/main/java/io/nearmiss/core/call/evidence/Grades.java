package io.nearmiss.core.call.evidence;

import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Base qualities in four grades, which stored blocks keep. The error rate of each is measured on
 * the reads, so finer steps would add little. A base of grade 0 is no evidence.
 */
public final class Grades {
  public static final int COUNT = 4;

  /** That of a base without a quality. */
  public static final byte UNSTATED = 2;

  /** The least Phred quality of grades 1, 2 and 3. */
  private static final int[] LEAST = {4, 14, 25};

  private static final byte[] OF_LETTER = new byte[256];

  static {
    for (int least : LEAST) {
      for (int letter = '!' + least; letter < OF_LETTER.length; letter++) {
        OF_LETTER[letter]++;
      }
    }
  }

  private Grades() {}

  /** Those of a record's bases {@code [from, to)}, or null if it has no qualities. */
  public static byte @Nullable [] of(SequenceBatch batch, int record, int from, int to) {
    ByteRows qualities = batch.qualities();
    if (qualities.length(record) == 0) {
      return null;
    }
    byte[] grades = new byte[to - from];
    int start = qualities.start(record) + from;
    boolean stated = false;
    for (int i = 0; i < grades.length; i++) {
      grades[i] = OF_LETTER[qualities.bytes()[start + i] & 0xff];
      stated |= qualities.bytes()[start + i] > '"';
    }
    // Programs that have no qualities to give write 0 or 1 throughout.
    return stated ? grades : unstated(grades.length);
  }

  public static byte[] unstated(int length) {
    byte[] grades = new byte[length];
    Arrays.fill(grades, UNSTATED);
    return grades;
  }

  /** Four a byte. */
  public static byte[] pack(byte[] grades) {
    byte[] packed = new byte[Math.ceilDiv(grades.length, 4)];
    for (int i = 0; i < grades.length; i++) {
      packed[i >> 2] |= (byte) (grades[i] << 2 * (i & 3));
    }
    return packed;
  }

  public static byte[] unpack(byte[] packed, int from, int count) {
    byte[] grades = new byte[count];
    for (int i = 0; i < count; i++) {
      grades[i] = (byte) (packed[from + (i >> 2)] >> 2 * (i & 3) & 3);
    }
    return grades;
  }
}
