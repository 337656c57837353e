package io.nearmiss.gateway.call;

import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.node.ingest.HitBlock;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The segments that nodes have sent with their blocks, until the calls take them in. Any may be
 * dropped, since the stored block holds them too. Thread-safe.
 */
public final class SentSegments {
  private static final long MOST_BYTES = Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 64);

  private final Map<Long, byte[]> byBlock = new HashMap<>();
  private long bytes;

  /** On a node: a block's segments, each with its sample. */
  public static byte[] pack(SharedPanel shared, HitBlock block) {
    var out = new Packer();
    shared.forEachSegment(block, (sample, segment) -> segment.pack(out.text(sample)));
    return out.toBytes();
  }

  synchronized void put(long block, byte[] packed) {
    if (bytes + packed.length <= MOST_BYTES) {
      byBlock.put(block, packed);
      bytes += packed.length;
    }
  }

  /** Gives a block's segments with their samples, and says whether they were here. */
  boolean take(long block, BiConsumer<String, Segment> action) {
    byte[] packed = remove(block);
    if (packed == null) {
      return false;
    }
    for (var in = new Unpacker(packed); in.hasMore(); ) {
      action.accept(in.text(), Segment.unpack(in));
    }
    return true;
  }

  synchronized void clear() {
    byBlock.clear();
    bytes = 0;
  }

  private synchronized byte @Nullable [] remove(long block) {
    byte[] packed = byBlock.remove(block);
    bytes -= packed == null ? 0 : packed.length;
    return packed;
  }
}
