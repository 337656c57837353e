package io.nearmiss.core.io.read;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a gzip file into runs of whole members, such as BGZF's blocks or files that were joined.
 * Gzip has no table of its members, so each cut is a guess from what looks like a header, and only
 * inflating confirms it. One thread at a time.
 */
final class GzipMembers {
  private static final int WINDOW_BYTES = 1 << 17;
  private static final int HEADER_BYTES = 10;

  /** A header, an empty block, the checksum and the size. */
  private static final int LEAST_BYTES = HEADER_BYTES + 2 + 8;

  private static final int EXTRA_FIELD = 4;

  /**
   * Members that follow each other from {@code start} on.
   *
   * @param ends where each ends, counted from the start
   * @param size what they say that they inflate to
   */
  record Run(long start, int[] ends, int size) {
    int packedSize() {
      return ends[ends.length - 1];
    }

    /**
     * Any thread may call it. False means that these are not whole and sound members.
     *
     * @param buffer gets the plain bytes, and needs room for the packed ones after them
     */
    boolean inflate(FileChannel file, byte[] buffer) throws IOException {
      if (read(file, start, buffer, size, packedSize()) < packedSize()) {
        return false;
      }
      int from = 0;
      int filled = 0;
      try (var libdeflate = new LibdeflateDecompressor()) {
        for (int end : ends) {
          var member =
              libdeflate.gzipDecompressEx(
                  buffer, size + from, end - from, buffer, filled, size - filled);
          from += member.inputBytesConsumed();
          filled += member.outputBytesProduced();
          if (from != end) {
            return false;
          }
        }
      } catch (RuntimeException | LinkageError _) {
        return false;
      }
      return filled == size;
    }
  }

  private final FileChannel file;
  private final int mostBytes;
  private final byte[] window = new byte[WINDOW_BYTES];
  private final ByteBuffer numbers = ByteBuffer.wrap(window).order(ByteOrder.LITTLE_ENDIAN);
  private long windowStart;
  private int windowBytes;
  private long position;

  /** No run inflates to more than {@code mostBytes}. */
  GzipMembers(FileChannel file, int mostBytes) {
    this.file = file;
    this.mostBytes = mostBytes;
  }

  /** Where the members that are in no run begin. */
  long position() {
    return position;
  }

  /** The next run, or null if the rest of the file has to be read as a stream. */
  @Nullable Run next() throws IOException {
    long start = position;
    long size = 0;
    IntStream.Builder ends = IntStream.builder();
    for (long end; position - start < WINDOW_BYTES && (end = memberEnd()) >= 0; position = end) {
      long more = Integer.toUnsignedLong(numbers.getInt(show(end - 4, 4)));
      if (size + more > mostBytes) {
        break;
      }
      size += more;
      ends.add((int) (end - start));
    }
    return position == start ? null : new Run(start, ends.build().toArray(), (int) size);
  }

  /** Returns -1 for a large member, and for BGZF's last, whose absence the stream must notice. */
  private long memberEnd() throws IOException {
    int header = show(position, LEAST_BYTES);
    if (windowBytes - header < LEAST_BYTES) {
      return -1;
    }
    boolean mayBeBgzf = (window[header + 3] & EXTRA_FIELD) != 0;
    for (long from = position + LEAST_BYTES; from - position < mostBytes / 2; ) {
      int at = show(from, HEADER_BYTES);
      int end = windowBytes - HEADER_BYTES + 1;
      if (at >= end) {
        return mayBeBgzf ? -1 : Math.max(from, windowStart + windowBytes);
      }
      for (; (at = ByteScan.find(window, at, end, '\u001f')) < end; at++) {
        if (isHeader(at)) {
          return windowStart + at;
        }
      }
      from = windowStart + end;
    }
    return -1;
  }

  /** The magic bytes, no reserved flag, and a known level and system: once in 200 GB by chance. */
  private boolean isHeader(int at) {
    return (numbers.getInt(at) & 0xe0ffffff) == 0x088b1f
        && (window[at + 8] & ~6) == 0
        && window[at + 9] >= -1
        && window[at + 9] <= 19;
  }

  /** Brings these bytes into the window, as far as the file has them, and returns their place. */
  private int show(long from, int count) throws IOException {
    if (from < windowStart || from + count > windowStart + windowBytes) {
      windowStart = from;
      windowBytes = read(file, from, window, 0, WINDOW_BYTES);
    }
    return (int) (from - windowStart);
  }

  /** In steps, since a channel reads through a native buffer as large as the request. */
  private static int read(FileChannel file, long from, byte[] bytes, int offset, int length)
      throws IOException {
    int done = 0;
    for (int count = 0; count >= 0 && (done += count) < length; ) {
      int step = Math.min(WINDOW_BYTES, length - done);
      count = file.read(ByteBuffer.wrap(bytes, offset + done, step), from + done);
    }
    return done;
  }
}
