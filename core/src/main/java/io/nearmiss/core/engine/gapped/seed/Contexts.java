package io.nearmiss.core.engine.gapped.seed;

import io.nearmiss.core.sequence.EightBytes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * A k-mer with its flanks as one long: two bits a letter, the first lowest. The two bits are bits 1
 * and 2 of the letter's ASCII code (A 0, C 1, T 2, G 3), so other letters pass for some base. That
 * can only add seeds, which are checked against the real letters.
 */
final class Contexts {
  static final long COMPLEMENT = 0xaaaa_aaaa_aaaa_aaaaL;

  private static final int FLANK_BITS = 2 * SeedPlan.MAX_FLANK;

  /** The letters that are loaded on either side: a flank, and the far one beyond it. */
  private static final int MARGIN = 2 * SeedPlan.MAX_FLANK;

  private static final VarHandle SHORTS =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);

  private final int bits;
  private final int keyMask;
  private byte[] packed = new byte[0];

  Contexts(SeedPlan plan, int keyBits) {
    bits = 2 * plan.context();
    keyMask = (1 << keyBits) - 1;
  }

  /** Takes letters {@code [from, to)} of a sequence that is {@code letters[start, end)}. */
  void load(byte[] letters, int start, int end, int from, int to) {
    int groups = reserve(to - from);
    int origin = start + from - MARGIN;
    int firstWhole = Math.clamp(Math.ceilDiv(start - origin, 8), 0, groups);
    int endWhole = Math.clamp((end - origin) / 8, firstWhole, groups);
    for (int group = 0; group < firstWhole; group++) {
      pack(group, atEdge(letters, start, end, origin + 8 * group) >>> 1);
    }
    for (int group = firstWhole; group < endWhole; group++) {
      pack(group, (long) EightBytes.WORDS.get(letters, origin + 8 * group) >>> 1);
    }
    for (int group = endWhole; group < groups; group++) {
      pack(group, atEdge(letters, start, end, origin + 8 * group) >>> 1);
    }
  }

  /** Takes the k-mers that start at so many {@code Alphabet} codes, amid further ones. */
  void loadCodes(byte[] codes, int from, int count) {
    int groups = reserve(count + bits / 2 - 2 * SeedPlan.MAX_FLANK);
    for (int group = 0; group < groups; group++) {
      long eight = (long) EightBytes.WORDS.get(codes, from - MARGIN + 8 * group);
      // The codes 2, 4 and 8 of C, G and T become 1, 3 and 2.
      pack(group, eight >>> 1 | eight >>> 2);
    }
  }

  private int reserve(int letters) {
    int groups = (letters + 2 * MARGIN) / 8 + 1;
    if (packed.length < 2 * groups + Long.BYTES) {
      packed = new byte[2 * groups + Long.BYTES];
    }
    return groups;
  }

  private void pack(int group, long lowBitsOfEight) {
    long eight = lowBitsOfEight & 0x0303_0303_0303_0303L;
    eight = (eight | eight >>> 6) & 0x000f_000f_000f_000fL;
    SHORTS.set(packed, 2 * group, (short) (eight * 0x0001_0010_0100_1000L >>> 48));
  }

  /** The context of the k-mer that starts so far into the loaded letters. */
  long at(int offset) {
    return (long) EightBytes.WORDS.get(packed, offset + SeedPlan.MAX_FLANK >>> 2)
        >>> 2 * (offset & 3);
  }

  /** The same letters, last first. */
  long reversed(long context) {
    long turned = Long.reverseBytes(context);
    turned = turned >>> 4 & 0x0f0f_0f0f_0f0f_0f0fL | (turned & 0x0f0f_0f0f_0f0f_0f0fL) << 4;
    turned = turned >>> 2 & 0x3333_3333_3333_3333L | (turned & 0x3333_3333_3333_3333L) << 2;
    return turned >>> Long.SIZE - bits;
  }

  int key(long context) {
    return (int) (context >>> FLANK_BITS) & keyMask;
  }

  /**
   * The right flank in the high half and the left in the low, each with its nearest letter lowest.
   */
  int flanks(long context, long reversed) {
    return (int) (context >>> bits - FLANK_BITS) << FLANK_BITS
        | (int) (reversed >>> bits - FLANK_BITS) & 0xffff;
  }

  /** The letters beyond the {@link #flanks} of the k-mer at this offset, in the same form. */
  int farFlanks(int offset) {
    return flanks(at(offset + SeedPlan.MAX_FLANK), reversed(at(offset - SeedPlan.MAX_FLANK)));
  }

  /** Flanks as they read on the other strand. */
  static int turned(int flanks) {
    return Integer.rotateLeft(flanks, 16) ^ (int) COMPLEMENT;
  }

  /** The key of a whole k-mer's reverse complement. */
  int oppositeKey(int key) {
    return key(reversed((long) key << FLANK_BITS) ^ COMPLEMENT);
  }

  private static long atEdge(byte[] letters, int start, int end, int at) {
    long eight = 0;
    for (int i = Math.max(at, start); i < end && i - at < 8; i++) {
      eight |= (letters[i] & 0xffL) << 8 * (i - at);
    }
    return eight;
  }
}
