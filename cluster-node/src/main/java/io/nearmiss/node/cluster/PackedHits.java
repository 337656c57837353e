package io.nearmiss.node.cluster;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import java.io.IOException;

/**
 * Hits as one CBOR byte string. Hits are most of what a gateway receives, and as CBOR arrays they
 * take more bytes and far more time to read.
 *
 * <p>Every number is a varint. After the fields a hit and the two array lengths come the hits'
 * fields, each less the same field of the hit before, and then the CIGAR runs.
 */
final class PackedHits {
  private PackedHits() {}

  static final class Writer extends JsonSerializer<HitBatch> {
    @Override
    public void serialize(HitBatch hits, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      int[] fields = hits.fields();
      var packed = new Packer(2 * (fields.length + hits.cigars().length) + 32);
      int width = fields.length / Math.max(1, hits.size());
      packed.number(width);
      packed.number(fields.length);
      packed.number(hits.cigars().length);
      for (int i = 0; i < fields.length; i++) {
        packed.signed(i < width ? fields[i] : fields[i] - fields[i - width]);
      }
      for (int run : hits.cigars()) {
        packed.number(run);
      }
      out.writeBinary(packed.toBytes());
    }
  }

  static final class Reader extends JsonDeserializer<HitBatch> {
    @Override
    public HitBatch deserialize(JsonParser in, DeserializationContext context) throws IOException {
      var packed = new Unpacker(in.getBinaryValue());
      int width = packed.integer();
      int[] fields = new int[packed.integer()];
      int[] cigars = new int[packed.integer()];
      for (int i = 0; i < fields.length; i++) {
        fields[i] = (int) packed.signed() + (i < width ? 0 : fields[i - width]);
      }
      for (int i = 0; i < cigars.length; i++) {
        cigars[i] = packed.integer();
      }
      return new HitBatch(fields, cigars);
    }
  }
}
