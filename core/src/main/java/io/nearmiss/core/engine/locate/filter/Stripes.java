package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.EightBytes;
import java.util.stream.IntStream;

/**
 * Text turned on its side, so that one bitwise operation advances many places in it.
 *
 * <p>The text is cut into stripes of equal length, {@link #LANES} to a block, and each is followed
 * some way into the next. For every block, step along the stripes and symbol, in that order, {@link
 * #planes} holds {@link #WORDS} longs: bit i is set if the letter of stripe i at that step
 * mismatches the symbol. A symbol is one of the patterns' codes, so IUPAC costs nothing extra.
 */
final class Stripes {
  static final int WORDS = 8;
  static final int LANES = WORDS * Long.SIZE;

  /** A block of DNA stripes this long stays in the second-level cache. */
  private static final int MAX_LENGTH = 512;

  /** For each symbol, the letters that match it. Symbol 0 is padding, and is never written. */
  private final int[][] lettersOf;

  private final long[] square = new long[Long.SIZE];
  private final long[] nibbles = new long[32];

  long[] planes = new long[0];
  int blocks;
  int length;

  /** The longs in one block. */
  int blockSize;

  private long origin;

  Stripes(int[][] lettersOf) {
    this.lettersOf = lettersOf;
  }

  static int[] lettersMatching(Alphabet alphabet, byte code) {
    return IntStream.range(0, 256)
        .filter(letter -> alphabet.matches(code, alphabet.code((byte) letter)))
        .toArray();
  }

  /** The longs in one step. */
  int stride() {
    return lettersOf.length * WORDS;
  }

  /** Adds a hint for each stripe of one word that a probe flagged in one group of steps. */
  void hint(LaneProgram program, int word, int group, long flags, Hints hints) {
    for (long set = flags; set != 0; set &= set - 1) {
      int stripe = word * Long.SIZE + Long.numberOfTrailingZeros(set);
      hints.add(program.probe(), position(stripe, group * Hints.GROUP) - program.shift());
    }
  }

  /** Where in the text a stripe is at a step. Stripes are numbered across blocks. */
  private long position(int stripe, int step) {
    return origin + (long) stripe * length + step;
  }

  /** Lays out {@code count} letters, and {@code overlap} more after each stripe. */
  void lay(byte[] letters, long from, int count, int overlap) {
    origin = from;
    blocks = Math.ceilDiv(count, LANES * MAX_LENGTH);
    length = Math.ceilDiv(count, blocks * LANES * Hints.GROUP) * Hints.GROUP;
    int steps = Math.ceilDiv(length + overlap, Long.BYTES) * Long.BYTES;
    blockSize = steps * stride();
    if (planes.length < blocks * blockSize) {
      planes = new long[blocks * blockSize];
    }
    for (int word = 0; word < blocks * WORDS; word++) {
      int first = word / WORDS * blockSize + word % WORDS;
      for (int step = 0; step < steps; step += Long.BYTES) {
        gather(letters, position(word * Long.SIZE, step));
        transpose(square);
        for (int i = 0; i < Long.BYTES; i++) {
          compare(Byte.SIZE * i, first + (step + i) * stride());
        }
      }
    }
  }

  /** Reads eight letters from each of 64 stripes. Past the array's ends, letters read as 0. */
  private void gather(byte[] letters, long first) {
    if (first >= 0 && first + 63L * length + Long.BYTES <= letters.length) {
      for (int i = 0, at = (int) first; i < Long.SIZE; i++, at += length) {
        square[i] = (long) EightBytes.WORDS.get(letters, at);
      }
      return;
    }
    for (int i = 0; i < Long.SIZE; i++) {
      long at = first + (long) i * length;
      square[i] = 0;
      for (long j = Math.max(0, at); j < Math.min(letters.length, at + Long.BYTES); j++) {
        square[i] |= (letters[(int) j] & 0xffL) << (Byte.SIZE * (j - at));
      }
    }
  }

  /** Transposes 64 by 64 bits, by swapping ever smaller blocks across the diagonal. */
  private static void transpose(long[] bits) {
    for (int i = 0; i < 8; i++) {
      swapEight(bits, i, 8, 0x00000000ffffffffL, 0x0000ffff0000ffffL, 0x00ff00ff00ff00ffL);
    }
    for (int i = 0; i < Long.SIZE; i += 8) {
      swapEight(bits, i, 1, 0x0f0f0f0f0f0f0f0fL, 0x3333333333333333L, 0x5555555555555555L);
    }
  }

  /** Three rounds of swaps among eight rows that lie {@code gap} apart. */
  private static void swapEight(long[] bits, int at, int gap, long far, long middle, long near) {
    for (int i = 0; i < 4; i++) {
      swap(bits, at + i * gap, 4 * gap, far);
    }
    for (int i = 0; i < 4; i++) {
      swap(bits, at + (i + (i & 2)) * gap, 2 * gap, middle);
    }
    for (int i = 0; i < 4; i++) {
      swap(bits, at + 2 * i * gap, gap, near);
    }
  }

  private static void swap(long[] bits, int row, int distance, long mask) {
    long differing = (bits[row] >>> distance ^ bits[row + distance]) & mask;
    bits[row] ^= differing << distance;
    bits[row + distance] ^= differing;
  }

  /** Writes one step's word for each symbol, from the eight bit planes of its letters. */
  private void compare(int bitPlanes, int at) {
    decodeNibble(bitPlanes, 0);
    decodeNibble(bitPlanes + 4, 16);
    for (int symbol = 1; symbol < lettersOf.length; symbol++) {
      long matching = 0;
      for (int letter : lettersOf[symbol]) {
        matching |= nibbles[letter & 15] & nibbles[16 + (letter >>> 4 & 15)];
      }
      planes[at + symbol * WORDS] = ~matching;
    }
  }

  /** For each value of four bits, the stripes that have it. */
  private void decodeNibble(int bitPlanes, int into) {
    long a = square[bitPlanes];
    long b = square[bitPlanes + 1];
    long c = square[bitPlanes + 2];
    long d = square[bitPlanes + 3];
    decodePair(a, b, ~c & ~d, into);
    decodePair(a, b, c & ~d, into + 4);
    decodePair(a, b, ~c & d, into + 8);
    decodePair(a, b, c & d, into + 12);
  }

  private void decodePair(long a, long b, long among, int into) {
    nibbles[into] = among & ~a & ~b;
    nibbles[into + 1] = among & a & ~b;
    nibbles[into + 2] = among & ~a & b;
    nibbles[into + 3] = among & a & b;
  }
}
