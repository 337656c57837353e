package io.nearmiss.node.cluster;

import akka.util.ByteString;
import io.nearmiss.node.pipeline.FileHashes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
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
  private static final int CHUNK_BYTES = 1 << 18;

  /** What a node has found. Unless it is the {@code original}, its checksum must be compared. */
  public record Found(ByteString bytes, boolean original) {}

  /** {@code stamp} is the file's {@link FileHashes#stampOf} from when it had this size. */
  public static SharedFile of(String path, long size, Path file, String stamp) throws IOException {
    return new SharedFile(path, size, identity(file, stamp));
  }

  /** Two unrelated CRCs of up to so many bytes. They catch mistakes, not forgery. */
  public static long checksum(InputStream bytes, long size) throws IOException {
    var one = new CRC32C();
    var other = new CRC32();
    byte[] chunk = new byte[CHUNK_BYTES];
    long left = size;
    for (int count;
        left > 0 && (count = bytes.read(chunk, 0, (int) Math.min(left, chunk.length))) >= 0;
        left -= count) {
      one.update(chunk, 0, count);
      other.update(chunk, 0, count);
    }
    return one.getValue() << 32 | other.getValue();
  }

  /** Null unless a file under this root has the path, and at least the size. */
  public @Nullable Found readUnder(Path root) {
    try {
      Path file = root.resolve(path).toRealPath();
      if (!file.startsWith(root.toRealPath()) || !Files.isRegularFile(file)) {
        return null;
      }
      ByteString all = ByteString.emptyByteString();
      try (InputStream bytes = Files.newInputStream(file)) {
        for (long left = size; left > 0; left -= CHUNK_BYTES) {
          byte[] chunk = new byte[(int) Math.min(left, CHUNK_BYTES)];
          if (bytes.readNBytes(chunk, 0, chunk.length) < chunk.length) {
            return null;
          }
          all = all.concat(ByteString.fromArrayUnsafe(chunk));
        }
      }
      // Taken after the reading, so that a change meanwhile shows.
      String stamp =
          FileHashes.stampOf(file, Files.readAttributes(file, BasicFileAttributes.class));
      return new Found(all, identity != null && identity.equals(identity(file, stamp)));
    } catch (IOException | InvalidPathException _) {
      return null;
    }
  }

  /** A copy can be given the size and date of its original, but not its inode and change time. */
  private static @Nullable String identity(Path file, String stamp) throws IOException {
    boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    return unix ? stamp + " " + Files.getAttribute(file, "unix:ino") : null;
  }
}
