package io.nearmiss.core.index;

import io.nearmiss.core.sequence.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * The first 64 bytes of an index file, and the layout that follows from them.
 *
 * <p>Numbers are little-endian. After the magic bytes and the version come this record's components
 * in order. The sections follow, each starting on a multiple of 64: sequence lengths, name offsets,
 * names, the packed reference, buckets, neighbourhoods, positions. The file ends with a checksum of
 * all that precedes it: the CRC-32C of the CRC-32Cs of its 16 MiB slices.
 */
record IndexHeader(
    int seedLength, int stride, int sequences, int nameBytes, long referenceBytes, long entries) {

  static final int BYTES = 64;
  static final int VERSION = 1;
  static final byte[] MAGIC = "\211NMI\r\n\032\n".getBytes(StandardCharsets.ISO_8859_1);

  static boolean startsWithMagic(byte[] bytes) {
    return bytes.length >= MAGIC.length
        && Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  static IndexHeader parse(byte[] bytes, Path file) {
    if (!startsWithMagic(bytes)) {
      throw new BadInputException(file + ": not a nearmiss index");
    }
    if (bytes.length < BYTES) {
      throw damaged(file, "it is cut off in its header");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(MAGIC.length);
    int version = in.getInt();
    if (version != VERSION) {
      throw new BadInputException(
          "%s: index format %d is unknown to this release, which reads format %d; upgrade nearmiss or index again"
              .formatted(file, version, VERSION));
    }
    var header =
        new IndexHeader(
            in.getInt(), in.getInt(), in.getInt(), in.getInt(), in.getLong(), in.getLong());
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
    ByteBuffer out = ByteBuffer.allocate(BYTES).order(ByteOrder.LITTLE_ENDIAN).put(MAGIC);
    out.putInt(VERSION).putInt(seedLength).putInt(stride).putInt(sequences).putInt(nameBytes);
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

  long neighbourhoodsAt() {
    return aligned(bucketsAt() + IndexBuilder.bucketBytes(seedLength));
  }

  long positionsAt() {
    return aligned(neighbourhoodsAt() + 8 * entries);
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
