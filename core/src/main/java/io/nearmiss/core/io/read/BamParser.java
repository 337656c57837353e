package io.nearmiss.core.io.read;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.nearmiss.core.sequence.SamFields;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The reads of a decompressed BAM file. Their tags, as SAM text, become the description. htsjdk's
 * reader does not serve: it makes objects for each read, and takes some truncated files for whole
 * ones.
 */
final class BamParser implements Parser {
  private enum Expecting {
    MAGIC_AND_TEXT_LENGTH,
    TEXT,
    SEQUENCE_COUNT,
    SEQUENCE_NAME_LENGTH,
    RECORD_LENGTH,
    RECORD
  }

  private static final byte[] LETTERS = "=ACMGRSVTWYHKDBN".getBytes(US_ASCII);
  private static final int FIXED_BYTES = 32;
  private static final int TEXT_PIECE_BYTES = 1 << 16;
  private static final int MAX_QUALITY = '~' - '!';

  private final RecordBuffer records;
  private final BamTags tags = new BamTags();
  private Expecting expecting = Expecting.MAGIC_AND_TEXT_LENGTH;

  /** Bytes to pass over, and then bytes to gather, before the next step. */
  private long toSkip;

  private int wanted = 8;
  private byte[] gathered = new byte[1024];
  private int gatheredLength;
  private final ByteArrayOutputStream headerLine = new ByteArrayOutputStream();
  private int textLeft;
  private int sequencesLeft;

  BamParser(RecordBuffer records) {
    this.records = records;
  }

  @Override
  public int parse(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && !records.isFull()) {
      int skipped = (int) Math.min(toSkip, to - at);
      toSkip -= skipped;
      at += skipped;
      int count = Math.min(wanted - gatheredLength, to - at);
      if (gatheredLength + count > gathered.length) {
        // Grows with the bytes that came, not with the length that a damaged file claims.
        gathered = Arrays.copyOf(gathered, Math.min(wanted, 2 * (gatheredLength + count)));
      }
      System.arraycopy(bytes, at, gathered, gatheredLength, count);
      gatheredLength += count;
      at += count;
      if (gatheredLength == wanted) {
        gatheredLength = 0;
        step(ByteBuffer.wrap(gathered, 0, wanted).order(ByteOrder.LITTLE_ENDIAN));
      }
    }
    return at;
  }

  @Override
  public void finish() {
    if (expecting != Expecting.RECORD_LENGTH || gatheredLength > 0 || toSkip > 0) {
      throw records.truncated("the BAM data is cut off");
    }
  }

  private void step(ByteBuffer data) {
    wanted = 4;
    expecting =
        switch (expecting) {
          case MAGIC_AND_TEXT_LENGTH -> {
            textLeft = count(data.getInt(4));
            yield nextText();
          }
          case TEXT -> {
            headerText(data.limit());
            yield nextText();
          }
          case SEQUENCE_COUNT -> {
            sequencesLeft = count(data.getInt(0));
            yield nextSequence();
          }
          case SEQUENCE_NAME_LENGTH -> {
            toSkip = count(data.getInt(0)) + 4L;
            yield nextSequence();
          }
          case RECORD_LENGTH -> {
            wanted = recordLength(data.getInt(0));
            yield Expecting.RECORD;
          }
          case RECORD -> {
            record(data);
            yield Expecting.RECORD_LENGTH;
          }
        };
  }

  /** The text comes in pieces, since it may list millions of sequences. */
  private Expecting nextText() {
    if (textLeft == 0) {
      endHeaderLine();
      return Expecting.SEQUENCE_COUNT;
    }
    wanted = Math.min(textLeft, TEXT_PIECE_BYTES);
    textLeft -= wanted;
    return Expecting.TEXT;
  }

  private void headerText(int length) {
    for (int at = 0, end; at < length; at = end + 1) {
      end = ByteScan.either(gathered, at, length, '\n', '\0');
      headerLine.write(gathered, at, end - at);
      if (headerLine.size() > InputLimits.MAX_HEADER_BYTES) {
        throw records.tooLarge("a line of the header", InputLimits.MAX_HEADER_BYTES, "bytes");
      }
      if (end < length) {
        endHeaderLine();
      }
    }
  }

  private void endHeaderLine() {
    records.samHeaderLine(headerLine.toString(UTF_8).stripTrailing());
    headerLine.reset();
  }

  private Expecting nextSequence() {
    return sequencesLeft-- > 0 ? Expecting.SEQUENCE_NAME_LENGTH : Expecting.RECORD_LENGTH;
  }

  private int count(int value) {
    if (value < 0) {
      throw records.fault("the BAM data is damaged: a length is negative");
    }
    return value;
  }

  private int recordLength(int length) {
    if (length < FIXED_BYTES) {
      throw records.fault("the BAM data is damaged: a record claims " + length + " bytes");
    }
    if (length > records.limits.lineBytes()) {
      throw records.tooLarge("the BAM record", records.limits.lineBytes(), "bytes");
    }
    return length;
  }

  private void record(ByteBuffer data) {
    int nameEnd = FIXED_BYTES + Byte.toUnsignedInt(data.get(8));
    int letters = nameEnd + 4 * data.getChar(12);
    int flags = data.getChar(14);
    int length = count(data.getInt(16));
    if (nameEnd == FIXED_BYTES || letters + (length + 1L) / 2 + length > data.limit()) {
      throw records.fault("the BAM data is damaged: a record's parts do not fit in it");
    }
    if (!SamFields.isRead(flags)) {
      return;
    }
    records.name(gathered, FIXED_BYTES, nameEnd - 1);
    int qualities = letters + (length + 1) / 2;
    unpackLetters(letters, length);
    if (length > 0 && gathered[qualities] != (byte) 0xff) {
      unpackQualities(qualities, length);
    }
    if (qualities + length < data.limit()) {
      tags.describe(data.position(qualities + length), records);
    }
    records.endSamRecord(flags);
  }

  private void unpackLetters(int from, int length) {
    records.admitLetters(length);
    int at = records.letters.extend(length);
    byte[] letters = records.letters.bytes();
    for (int i = 0; i < length; i++) {
      letters[at + i] = LETTERS[gathered[from + (i >> 1)] >> ((~i & 1) << 2) & 15];
    }
  }

  private void unpackQualities(int from, int length) {
    int at = records.qualities.extend(length);
    byte[] qualities = records.qualities.bytes();
    for (int i = 0; i < length; i++) {
      qualities[at + i] = (byte) ('!' + Math.min(gathered[from + i] & 0xff, MAX_QUALITY));
    }
  }
}
