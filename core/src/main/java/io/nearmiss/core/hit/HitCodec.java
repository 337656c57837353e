package io.nearmiss.core.hit;

import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;

/**
 * The one packed form of hits: in the run store, comparisons' files, temporary files and messages.
 *
 * <p>Every number is a varint. After the version come the counts of hits and of CIGAR runs, and a
 * bit for each of score, flags and pair that any hit uses. Each hit then has its record less the
 * one before, sequence and strand, both starts and lengths, distance, those further fields, and its
 * runs, each as {@code length << 2 | operation}.
 */
public final class HitCodec {
  private static final int VERSION = 2;
  private static final int[] OPERATIONS = {
    Cigar.MATCH, Cigar.MISMATCH, Cigar.INSERTION, Cigar.DELETION
  };
  private static final int[] CODES = {0, 2, 3, 0, 0, 0, 0, 0, 1};

  private HitCodec() {}

  public static byte[] pack(HitBatch hits) {
    return write(hits, new Packer((int) (hits.sizeInBytes() / 3) + 32)).toBytes();
  }

  public static HitBatch unpack(byte[] packed) {
    return read(new Unpacker(packed));
  }

  public static Packer write(HitBatch hits, Packer out) {
    int[] fields = hits.fields();
    int used = usedFields(fields);
    out.number(VERSION).number(hits.size()).number(hits.cigarStart(hits.size())).number(used);
    for (int at = 0, record = 0, run = 0; at < fields.length; at += HitBatch.WIDTH) {
      out.number(fields[at] - record).number(fields[at + 1]);
      record = fields[at];
      out.number(fields[at + 2]).number(fields[at + 3] - fields[at + 2]);
      out.number(fields[at + 4]).number(fields[at + 5] - fields[at + 4]);
      out.number(fields[at + 6]).number(fields[at + 7] - run);
      for (int left = used; left != 0; left &= left - 1) {
        out.signed(fields[at + HitBatch.SCORE + Integer.numberOfTrailingZeros(left)]);
      }
      for (; run < fields[at + 7]; run++) {
        int packed = hits.cigars()[run];
        out.number(Cigar.length(packed) << 2 | CODES[Cigar.operation(packed)]);
      }
    }
    return out;
  }

  public static HitBatch read(Unpacker in) {
    int version = in.integer();
    if (version != VERSION) {
      throw new DamagedDataException("hits have the unknown format " + version);
    }
    int[] fields = new int[in.integer() * HitBatch.WIDTH];
    int[] cigars = new int[in.integer()];
    int used = in.integer();
    for (int at = 0, record = 0, run = 0; at < fields.length; at += HitBatch.WIDTH) {
      record += in.integer();
      fields[at] = record;
      readPlace(in, fields, at);
      fields[at + 7] = run + in.integer();
      for (int left = used; left != 0; left &= left - 1) {
        fields[at + HitBatch.SCORE + Integer.numberOfTrailingZeros(left)] = (int) in.signed();
      }
      for (; run < fields[at + 7]; run++) {
        int packed = in.integer();
        cigars[run] = packed >>> 2 << 4 | OPERATIONS[packed & 3];
      }
    }
    return new HitBatch(fields, cigars);
  }

  /** Reads where the hit at this offset lies, which every stored form spells alike. */
  public static void readPlace(Unpacker in, int[] fields, int at) {
    fields[at + 1] = in.integer();
    fields[at + 2] = in.integer();
    fields[at + 3] = fields[at + 2] + in.integer();
    fields[at + 4] = in.integer();
    fields[at + 5] = fields[at + 4] + in.integer();
    fields[at + 6] = in.integer();
  }

  private static int usedFields(int[] fields) {
    int used = 0;
    for (int at = 0; at < fields.length; at += HitBatch.WIDTH) {
      used |=
          (fields[at + HitBatch.SCORE] != 0 ? 1 : 0)
              | (fields[at + HitBatch.FLAGS] != 0 ? 2 : 0)
              | (fields[at + HitBatch.PAIR] != 0 ? 4 : 0);
    }
    return used;
  }
}
