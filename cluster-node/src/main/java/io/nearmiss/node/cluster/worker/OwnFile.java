package io.nearmiss.node.cluster.worker;

import akka.util.ByteString;
import io.nearmiss.node.cluster.SharedFile;
import io.nearmiss.node.ingest.ChunkSupply;
import io.nearmiss.node.pipeline.FileStamp;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** What a worker finds on its disk in a watched file's place. It is read only while unchanged. */
final class OwnFile implements AutoCloseable {
  /** Nothing is searched until both sides have read all of a copy, so a larger one is sent. */
  private static final long MOST_COMPARED_BYTES = 1 << 30;

  private final Path path;
  private final long size;
  private final String stamp;
  private final boolean original;
  private final FileChannel channel;
  private long position;

  private OwnFile(Path path, SharedFile wanted) throws IOException {
    this.path = path;
    size = wanted.size();
    stamp = stamp();
    original = wanted.isSameAs(path, stamp);
    channel = FileChannel.open(path);
  }

  /** Null unless a file under this root has the path, and at least the size. */
  static @Nullable OwnFile under(Path root, SharedFile wanted) {
    try {
      Path path = root.resolve(wanted.path()).toRealPath();
      boolean fits =
          path.startsWith(root.toRealPath())
              && Files.isRegularFile(path)
              && Files.size(path) >= wanted.size();
      return fits ? new OwnFile(path, wanted) : null;
    } catch (IOException | InvalidPathException _) {
      return null;
    }
  }

  /** Whether it is the gateway's very file. Any other may be used if the checksums agree. */
  boolean isOriginal() {
    return original;
  }

  /** Null if it cannot be read, or is too large to compare. */
  @Nullable Long checksum() {
    try {
      return size > MOST_COMPARED_BYTES
          ? null
          : SharedFile.checksum(Channels.newInputStream(channel), size);
    } catch (IOException _) {
      return null;
    }
  }

  /** The next of as many bytes as the gateway has found; null is their end. */
  @Nullable ByteString next() throws IOException {
    if (position == size) {
      return null;
    }
    var chunk = ByteBuffer.allocate((int) Math.min(size - position, ChunkSupply.CHUNK_BYTES));
    int count = channel.read(chunk, position);
    // After the reading, so that no byte of a change gets through.
    if (count < 0 || !stamp.equals(stamp())) {
      throw new IOException("the file has changed");
    }
    position += count;
    return ByteString.fromArrayUnsafe(chunk.array(), 0, count);
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(channel);
  }

  private String stamp() throws IOException {
    return FileStamp.of(path).text();
  }
}
