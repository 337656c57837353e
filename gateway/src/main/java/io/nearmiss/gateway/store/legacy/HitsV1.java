package io.nearmiss.gateway.store.legacy;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.HitCodec;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.node.ingest.HitBlock;
import java.util.stream.IntStream;

/** Hits as the first release stored them, without a checksum. */
public final class HitsV1 {
  private static final int WIDTH = 8;

  private HitsV1() {}

  public static boolean isBlock(byte[] packed) {
    return packed.length > 0 && packed[0] == 1;
  }

  /** Throws for whatever damage it can see. */
  public static HitBlock block(byte[] packed) {
    var in = new Unpacker(packed);
    HitBlock block = HitBlock.read(in, letters -> readHits(in, letters));
    if (in.hasMore() || !Plausibility.isConsistent(block.hits(), block.reads())) {
      throw new DamagedDataException("a stored block of hits contradicts itself");
    }
    return block;
  }

  /** The hits of a run store's format-1 block, in which each is followed by a row of letters. */
  private static HitBatch readHits(Unpacker in, ByteRows.Builder letters) {
    int[] fields = new int[in.count() * HitBatch.WIDTH];
    IntStream.Builder cigars = IntStream.builder();
    for (int at = 0, record = 0, run = 0; at < fields.length; at += HitBatch.WIDTH) {
      record += in.integer();
      fields[at] = record;
      HitCodec.readPlace(in, fields, at);
      fields[at + 7] = run + in.integer();
      for (; run < fields[at + 7]; run++) {
        cigars.add(in.integer());
      }
      in.row(letters);
    }
    return new HitBatch(fields, cigars.build().toArray());
  }

  /** The hits of a comparison's format-1 file, which holds the first eight fields as they are. */
  public static HitBatch comparisonHits(int[] eightFields, int[] cigars) {
    int size = eightFields.length / WIDTH;
    int[] fields = new int[size * HitBatch.WIDTH];
    for (int hit = 0; hit < size; hit++) {
      System.arraycopy(eightFields, hit * WIDTH, fields, hit * HitBatch.WIDTH, WIDTH);
    }
    return new HitBatch(fields, cigars);
  }
}
