package io.nearmiss.core.sequence;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Eight letters or codes in a long, the first in its lowest byte. */
public final class EightBytes {
  /** Gets and sets such a long at any offset of a byte array. */
  public static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Bit 0 of each byte. */
  public static final long ONES = 0x0101010101010101L;

  public static final long LOW_BITS = 0x7f * ONES;
  public static final long HIGH_BITS = ONES << 7;

  private EightBytes() {}

  public static long at(byte[] bytes, int index) {
    return (long) WORDS.get(bytes, index);
  }

  /** One in each byte where the two differ. */
  public static long differing(long a, long b) {
    long difference = a ^ b;
    return (((difference & LOW_BITS) + LOW_BITS) | difference) >>> 7 & ONES;
  }
}
