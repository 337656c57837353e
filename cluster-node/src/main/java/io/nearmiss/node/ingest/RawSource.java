package io.nearmiss.node.ingest;

import akka.util.ByteString;
import io.nearmiss.core.io.read.BulkInputStream;
import io.nearmiss.core.io.read.DecodedStream;
import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A file's bytes as they came. Nothing is read until it is known who parses them. Bytes that go to
 * a node are kept until their hits are stored, so that this machine can parse them if it fails.
 */
public final class RawSource implements ReadSource {
  /**
   * A file under the watch root, with the size and stamp that it had when it was found.
   *
   * @param pathUnderRoot with slashes
   * @param stamp changes when the file is written or replaced
   * @param bytes opens a stream, which blocks while the file is being written
   */
  public record Watched(
      String pathUnderRoot, Path path, long size, String stamp, IOSupplier<InputStream> bytes) {
    public InputStream open() throws IOException {
      return bytes.get();
    }
  }

  /**
   * Parts grow from the least size to the most, inflated, and keep {@code paired} mates together.
   */
  public record Cutting(long leastBytes, long mostBytes, boolean paired) {}

  /** The format is told from no more than this. */
  private static final int MOST_PEEKED_BYTES = 4 << 20;

  private final InputStream bytes;
  private final String name;
  private final InputLimits limits;
  private final long size;
  private final @Nullable Watched file;
  private final KeptBytes kept = new KeptBytes();

  /** Held while waiting for the sender, and guards the next two fields and the cutter's state. */
  private final ReentrantLock reading = new ReentrantLock();

  private ChunkSupply supply;
  private @Nullable Throwable failure;
  private volatile @Nullable FastqCutter cutter;
  private volatile boolean keeping;
  private volatile boolean closed;
  private @Nullable ReadSource records;
  private Position start = Position.START;
  private long textBefore;

  /**
   * Takes over the stream. {@code size} is the bytes that are expected, or 0 if that is unknown.
   */
  public RawSource(
      InputStream bytes, String name, InputLimits limits, long size, @Nullable Watched file) {
    this.bytes = bytes;
    this.name = name;
    this.limits = limits;
    this.size = size;
    this.file = file;
    supply = ChunkSupply.of(bytes);
  }

  public static RawSource of(Watched file, String name, InputLimits limits) throws IOException {
    return new RawSource(file.open(), name, limits, file.size(), file);
  }

  @Override
  public List<RawSource> rawFiles() {
    return List.of(this);
  }

  public long size() {
    return size;
  }

  public @Nullable Watched file() {
    return file;
  }

  public synchronized boolean isUnread() {
    return records == null && !keeping && !closed;
  }

  public boolean isClosed() {
    return closed;
  }

  /** From now on, parsing starts with the chunks that {@link #keepNext} has given out. */
  public void keep() {
    keeping = true;
  }

  /**
   * Blocks for the next bytes; null is the end, and an empty chunk a cut between parts. A failure
   * is thrown again to whoever parses.
   */
  public @Nullable ByteString keepNext() throws IOException {
    lock();
    try {
      return readChunk(true);
    } finally {
      unlock();
    }
  }

  /** In place of {@link #keep}: waits for the first bytes, and cuts the input if it is FASTQ. */
  public boolean keepInParts(Cutting rule) {
    keep();
    if (!isFastq()) {
      return false;
    }
    reading.lock();
    try {
      var peeked = new ByteArrayOutputStream();
      for (ByteString chunk; (chunk = kept.poll()) != null; ) {
        peeked.writeBytes(chunk.toArray());
      }
      byte[] head = peeked.toByteArray();
      var parts = new FastqCutter(new Rejoined(head), FastqCutter.isBgzfHeader(head), rule);
      supply = parts;
      cutter = parts;
      return true;
    } catch (IOException _) {
      // It was closed, which whoever parses will find too.
      return false;
    } finally {
      unlock();
    }
  }

  /** For the thread that takes chunks: whether the last may still be given to a node in a part. */
  public boolean isFitForParts() {
    return Objects.requireNonNull(cutter).isWithin(limits.totalBytes());
  }

  /** Forgets the oldest part, which a cut has ended and which is stored up to this position. */
  public synchronized void dropPart(Position end) {
    kept.dropPart();
    start = end;
    textBefore = Objects.requireNonNull(cutter).takeTextBeforeCut();
  }

  /** Where in the input parsing would start. */
  public synchronized Position start() {
    return start;
  }

  @Override
  public @Nullable SequenceBatch next(int maxLetters) {
    return records().next(maxLetters);
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (records != null) {
      records.close();
    }
    IOUtils.closeQuietly(bytes);
    kept.close();
    closeCutter();
  }

  private synchronized ReadSource records() {
    if (records == null) {
      if (closed) {
        throw new BadInputException(name + ": the input was closed");
      }
      SequenceReader reader = SequenceReader.open(keeping ? new Replay() : bytes, name, limits);
      records = ReadSource.of(reader.following(start.reads(), textBefore));
    }
    return records;
  }

  private boolean isFastq() {
    var peeking =
        new ChunkStream() {
          private long peeked;

          @Override
          protected @Nullable ByteString nextChunk() throws IOException {
            ByteString chunk = peeked < MOST_PEEKED_BYTES ? keepNext() : null;
            peeked += chunk == null ? 0 : chunk.size();
            return chunk;
          }
        };
    try (var text = new DecodedStream(peeking)) {
      return FastqBoundary.opensFastq(text.readNBytes(FastqBoundary.TELLING_BYTES), 0);
    } catch (IOException | RuntimeException _) {
      // Whoever parses meets the same fault.
      return false;
    }
  }

  private void lock() throws InterruptedIOException {
    try {
      reading.lockInterruptibly();
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("reading was interrupted");
    }
  }

  private void unlock() {
    reading.unlock();
    closeCutter();
  }

  /** A decoder's native state must not be freed under a read, so the last to leave frees it. */
  private void closeCutter() {
    FastqCutter open = cutter;
    if (closed && open != null && reading.tryLock()) {
      try {
        IOUtils.closeQuietly(open);
      } finally {
        reading.unlock();
      }
    }
  }

  private @Nullable ByteString readChunk(boolean keep) throws IOException {
    if (failure instanceof IOException e) {
      throw e;
    } else if (failure instanceof RuntimeException e) {
      throw e;
    } else if (failure instanceof Error e) {
      throw e;
    }
    try {
      ByteString chunk = supply.next();
      if (chunk != null && keep) {
        kept.add(chunk);
      }
      return chunk;
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // Bytes may have been read and not kept, and none may follow such a gap.
      failure = e;
      throw e;
    }
  }

  /** The bytes that were peeked at, and then the rest. */
  private final class Rejoined extends BulkInputStream {
    private final InputStream head;

    Rejoined(byte[] head) {
      this.head = new ByteArrayInputStream(head);
    }

    @Override
    public int read(byte[] output, int offset, int length) throws IOException {
      return (head.available() > 0 ? head : bytes).read(output, offset, length);
    }
  }

  /** The kept bytes, each dropped as it passes, and then the rest. */
  private final class Replay extends ChunkStream {
    @Override
    protected @Nullable ByteString nextChunk() throws IOException {
      ByteString chunk = kept.poll();
      if (chunk != null) {
        return chunk;
      }
      lock();
      try {
        // The thread that fed a node may have been waiting for one more chunk.
        chunk = kept.poll();
        return chunk != null ? chunk : readChunk(false);
      } finally {
        unlock();
      }
    }
  }
}
