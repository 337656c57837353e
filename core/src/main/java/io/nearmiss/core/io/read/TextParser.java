package io.nearmiss.core.io.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits text into lines at LF, CRLF or CR, and picks the format by the first of them. */
final class TextParser implements Parser {
  /** From this length on, a line is offered to its format before it has ended. */
  private static final int LONG_LINE = 1 << 20;

  static final Pattern SAM_START =
      Pattern.compile("@(HD|SQ|RG|PG)\t\\w\\w:|@CO\t|[^\t@>]+\t\\d+\t[^\t]+\t\\d+\t\\d+\t");
  private static final byte END_OF_DOS_FILE = 0x1a;

  private final RecordBuffer records;
  private @Nullable LineFormat format;

  /** The start of a line that a chunk's end cut. */
  private byte[] carried = new byte[256];

  private int carriedLength;

  TextParser(RecordBuffer records) {
    this.records = records;
  }

  @Override
  public int parse(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && !records.isFull()) {
      if (format != null && carriedLength == 0) {
        at = format.wholeRecords(bytes, at, to);
        if (records.isFull()) {
          break;
        }
      } else if (format != null && carriedLength == 1) {
        at = format.moreOfLine(carried, bytes, at, to);
      }
      int end = ByteScan.either(bytes, at, to, '\n', '\r');
      if (end == to) {
        carry(bytes, at, to);
        offerLongLine();
        return to;
      }
      if (carriedLength == 0) {
        deliver(bytes, at, end, true);
      } else {
        carry(bytes, at, end);
        deliver(carried, 0, carriedLength, true);
        carriedLength = 0;
      }
      at = end + 1;
    }
    return at;
  }

  @Override
  public void finish() {
    deliver(carried, 0, carriedLength, false);
    if (format != null) {
      format.finish();
    }
  }

  private void carry(byte[] bytes, int from, int to) {
    int limit = records.limits.lineBytes();
    int needed = carriedLength + to - from;
    if (needed > limit) {
      throw records.tooLarge("a line", limit, "bytes");
    }
    if (needed > carried.length) {
      carried = Arrays.copyOf(carried, Math.clamp(2L * carried.length, needed, limit));
    }
    System.arraycopy(bytes, from, carried, carriedLength, to - from);
    carriedLength = needed;
  }

  private void offerLongLine() {
    if (carriedLength < LONG_LINE) {
      return;
    }
    int start = skipMargin(carried, 0, carriedLength);
    // The last character stays: it may be incomplete, and it keeps the line open.
    int end = carriedLength - 1;
    while (end > carriedLength - 4 && (carried[end] & 0xc0) == 0x80) {
      end--;
    }
    if (start >= end || formatOf(carried, start, end).startOfLine(carried, start, end)) {
      carriedLength -= end;
      System.arraycopy(carried, end, carried, 0, carriedLength);
    } else if (carriedLength > InputLimits.MAX_HEADER_BYTES && carried[start] == '>') {
      throw records.tooLarge("the header", InputLimits.MAX_HEADER_BYTES, "bytes");
    }
  }

  private void deliver(byte[] line, int from, int to, boolean terminated) {
    int start = skipMargin(line, from, to);
    int end = to;
    while (end > start && (ByteScan.isBlank(line[end - 1]) || line[end - 1] == END_OF_DOS_FILE)) {
      end--;
    }
    if (start == end) {
      return;
    }
    if (terminated) {
      formatOf(line, start, end).line(line, start, end);
    } else {
      formatOf(line, start, end).lastLine(line, start, end);
    }
  }

  /** Skips blanks and byte-order marks, which joined files leave at the start of any line. */
  private static int skipMargin(byte[] line, int from, int to) {
    int at = from;
    while (at < to) {
      if (ByteScan.isBlank(line[at])) {
        at++;
      } else if (line[at] == (byte) 0xef
          && at + 2 < to
          && line[at + 1] == (byte) 0xbb
          && line[at + 2] == (byte) 0xbf) {
        at += 3;
      } else {
        break;
      }
    }
    return at;
  }

  private LineFormat formatOf(byte[] line, int from, int to) {
    if (format != null) {
      return format;
    }
    var start = new String(line, from, Math.min(to - from, 4096), ISO_8859_1);
    boolean narrow = !start.startsWith("\0", 1);
    if (SAM_START.matcher(start).lookingAt()) {
      format = new SamFormat(records);
    } else if (narrow && line[from] == '@') {
      format = new FastqFormat(records);
    } else if (narrow && (line[from] == '>' || line[from] == ';')) {
      format = new FastaFormat(records);
    } else {
      throw records.fault(
          ForeignFormat.of(start)
              .map(ForeignFormat::explanation)
              .orElse(
                  "not FASTA, FASTQ, SAM or BAM: the first line starts with "
                      + ByteScan.describe(line[from])
                      + ", where a header starts with '>' or '@'"));
    }
    return format;
  }
}
