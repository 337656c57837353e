package io.nearmiss.node.cluster;

import io.nearmiss.node.ingest.ChunkSupply;
import io.nearmiss.node.ingest.RawSource;
import io.nearmiss.node.pipeline.FileStamp;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The start of a watched file as the gateway has found it, which a node may find on its own disk.
 *
 * @param path under the watch root, with slashes
 * @param identity the same on another host only if a shared file system shows it the very same
 *     file, unchanged. Null if the gateway's file system cannot tell that
 */
public record SharedFile(String path, long size, @Nullable String identity) {
  public static SharedFile of(RawSource.Watched file) throws IOException {
    return new SharedFile(file.pathUnderRoot(), file.size(), identity(file.path(), file.stamp()));
  }

  /** Two unrelated CRCs of up to so many bytes. They catch mistakes, not forgery. */
  public static long checksum(InputStream bytes, long size) throws IOException {
    var one = new CRC32C();
    var other = new CRC32();
    byte[] chunk = new byte[ChunkSupply.CHUNK_BYTES];
    long left = size;
    for (int count;
        left > 0 && (count = bytes.read(chunk, 0, (int) Math.min(left, chunk.length))) >= 0;
        left -= count) {
      one.update(chunk, 0, count);
      other.update(chunk, 0, count);
    }
    return one.getValue() << 32 | other.getValue();
  }

  /** Whether a node's file, which has this {@link FileStamp#text}, is the very same. */
  public boolean isSameAs(Path file, String stamp) throws IOException {
    return identity != null && identity.equals(identity(file, stamp));
  }

  /** A copy can be given the size and date of its original, but not its inode and change time. */
  private static @Nullable String identity(Path file, String stamp) throws IOException {
    boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    return unix ? stamp + " " + Files.getAttribute(file, "unix:ino") : null;
  }
}
