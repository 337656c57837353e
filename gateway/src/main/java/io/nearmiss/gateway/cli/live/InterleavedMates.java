package io.nearmiss.gateway.cli.live;

import akka.util.ByteString;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.io.write.Bgzf;
import io.nearmiss.core.io.write.ReadText;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.ingest.ChunkStream;
import io.nearmiss.node.ingest.PairedSource;
import io.nearmiss.node.ingest.ReadSource;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Two files of mates as the bytes of one compressed file, in which mates are neighbours. */
final class InterleavedMates extends ChunkStream {
  private static final int BATCH_LETTERS = 1 << 19;

  private final ReadSource mates;
  private boolean ended;

  InterleavedMates(Path firstFile, Path secondFile) {
    mates =
        PairedSource.ofTwo(
            ReadSource.of(SequenceReader.open(firstFile)),
            SequenceReader.displayName(firstFile),
            ReadSource.of(SequenceReader.open(secondFile)),
            SequenceReader.displayName(secondFile));
  }

  @Override
  public void close() {
    mates.close();
  }

  @Override
  protected @Nullable ByteString nextChunk() {
    if (ended) {
      return null;
    }
    SequenceBatch batch = mates.next(BATCH_LETTERS);
    if (batch == null) {
      ended = true;
      return ByteString.fromArrayUnsafe(Bgzf.endMarker());
    }
    int[] all = IntStream.range(0, batch.size()).toArray();
    return ByteString.fromArrayUnsafe(
        Bgzf.compress(ReadText.encode(batch, all, !ReadText.lacksQualities(batch))));
  }
}
