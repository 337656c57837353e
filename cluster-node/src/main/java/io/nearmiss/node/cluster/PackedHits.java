package io.nearmiss.node.cluster;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import io.nearmiss.core.hit.HitBatch;
import java.io.IOException;

/**
 * Hits as one CBOR byte string. Hits are most of what a gateway receives, and as CBOR arrays they
 * take more bytes and far more time to read.
 *
 * <p>Every number is a zigzag varint. After the fields a hit and the two array lengths come the
 * hits' fields, each less the same field of the hit before, and then the CIGAR runs.
 */
final class PackedHits {
  private static final int MAX_VARINT_BYTES = 5;

  private final byte[] bytes;
  private int at;

  private PackedHits(byte[] bytes) {
    this.bytes = bytes;
  }

  static final class Writer extends JsonSerializer<HitBatch> {
    @Override
    public void serialize(HitBatch hits, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      int[] fields = hits.fields();
      int numbers = 3 + fields.length + hits.cigars().length;
      var packed = new PackedHits(new byte[Math.multiplyExact(MAX_VARINT_BYTES, numbers)]);
      int width = fields.length / Math.max(1, hits.size());
      packed.put(width);
      packed.put(fields.length);
      packed.put(hits.cigars().length);
      for (int i = 0; i < fields.length; i++) {
        packed.put(i < width ? fields[i] : fields[i] - fields[i - width]);
      }
      for (int run : hits.cigars()) {
        packed.put(run);
      }
      out.writeBinary(packed.bytes, 0, packed.at);
    }
  }

  static final class Reader extends JsonDeserializer<HitBatch> {
    @Override
    public HitBatch deserialize(JsonParser in, DeserializationContext context) throws IOException {
      var packed = new PackedHits(in.getBinaryValue());
      int width = packed.take();
      int[] fields = new int[packed.take()];
      int[] cigars = new int[packed.take()];
      for (int i = 0; i < fields.length; i++) {
        fields[i] = packed.take() + (i < width ? 0 : fields[i - width]);
      }
      for (int i = 0; i < cigars.length; i++) {
        cigars[i] = packed.take();
      }
      return new HitBatch(fields, cigars);
    }
  }

  private void put(int number) {
    int rest = (number << 1) ^ (number >> 31);
    for (; (rest & ~0x7f) != 0; rest >>>= 7) {
      bytes[at++] = (byte) (rest | 0x80);
    }
    bytes[at++] = (byte) rest;
  }

  private int take() {
    int zigzag = 0;
    int shift = 0;
    byte next;
    do {
      next = bytes[at++];
      zigzag |= (next & 0x7f) << shift;
      shift += 7;
    } while (next < 0);
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }
}
