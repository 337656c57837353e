package io.nearmiss.core.collate;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.nearmiss.core.hit.HitBatch;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/** A queue of hits that overflows into a temporary file. Fill it, then empty it. */
final class HitSpool {
  private final int heldBytes;
  private final HitBatch.Builder newest = new HitBatch.Builder();
  private @Nullable FileChannel file;
  private long written;
  private long read;

  HitSpool(int heldBytes) {
    this.heldBytes = heldBytes;
  }

  void add(HitBatch hits, int hit) {
    newest.addAll(hits, hit, hit + 1);
    if (newest.sizeInBytes() >= heldBytes) {
      try {
        write(newest.take());
      } catch (IOException e) {
        throw failure(e);
      }
    }
  }

  boolean isEmpty() {
    return read == written && newest.size() == 0;
  }

  /** Removes the oldest hits, about as many as are held in memory. */
  HitBatch remove() {
    if (file == null || read == written) {
      return newest.take();
    }
    try {
      int[] sizes = readInts(file, 2);
      return new HitBatch(readInts(file, sizes[0]), readInts(file, sizes[1]));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Forgets every hit and deletes the file. */
  void clear() {
    if (newest.size() > 0) {
      newest.take();
    }
    written = 0;
    read = 0;
    if (file != null) {
      try {
        file.close();
      } catch (IOException e) {
        throw failure(e);
      } finally {
        file = null;
      }
    }
  }

  private void write(HitBatch hits) throws IOException {
    if (file == null) {
      file =
          FileChannel.open(Files.createTempFile("nearmiss", ".hits"), READ, WRITE, DELETE_ON_CLOSE);
    }
    var bytes = ByteBuffer.allocate(8 + (int) hits.sizeInBytes());
    bytes
        .asIntBuffer()
        .put(hits.fields().length)
        .put(hits.cigars().length)
        .put(hits.fields())
        .put(hits.cigars());
    while (bytes.hasRemaining()) {
      written += file.write(bytes, written);
    }
  }

  private int[] readInts(FileChannel channel, int count) throws IOException {
    var bytes = ByteBuffer.allocate(4 * count);
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, read + bytes.position()) < 0) {
        throw new EOFException("the file has shrunk");
      }
    }
    read += bytes.capacity();
    int[] values = new int[count];
    bytes.flip().asIntBuffer().get(values);
    return values;
  }

  private static UncheckedIOException failure(IOException cause) {
    String folder = System.getProperty("java.io.tmpdir");
    return new UncheckedIOException(
        "--best cannot keep a record's hits in " + folder + ": " + cause.getMessage(), cause);
  }
}
