package io.nearmiss.node.cluster;

import akka.actor.typed.ActorSystem;
import akka.serialization.Serialization;
import akka.serialization.SerializationExtension;
import akka.serialization.Serializer;
import akka.serialization.Serializers;
import akka.util.ByteString;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.HitCodec;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.node.message.ClusterMessage;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Turns a link's messages into bytes and back: by Jackson, except where that costs too much. */
final class Wire {
  private static final int INPUT_BYTES = 0;
  private static final int INCREMENT = 1;
  private static final int OTHER = 2;

  private final Serialization serialization;

  Wire(ActorSystem<?> system) {
    serialization = SerializationExtension.get(system);
  }

  /** The size of a head, the head, and a body. Large arrays are joined on, and not copied. */
  ByteString pack(ClusterMessage message) {
    var head = new Packer();
    ByteString body;
    if (message instanceof Protocol.InputBytes input) {
      head.number(INPUT_BYTES).number(input.attempt()).number(input.transfer());
      body = input.bytes();
    } else if (message instanceof Protocol.Increment increment) {
      body = PackedIncrements.pack(increment, head.number(INCREMENT));
    } else {
      Serializer serializer = serialization.findSerializerFor(message);
      head.number(OTHER).number(serializer.identifier());
      head.text(Serializers.manifestFor(serializer, message));
      body = ByteString.fromArrayUnsafe(serializer.toBinary(message));
    }
    byte[] bytes = head.toBytes();
    var sized = ByteBuffer.allocate(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
    return ByteString.fromArrayUnsafe(sized.array()).concat(body);
  }

  ClusterMessage unpack(ByteString packed) {
    int headEnd = Integer.BYTES + packed.take(Integer.BYTES).asByteBuffer().getInt();
    var head = new Unpacker(packed.slice(Integer.BYTES, headEnd).toArray());
    ByteString body = packed.drop(headEnd);
    return switch (head.integer()) {
      case INPUT_BYTES -> new Protocol.InputBytes(head.number(), head.integer(), body);
      case INCREMENT -> PackedIncrements.unpack(head, body);
      default ->
          (ClusterMessage)
              serialization.deserialize(body.toArray(), head.integer(), head.text()).get();
    };
  }

  /** Hits are most of what a gateway receives, and as CBOR arrays they take far longer to read. */
  static final class HitsWriter extends JsonSerializer<HitBatch> {
    @Override
    public void serialize(HitBatch hits, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      out.writeBinary(HitCodec.pack(hits));
    }
  }

  static final class HitsReader extends JsonDeserializer<HitBatch> {
    @Override
    public HitBatch deserialize(JsonParser in, DeserializationContext context) throws IOException {
      return HitCodec.unpack(in.getBinaryValue());
    }
  }

  static final class SpecWriter extends JsonSerializer<SearchSpec> {
    @Override
    public void serialize(SearchSpec spec, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      out.writeStartObject();
      provider.defaultSerializeField("mode", spec.mode(), out);
      for (var entry : spec.values().entrySet()) {
        provider.defaultSerializeField(entry.getKey().name(), entry.getValue(), out);
      }
      out.writeEndObject();
    }
  }

  static final class SpecReader extends JsonDeserializer<SearchSpec> {
    @Override
    public SearchSpec deserialize(JsonParser in, DeserializationContext context)
        throws IOException {
      JsonNode fields = context.readTree(in);
      Mode mode = context.readTreeAsValue(fields.get("mode"), Mode.class);
      SearchSpec.Builder spec = SearchSpec.of(mode);
      for (Setting<?> setting : mode.settings()) {
        spec.set(setting, context.readTreeAsValue(fields.get(setting.name()), setting.type()));
      }
      return spec.build();
    }
  }
}
