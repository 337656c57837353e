package io.nearmiss.gateway.store.legacy;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.HitCodec;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.node.ingest.HitBlock;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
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

  /** The next piece of a comparison's file of hits, packed as pieces are today. */
  public static byte[] comparisonPiece(DataInputStream in) throws IOException {
    int batchStart = in.readInt();
    int batchEnd = in.readInt();
    int first = in.readInt();
    int end = in.readInt();
    var piece =
        new Packer()
            .number(batchStart)
            .number(batchEnd)
            .number(first)
            .number(end)
            .number(in.readBoolean() ? 1 : 0);
    HitBatch hits = widened(numbers(in), numbers(in));
    int records = batchEnd - batchStart;
    if ((batchStart | first) < 0
        || first > end
        || end > records
        || !Plausibility.isConsistent(hits, records)) {
      throw new DamagedDataException("a stored piece of hits contradicts itself");
    }
    return HitCodec.write(hits, piece).toBytes();
  }

  private static int[] numbers(DataInputStream in) throws IOException {
    long size = (long) Integer.BYTES * in.readInt();
    byte[] bytes = in.readNBytes(Math.clamp(size, 0, ByteRows.MAX_BYTES));
    if (bytes.length != size) {
      throw new EOFException();
    }
    int[] numbers = new int[bytes.length / Integer.BYTES];
    ByteBuffer.wrap(bytes).asIntBuffer().get(numbers);
    return numbers;
  }

  private static HitBatch widened(int[] eightFields, int[] cigars) {
    int size = eightFields.length / WIDTH;
    int[] fields = new int[size * HitBatch.WIDTH];
    for (int hit = 0; hit < size; hit++) {
      System.arraycopy(eightFields, hit * WIDTH, fields, hit * HitBatch.WIDTH, WIDTH);
    }
    return new HitBatch(fields, cigars);
  }
}
