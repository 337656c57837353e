package io.nearmiss.core.index;

import io.nearmiss.core.io.cache.PageCache;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a file's parts, given in any order, as whole blocks of the size of a huge page. Linux then
 * caches the file in {@link HugePages} where it can. Thread-safe.
 */
final class BlockWriter {
  private static final int BLOCK_BYTES = PageCache.HUGE_PAGE_BYTES;

  /** A block that is not yet whole. */
  private static final class Pending {
    final byte[] bytes = new byte[BLOCK_BYTES];
    int filled;
  }

  private final FileChannel out;
  private final long fileBytes;
  private final Map<Long, Pending> pendingByOffset = new HashMap<>();

  BlockWriter(FileChannel out, long fileBytes) {
    this.out = out;
    this.fileBytes = fileBytes;
  }

  /** No two parts may overlap. */
  void put(long offset, MemorySegment part) throws IOException {
    for (long done = 0; done < part.byteSize(); ) {
      int within = (int) ((offset + done) % BLOCK_BYTES);
      long block = offset + done - within;
      MemorySegment piece =
          part.asSlice(done, Math.min(BLOCK_BYTES - within, part.byteSize() - done));
      if (piece.byteSize() == BLOCK_BYTES && piece.isNative()) {
        write(block, piece.asByteBuffer());
      } else {
        Pending pending = add(block, within, piece);
        if (pending != null) {
          write(block, ByteBuffer.wrap(pending.bytes));
        }
      }
      done += piece.byteSize();
    }
  }

  /** Writes the blocks that have gaps, with zeros there. */
  synchronized void finish() throws IOException {
    for (Map.Entry<Long, Pending> block : pendingByOffset.entrySet()) {
      int length = (int) Math.min(BLOCK_BYTES, fileBytes - block.getKey());
      write(block.getKey(), ByteBuffer.wrap(block.getValue().bytes, 0, length));
    }
    pendingByOffset.clear();
  }

  /** Returns the block if this piece completes it. */
  private synchronized @Nullable Pending add(long block, int within, MemorySegment piece) {
    Pending pending = pendingByOffset.computeIfAbsent(block, _ -> new Pending());
    MemorySegment.ofArray(pending.bytes).asSlice(within).copyFrom(piece);
    pending.filled += (int) piece.byteSize();
    return pending.filled == BLOCK_BYTES ? pendingByOffset.remove(block) : null;
  }

  /** Writes at once, over whatever is there. */
  void write(long offset, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      out.write(bytes, offset + bytes.position());
    }
  }
}
