package io.nearmiss.core.sequence;

import static io.nearmiss.core.sequence.EightBytes.WORDS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Sequences laid along one axis of long positions, off the heap. Thread-safe.
 *
 * <p>{@link #GAP} unknown letters precede each sequence and {@link #TAIL} follow the last, so a
 * kernel may read a little past either end. DNA is held in blocks of 64 letters, each three
 * little-endian longs: the planes {@link #HIGH} and {@link #LOW} (A=00, C=01, G=10, T=11) and
 * {@link #UNKNOWN}. Bit i is letter i of the block, and an unknown letter reads as A in the first
 * two. Other alphabets take one code a byte.
 */
public final class Reference {
  public static final int GAP = 64;
  static final int TAIL = 256;

  /** Byte offsets of the planes inside a block. */
  public static final int HIGH = 0;

  public static final int LOW = 8;
  public static final int UNKNOWN = 16;
  public static final int BLOCK_BYTES = 24;

  public static final ValueLayout.OfLong WORD =
      ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

  /** Entry b has byte i set to bit i of b. */
  private static final long[] SPREAD = new long[256];

  static {
    Arrays.setAll(SPREAD, bits -> Long.expand(bits, 0x0101010101010101L));
  }

  private final Alphabet alphabet;
  private final Catalog catalog;
  private final long[] starts;
  private final MemorySegment storage;

  public Reference(Alphabet alphabet, Catalog catalog, MemorySegment storage) {
    this.alphabet = alphabet;
    this.catalog = catalog;
    this.storage = storage;
    starts = new long[catalog.size() + 1];
    starts[0] = GAP;
    for (int i = 0; i < catalog.size(); i++) {
      starts[i + 1] = starts[i] + catalog.length(i) + GAP;
    }
  }

  /** The size of the storage for these sequences. */
  public static long storageBytes(Alphabet alphabet, Catalog catalog) {
    long blocks = Math.ceilDiv(catalog.totalLetters() + (long) GAP * catalog.size() + TAIL, 64);
    return blocks * (alphabet == Alphabet.DNA ? BLOCK_BYTES : 64);
  }

  public Alphabet alphabet() {
    return alphabet;
  }

  public Catalog catalog() {
    return catalog;
  }

  public MemorySegment storage() {
    return storage;
  }

  public long start(int sequence) {
    return starts[sequence];
  }

  public long end(int sequence) {
    return starts[sequence + 1] - GAP;
  }

  /** The position after the last sequence's last letter. */
  public long span() {
    return starts[catalog.size()] - GAP;
  }

  /** The last sequence that starts at or before a position, or the first if none does. */
  public int sequenceAt(long position) {
    int found = Arrays.binarySearch(starts, 0, catalog.size(), position);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  /** DNA only: one plane's bits for the 64 letters from a position on, the first in bit 0. */
  public long bits(int plane, long position) {
    long at = (position >>> 6) * BLOCK_BYTES + plane;
    int shift = (int) position & 63;
    return storage.get(WORD, at) >>> shift | storage.get(WORD, at + BLOCK_BYTES) << 1 << ~shift;
  }

  /** DNA only: the {@link Alphabet} code at a position. */
  byte baseAt(long position) {
    long block = (position >>> 6) * BLOCK_BYTES;
    long high = storage.get(WORD, block + HIGH) >>> position & 1;
    long low = storage.get(WORD, block + LOW) >>> position & 1;
    long known = ~storage.get(WORD, block + UNKNOWN) >>> position & 1;
    return (byte) (known << 2 * high + low);
  }

  /** Copies the {@link Alphabet} codes of {@code length} letters to {@code codes[offset...]}. */
  public void copyCodes(long position, int length, byte[] codes, int offset) {
    if (alphabet != Alphabet.DNA) {
      MemorySegment.copy(storage, JAVA_BYTE, position, codes, offset, length);
      return;
    }
    for (int done = 0; done < length; done += 64) {
      long high = bits(HIGH, position + done);
      long low = bits(LOW, position + done);
      long known = ~bits(UNKNOWN, position + done);
      int count = Math.min(64, length - done);
      for (int i = 0; i < count; i += 8) {
        long eight = eightCodes(high >>> i, low >>> i, known >>> i);
        if (i + 8 <= count) {
          WORDS.set(codes, offset + done + i, eight);
        } else {
          for (int j = i; j < count; j++, eight >>>= 8) {
            codes[offset + done + j] = (byte) eight;
          }
        }
      }
    }
  }

  private static long eightCodes(long high, long low, long known) {
    long h = SPREAD[(int) high & 0xff];
    long l = SPREAD[(int) low & 0xff];
    return (SPREAD[(int) known & 0xff] & ~h & ~l) | (l & ~h) << 1 | (h & ~l) << 2 | (h & l) << 3;
  }
}
