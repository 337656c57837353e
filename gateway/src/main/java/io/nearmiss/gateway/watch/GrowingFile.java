package io.nearmiss.gateway.watch;

import io.nearmiss.core.io.read.BulkInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.function.Uncheck;

/**
 * A file's bytes, with a wait at the end in case its writer has more. A fault of the disk is an
 * {@link UncheckedIOException}, which parsers pass on instead of calling the content broken.
 */
final class GrowingFile extends BulkInputStream {
  private static final Duration POLL = Duration.ofMillis(50);

  /** Decides how long the wait lasts. */
  interface Patience {
    /** Whether to wait on at the end of a file that has been still for so long. */
    boolean waitsOn(Duration still, boolean grewWhileOpen);

    /** Whether the reading has been called off. */
    boolean cancelled();
  }

  private final FileChannel channel;
  private final Patience patience;
  private final long firstSize;
  private long lastSize;
  private long stillSinceNanos;
  private long position;
  private boolean ended;

  GrowingFile(Path file, Patience patience) throws IOException {
    this.patience = patience;
    firstSize = Files.size(file);
    lastSize = firstSize;
    // A share's clock may run ahead of ours, so a time in the future counts as now.
    long ageMillis = Instant.now().toEpochMilli() - Files.getLastModifiedTime(file).toMillis();
    Duration age = Duration.ofMillis(Math.clamp(ageMillis, 0, Duration.ofDays(1).toMillis()));
    stillSinceNanos = System.nanoTime() - age.toNanos();
    channel = FileChannel.open(file, StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    while (!ended) {
      if (patience.cancelled() || Thread.currentThread().isInterrupted()) {
        // Not an end of file, which would pass a part of the file off as the whole.
        throw new IOException("the watch was stopped");
      }
      int count =
          Uncheck.get(() -> channel.read(ByteBuffer.wrap(buffer, offset, length), position));
      if (count > 0) {
        position += count;
        return count;
      }
      if (position != lastSize) {
        lastSize = position;
        stillSinceNanos = System.nanoTime();
      }
      Duration still = Duration.ofNanos(System.nanoTime() - stillSinceNanos);
      if (patience.waitsOn(still, position != firstSize)) {
        LockSupport.parkNanos(POLL.toNanos());
      } else {
        ended = true;
      }
    }
    return -1;
  }

  @Override
  public long skip(long bytes) {
    long skipped = Math.clamp(bytes, 0, available());
    position += skipped;
    return skipped;
  }

  @Override
  public int available() {
    return ended ? 0 : Math.clamp(Uncheck.get(channel::size) - position, 0, Integer.MAX_VALUE);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
