package io.nearmiss.gateway.job;

import io.nearmiss.core.hit.AlignedLetters;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.HitCodec;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.gateway.store.StoreException;
import io.nearmiss.gateway.store.legacy.HitsV1;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A finished comparison's hits, as the pieces in which they were found. It appears whole. */
final class HitFile {
  private static final String NAME = "hits";

  // Each piece starts with one of these bytes. No single flipped bit makes a PIECE into another.
  private static final int END = 0;
  private static final int FORMAT_1_PIECE = 1;
  private static final int PIECE = 0x56;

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
      var packed = new Packer().number(batchStart).number(batchStart + piece.records().size());
      packed.number(piece.firstRecord()).number(piece.endRecord()).number(piece.resumed() ? 1 : 0);
      byte[] checked = HitCodec.write(piece.hits(), packed).toCheckedBytes();
      try {
        out.writeByte(PIECE);
        out.writeInt(checked.length);
        out.write(checked);
      } catch (IOException e) {
        throw StoreException.of(e);
      }
    }

    /** Takes the aligned shares of a comparison with gaps. */
    JobRecord.Answer commit(AlignedLetters.@Nullable Shares aligned) throws IOException {
      out.writeByte(END);
      out.close();
      job.context.folder().publish(scratch, job.folder.resolve(NAME));
      return new JobRecord.Answer(
          hits,
          cutHits,
          aligned == null ? null : aligned.query(),
          aligned == null ? null : aligned.target(),
          null,
          null,
          null);
    }

    @Override
    public void close() throws IOException {
      try (out) {
        Files.deleteIfExists(scratch);
      }
    }
  }

  /** Gives pieces their records, which are copied only when a new batch begins. */
  static final class Records {
    private final SequenceBatch queries;
    private SequenceBatch batch;
    private int batchStart;

    Records(SequenceBatch queries) {
      this.queries = queries;
      batch = queries;
    }

    Results addTo(Piece piece) {
      if (piece.batchStart() != batchStart || piece.batchEnd() != batchStart + batch.size()) {
        batchStart = piece.batchStart();
        batch = queries.slice(batchStart, piece.batchEnd());
      }
      return new Results(
          batch, piece.hits(), piece.firstRecord(), piece.endRecord(), piece.resumed(), 0);
    }
  }

  /** Holds no file open between pieces, so a download that is abandoned leaves nothing behind. */
  static final class Reader {
    private final Job<?> job;
    private final Path file;
    private long position;
    private long hits;

    Reader(Job<?> job) {
      job.requireFinished();
      this.job = job;
      file = job.folder.resolve(NAME);
    }

    /** Null after the last. */
    @Nullable Piece next() {
      try (FileChannel channel = FileChannel.open(file)) {
        var in = new DataInputStream(Channels.newInputStream(channel.position(position)));
        Piece piece =
            switch (in.readUnsignedByte()) {
              case END -> null;
              case FORMAT_1_PIECE -> read(new Unpacker(HitsV1.comparisonPiece(in)));
              case PIECE ->
                  read(
                      Unpacker.checked(
                          in.readNBytes(Math.max(0, in.readInt())),
                          "the comparison's file of hits"));
              default -> throw damaged();
            };
        position = channel.position();
        hits += piece == null ? 0 : piece.hits().size();
        if (piece == null && (position != channel.size() || hits != job.storedHits())) {
          throw damaged();
        }
        return piece;
      } catch (EOFException | NoSuchFileException | DamagedDataException _) {
        throw damaged();
      } catch (IOException e) {
        throw StoreException.of(e);
      }
    }

    private static DamagedDataException damaged() {
      return new DamagedDataException("the comparison's file of hits is damaged; run it again");
    }

    private static Piece read(Unpacker in) {
      return new Piece(
          in.integer(),
          in.integer(),
          in.integer(),
          in.integer(),
          in.integer() == 1,
          HitCodec.read(in));
    }
  }
}
