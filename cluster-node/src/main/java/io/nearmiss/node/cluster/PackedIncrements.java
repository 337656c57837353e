package io.nearmiss.node.cluster;

import akka.util.ByteString;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.node.ingest.BlockDigest;
import io.nearmiss.node.ingest.Counts;
import io.nearmiss.node.ingest.Position;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An increment on the {@link Wire}: its numbers in the head, and its arrays in the body. */
final class PackedIncrements {
  private ByteString body;

  private PackedIncrements(ByteString body) {
    this.body = body;
  }

  /** Returns the body. */
  static ByteString pack(Protocol.Increment increment, Packer head) {
    var arrays = new PackedIncrements(ByteString.emptyByteString());
    head.number(increment.attempt());
    arrays.put(head, increment.block());
    BlockDigest digest = increment.digest();
    arrays.put(head, digest == null ? null : digest.keys());
    if (digest != null) {
      head.number(digest.open() ? 1 : 0);
      arrays.put(head, digest.cells());
      arrays.put(head, digest.fragments());
    }
    head.number(increment.bySample().size());
    increment.bySample().forEach((sample, counts) -> putCounts(head.text(sample), counts));
    Position at = increment.position();
    head.number(at.reads()).number(at.openHits());
    head.number(at.fingerprint()).number(at.openFingerprint());
    arrays.put(head, increment.wholeReads());
    arrays.put(head, increment.marks());
    head.number(increment.batchNanos().size());
    increment.batchNanos().forEach(head::number);
    return arrays.body;
  }

  static Protocol.Increment unpack(Unpacker head, ByteString body) {
    var arrays = new PackedIncrements(body);
    long attempt = head.number();
    byte[] block = arrays.takeOrNull(head);
    byte[] keys = arrays.takeOrNull(head);
    BlockDigest digest =
        keys == null
            ? null
            : new BlockDigest(keys, head.integer() != 0, arrays.take(head), arrays.take(head));
    Map<String, Counts> bySample = new HashMap<>();
    for (int left = head.count(); left > 0; left--) {
      bySample.put(head.text(), takeCounts(head));
    }
    var position = new Position(head.number(), head.number(), head.number(), head.number());
    byte[] wholeReads = arrays.takeOrNull(head);
    byte[] marks = arrays.take(head);
    List<Long> batchNanos = new ArrayList<>();
    for (int left = head.count(); left > 0; left--) {
      batchNanos.add(head.number());
    }
    return new Protocol.Increment(
        attempt, block, digest, bySample, position, wholeReads, marks, batchNanos);
  }

  private static void putCounts(Packer out, Counts counts) {
    out.number(counts.reads()).number(counts.bases()).number(counts.hits());
    out.number(counts.readsWithHits()).number(counts.tooShort()).number(counts.cutHits());
    out.number(counts.duplexParents());
  }

  private static Counts takeCounts(Unpacker in) {
    return new Counts(
        in.number(), in.number(), in.number(), in.number(), in.number(), in.number(), in.number());
  }

  private void put(Packer head, byte @Nullable [] array) {
    head.number(array == null ? 0 : array.length + 1L);
    if (array != null) {
      body = body.concat(ByteString.fromArrayUnsafe(array));
    }
  }

  private byte[] take(Unpacker head) {
    return Objects.requireNonNull(takeOrNull(head));
  }

  private byte @Nullable [] takeOrNull(Unpacker head) {
    int length = head.integer() - 1;
    if (length < 0) {
      return null;
    }
    byte[] array = body.take(length).toArray();
    body = body.drop(length);
    return array;
  }
}
