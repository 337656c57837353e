package io.nearmiss.node.cluster;

import akka.serialization.ByteBufferSerializer;
import akka.serialization.SerializerWithStringManifest;
import akka.util.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes a {@link Link}'s frames straight into Artery's buffers, and reads them in place. */
public final class FrameSerializer extends SerializerWithStringManifest
    implements ByteBufferSerializer {
  @Override
  public int identifier() {
    return 8471;
  }

  @Override
  public String manifest(Object message) {
    return "f";
  }

  @Override
  public void toBinary(Object message, ByteBuffer out) {
    var frame = (Link.Frame) message;
    out.putLong(frame.number()).put((byte) (frame.endsMessage() ? 1 : 0));
    frame.bytes().getByteBuffers().forEach(out::put);
  }

  @Override
  public Object fromBinary(ByteBuffer in, String manifest) {
    long number = in.getLong();
    boolean endsMessage = in.get() != 0;
    // Artery reuses only its direct buffers.
    ByteString bytes =
        in.hasArray()
            ? ByteString.fromArrayUnsafe(
                in.array(), in.arrayOffset() + in.position(), in.remaining())
            : ByteString.fromByteBuffer(in);
    return new Link.Frame(number, endsMessage, bytes);
  }

  @Override
  public byte[] toBinary(Object message) {
    byte[] bytes = new byte[Long.BYTES + 1 + ((Link.Frame) message).bytes().size()];
    toBinary(message, ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
    return bytes;
  }

  @Override
  public Object fromBinary(byte[] bytes, String manifest) {
    return fromBinary(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN), manifest);
  }
}
