package io.nearmiss.core.sequence;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;

/** Packs a stream of records into a {@link Reference}, holding no more than the packed form. */
@SuppressWarnings("MustBeClosedChecker") // The scratch arena is closed in close().
public final class ReferencePacker implements AutoCloseable {
  /** For each letter: its high, low and unknown bits, at bits 0, 16 and 32. */
  private static final long[] PLANE_BITS = new long[256];

  static {
    for (int letter = 0; letter < 256; letter++) {
      int code = Alphabet.DNA.code((byte) letter);
      int base = Integer.numberOfTrailingZeros(code);
      PLANE_BITS[letter] = code == 0 ? 1L << 32 : base >> 1 | (base & 1) << 16;
    }
  }

  private final Alphabet alphabet;
  private final int blockBytes;
  private final ByteRows.Builder names = new ByteRows.Builder();
  private final IntStream.Builder lengths = IntStream.builder();
  private Arena scratch = Arena.ofConfined();
  private MemorySegment packed = scratch.allocate(1 << 12);
  private long position;

  public ReferencePacker(Alphabet alphabet) {
    this.alphabet = alphabet;
    blockBytes = alphabet == Alphabet.DNA ? Reference.BLOCK_BYTES : 64;
  }

  public void add(SequenceBatch batch) {
    ByteRows letters = batch.letters();
    for (int record = 0; record < batch.size(); record++) {
      names.append(batch.name(record)).endRow();
      lengths.add(batch.length(record));
      reserve((long) Reference.GAP + batch.length(record));
      pad(Reference.GAP);
      if (alphabet == Alphabet.DNA) {
        packBases(letters.bytes(), letters.start(record), letters.end(record));
      } else {
        for (int i = letters.start(record); i < letters.end(record); i++) {
          packed.set(JAVA_BYTE, position++, alphabet.code(letters.bytes()[i]));
        }
      }
    }
  }

  /** The packed reference, which lives as long as the arena. */
  public Reference finish(Arena arena) {
    reserve(Reference.TAIL);
    pad(Reference.TAIL);
    var catalog = new Catalog(names.take(), lengths.build().toArray());
    long bytes = Reference.storageBytes(alphabet, catalog);
    MemorySegment storage = arena.allocate(bytes, 64).copyFrom(packed.asSlice(0, bytes));
    return new Reference(alphabet, catalog, storage);
  }

  @Override
  public void close() {
    scratch.close();
  }

  /** Up to 16 DNA letters as their high, low and unknown bits, from bits 0, 16 and 32 on. */
  public static long planes(byte[] letters, int from, int count) {
    if (count == 16) {
      long first = PlainBases.upperCased(letters, from);
      long second = PlainBases.upperCased(letters, from + 8);
      if ((PlainBases.others(first) | PlainBases.others(second)) == 0) {
        return PlainBases.pack(PlainBases.high(first))
            | PlainBases.pack(PlainBases.high(second)) << 8
            | PlainBases.pack(PlainBases.low(first)) << 16
            | PlainBases.pack(PlainBases.low(second)) << 24;
      }
    }
    long planes = 0;
    for (int i = 0; i < count; i++) {
      planes |= PLANE_BITS[letters[from + i] & 0xff] << i;
    }
    return planes;
  }

  private void packBases(byte[] letters, int from, int to) {
    for (int at = from; at < to; ) {
      int count = Math.min(16 - (int) (position & 15), to - at);
      long bits = planes(letters, at, count);
      setBits(Reference.HIGH, bits & 0xffff);
      setBits(Reference.LOW, bits >>> 16 & 0xffff);
      setBits(Reference.UNKNOWN, bits >>> 32);
      position += count;
      at += count;
    }
  }

  private void pad(int letters) {
    for (int i = 0; i < letters; i++, position++) {
      if (alphabet == Alphabet.DNA) {
        setBits(Reference.UNKNOWN, 1);
      }
    }
  }

  private void setBits(int plane, long bits) {
    long at = (position >>> 6) * Reference.BLOCK_BYTES + plane;
    packed.set(Reference.WORD, at, packed.get(Reference.WORD, at) | bits << position);
  }

  private void reserve(long letters) {
    long needed = Math.ceilDiv(position + letters, 64) * blockBytes;
    if (needed > packed.byteSize()) {
      Arena larger = Arena.ofConfined();
      packed = larger.allocate(Math.max(needed + 4096, packed.byteSize() * 3 / 2)).copyFrom(packed);
      scratch.close();
      scratch = larger;
    }
  }
}
