package io.nearmiss.gateway.comparison;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.gateway.store.StoreException;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A finished comparison's hits, as the pieces in which they were found. It appears whole. */
final class HitFile {
  private static final String NAME = "hits";

  /**
   * {@link Results} without their records, which are the query's {@code [batchStart, batchEnd)}.
   */
  record Piece(
      int batchStart,
      int batchEnd,
      int firstRecord,
      int endRecord,
      boolean resumed,
      HitBatch hits) {}

  private HitFile() {}

  static final class Writer implements Closeable {
    private final Job<?> job;
    private final Path scratch;
    private final DataOutputStream out;
    private long bytes;
    private long hits;
    private long cutHits;

    Writer(Job<?> job) throws IOException {
      this.job = job;
      scratch = job.context.folder().scratch();
      out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(scratch)));
    }

    void add(int batchStart, Results piece) {
      bytes += piece.hits().sizeInBytes();
      job.requireRoomFor(bytes);
      hits += piece.hits().size();
      cutHits += piece.cutHits();
      try {
        out.writeBoolean(true);
        out.writeInt(batchStart);
        out.writeInt(batchStart + piece.records().size());
        out.writeInt(piece.firstRecord());
        out.writeInt(piece.endRecord());
        out.writeBoolean(piece.resumed());
        write(piece.hits().fields());
        write(piece.hits().cigars());
      } catch (IOException e) {
        throw StoreException.of(e);
      }
    }

    JobRecord.Answer commit() throws IOException {
      out.writeBoolean(false);
      out.close();
      job.context.folder().publish(scratch, job.folder.resolve(NAME));
      return new JobRecord.Answer(hits, cutHits, null, null, null);
    }

    @Override
    public void close() throws IOException {
      try (out) {
        Files.deleteIfExists(scratch);
      }
    }

    private void write(int[] numbers) throws IOException {
      var buffer = ByteBuffer.allocate(Integer.BYTES * numbers.length);
      buffer.asIntBuffer().put(numbers);
      out.writeInt(numbers.length);
      out.write(buffer.array());
    }
  }

  /** Holds no file open between pieces, so a download that is abandoned leaves nothing behind. */
  static final class Reader {
    private final Path file;
    private long position;

    Reader(Job<?> job) {
      job.requireFinished();
      file = job.folder.resolve(NAME);
    }

    /** Null after the last. */
    @Nullable Piece next() {
      try (FileChannel channel = FileChannel.open(file)) {
        var in = new DataInputStream(Channels.newInputStream(channel.position(position)));
        if (!in.readBoolean()) {
          return null;
        }
        var piece =
            new Piece(
                in.readInt(),
                in.readInt(),
                in.readInt(),
                in.readInt(),
                in.readBoolean(),
                new HitBatch(numbers(in), numbers(in)));
        position = channel.position();
        return piece;
      } catch (IOException e) {
        throw StoreException.of(e);
      }
    }

    private static int[] numbers(DataInputStream in) throws IOException {
      byte[] bytes = new byte[Integer.BYTES * in.readInt()];
      in.readFully(bytes);
      int[] numbers = new int[bytes.length / Integer.BYTES];
      ByteBuffer.wrap(bytes).asIntBuffer().get(numbers);
      return numbers;
    }
  }
}
