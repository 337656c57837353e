package io.nearmiss.core.io.read;

import static io.nearmiss.core.sequence.EightBytes.WORDS;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Spells a BAM record's tags as SAM text, in the words and order that htsjdk would. Stored runs
 * know their reads by that text, and htsjdk itself takes several times as long as the search.
 */
@SuppressWarnings("ByteBufferBackingArray") // Its buffers wrap whole arrays.
final class BamTags {
  /** A comma, a sign and ten digits; a float takes a few more. */
  private static final int NUMBER_BYTES = 20;

  /** For each byte, unsigned and then signed: a comma and its digits, and their count on top. */
  private static final long[] SMALL_NUMBERS = new long[512];

  static {
    for (int i = 0; i < SMALL_NUMBERS.length; i++) {
      String digits = "," + (i < 256 ? i : (byte) i);
      SMALL_NUMBERS[i] = (long) digits.length() << 56;
      for (int at = 0; at < digits.length(); at++) {
        SMALL_NUMBERS[i] |= (long) digits.charAt(at) << 8 * at;
      }
    }
  }

  /** For each tag, its name above its place. */
  private long[] order = new long[32];

  private byte[] text = new byte[256];
  private int length;

  /** Makes the tags that remain in {@code data} the description of the open record. */
  void describe(ByteBuffer data, RecordBuffer records) {
    length = 0;
    try {
      int count = list(data, records.skipsPerBaseTags);
      for (int i = 0; i < count && length <= InputLimits.MAX_HEADER_BYTES; i++) {
        // Of two tags with one name, the later counts.
        if (i + 1 == count || order[i] >> 32 != order[i + 1] >> 32) {
          spell(data.position((int) order[i]));
        }
      }
    } catch (BufferUnderflowException | IllegalArgumentException | ArithmeticException e) {
      throw records.fault("the BAM data is damaged: a tag cannot be read", e);
    }
    records.description(text, 0, Math.max(0, length - 1));
  }

  private int list(ByteBuffer data, boolean skipsPerBase) {
    int count = 0;
    while (data.hasRemaining()) {
      int start = data.position();
      short name = data.getShort();
      byte type = data.get();
      int size =
          switch (type) {
            case 'Z', 'H' -> textEnd(data) + 1 - data.position();
            case 'B' ->
                Math.multiplyExact(
                    width(data.get()), Math.toIntExact(Integer.toUnsignedLong(data.getInt())));
            default -> width(type);
          };
      data.position(Math.addExact(data.position(), size));
      boolean perBase = type == 'B' || name == ('M' | 'M' << 8) || name == ('M' | 'm' << 8);
      if (!perBase || !skipsPerBase) {
        order = count < order.length ? order : Arrays.copyOf(order, 2 * count);
        order[count++] = (long) name << 32 | start;
      }
    }
    Arrays.sort(order, 0, count);
    return count;
  }

  private void spell(ByteBuffer data) {
    room(2 * NUMBER_BYTES);
    text[length++] = data.get();
    text[length++] = data.get();
    byte type = data.get();
    switch (type) {
      case 'A' -> put(":A:" + (char) data.get());
      case 'Z' -> {
        put(":Z:");
        int size = textEnd(data) - data.position();
        room(size + 1);
        data.get(text, length, size);
        length += size;
      }
      case 'H' -> {
        int size = textEnd(data) - data.position();
        var digits = new String(data.array(), data.position(), size, StandardCharsets.ISO_8859_1);
        array((byte) 'c', size / 2, ByteBuffer.wrap(HexFormat.of().parseHex(digits)));
      }
      case 'B' -> array(data.get(), data.getInt(), data);
      default -> {
        put(type == 'f' ? ":f:" : ":i:");
        put(number(type, data));
      }
    }
    text[length++] = '\t';
  }

  private void array(byte type, int count, ByteBuffer data) {
    put(":B:" + (char) type);
    if (width(type) == 1) {
      room(5L * count + NUMBER_BYTES);
      length = smallNumbers(data.array(), data.position(), count, type == 'c' ? 256 : 0);
      return;
    }
    for (int i = 0; i < count && length <= InputLimits.MAX_HEADER_BYTES; i++) {
      room(NUMBER_BYTES);
      text[length++] = ',';
      put(number(type, data));
    }
  }

  private int smallNumbers(byte[] values, int from, int count, int table) {
    int at = length;
    for (int i = from; i < from + count; i++) {
      long digits = SMALL_NUMBERS[table + (values[i] & 0xff)];
      WORDS.set(text, at, digits);
      at += (int) (digits >>> 56);
    }
    return at;
  }

  private static String number(byte type, ByteBuffer data) {
    return switch (type) {
      case 'c' -> Integer.toString(data.get());
      case 'C' -> Integer.toString(Byte.toUnsignedInt(data.get()));
      case 's' -> Integer.toString(data.getShort());
      case 'S' -> Integer.toString(data.getChar());
      case 'i' -> Integer.toString(data.getInt());
      case 'I' -> Integer.toUnsignedString(data.getInt());
      case 'f' -> Float.toString(data.getFloat());
      default -> throw new IllegalArgumentException("not the type of a number");
    };
  }

  private static int width(byte type) {
    return switch (type) {
      case 'A', 'c', 'C' -> 1;
      case 's', 'S' -> 2;
      case 'i', 'I', 'f' -> 4;
      default -> throw new IllegalArgumentException("unknown type");
    };
  }

  private static int textEnd(ByteBuffer data) {
    return ByteScan.find(data.array(), data.position(), data.limit(), '\0');
  }

  private void put(String ascii) {
    for (int i = 0; i < ascii.length(); i++) {
      text[length++] = (byte) ascii.charAt(i);
    }
  }

  private void room(long count) {
    if (count > text.length - length) {
      text = Arrays.copyOf(text, Math.toIntExact(length + count + (length >> 1)));
    }
  }
}
