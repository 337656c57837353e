package io.nearmiss.core.index;

import io.nearmiss.core.sequence.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/**
 * The first 64 bytes of an index file, and the layout that follows from them.
 *
 * <p>Numbers are little-endian. After the magic bytes and the version come this record's components
 * in order. The sections follow, each starting on a multiple of 64: sequence lengths, name offsets,
 * names, the packed reference, buckets, neighbourhoods, positions. The file ends with a checksum of
 * all that precedes it: the CRC-32C of the CRC-32Cs of its 16 MiB slices.
 *
 * <p>A {@link HostIndex} has its checks in place of the neighbourhoods. Its seed length and stride
 * are fixed, and written as 1.
 */
record IndexHeader(
    Kind kind,
    int seedLength,
    int stride,
    int sequences,
    int nameBytes,
    long referenceBytes,
    long entries) {

  static final int BYTES = 64;
  static final int MAGIC_BYTES = 8;

  /** What a file holds, which its magic bytes say. */
  enum Kind {
    NEIGHBOURHOODS("\211NMI\r\n\032\n", 1),
    HOST("\211NMH\r\n\032\n", 1);

    private final String magic;
    private final int version;

    Kind(String magic, int version) {
      this.magic = magic;
      this.version = version;
    }

    boolean starts(byte[] bytes) {
      return new String(bytes, StandardCharsets.ISO_8859_1).startsWith(magic);
    }
  }

  static IndexHeader parse(Kind kind, byte[] bytes, Path file) {
    if (!kind.starts(bytes)) {
      throw new BadInputException(file + ": not a nearmiss index");
    }
    if (bytes.length < BYTES) {
      throw damaged(file, "it is cut off in its header");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(MAGIC_BYTES);
    int version = in.getInt();
    if (version != kind.version) {
      throw new BadInputException(
          "%s: index format %d is unknown to this release, which reads format %d; upgrade nearmiss or index again"
              .formatted(file, version, kind.version));
    }
    var header =
        new IndexHeader(
            kind, in.getInt(), in.getInt(), in.getInt(), in.getInt(), in.getLong(), in.getLong());
    if (!header.plausible()) {
      throw damaged(file, "its header is not valid");
    }
    return header;
  }

  static BadInputException damaged(Path file, String cause) {
    return new BadInputException(
        file + ": the index is damaged (" + cause + "); build it again with `nearmiss index`");
  }

  byte[] toBytes() {
    ByteBuffer out =
        ByteBuffer.allocate(BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(kind.magic.getBytes(StandardCharsets.ISO_8859_1));
    out.putInt(kind.version).putInt(seedLength).putInt(stride).putInt(sequences).putInt(nameBytes);
    return out.putLong(referenceBytes).putLong(entries).array();
  }

  long lengthsAt() {
    return BYTES;
  }

  long nameOffsetsAt() {
    return aligned(lengthsAt() + 4L * sequences);
  }

  long namesAt() {
    return aligned(nameOffsetsAt() + 4L * sequences + 4);
  }

  long referenceAt() {
    return aligned(namesAt() + nameBytes);
  }

  long bucketsAt() {
    return aligned(referenceAt() + referenceBytes);
  }

  long bucketBytes() {
    return kind == Kind.HOST
        ? HostIndex.bucketBytes(referenceBytes)
        : IndexBuilder.bucketBytes(seedLength);
  }

  long neighbourhoodsAt() {
    return aligned(bucketsAt() + bucketBytes());
  }

  long neighbourhoodBytes() {
    return kind == Kind.HOST ? entries + HostIndex.SPARE_CHECKS : 8 * entries;
  }

  long positionsAt() {
    return aligned(neighbourhoodsAt() + neighbourhoodBytes());
  }

  long checksumAt() {
    return aligned(positionsAt() + 4 * entries);
  }

  long fileBytes() {
    return checksumAt() + 4;
  }

  private boolean plausible() {
    return seedLength >= 1
        && seedLength <= NeighbourhoodIndex.MAX_SEED_LENGTH
        && stride >= 1
        && stride <= NeighbourhoodIndex.MAX_STRIDE
        && (sequences | nameBytes) >= 0
        && referenceBytes >>> 48 == 0
        && entries >>> 32 == 0;
  }

  private static long aligned(long offset) {
    return (offset + 63) & -64;
  }
}
