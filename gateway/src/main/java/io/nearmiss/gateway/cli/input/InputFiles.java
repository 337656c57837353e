package io.nearmiss.gateway.cli.input;

import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.ingest.ReadSource;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Several inputs given in turn. Their opener may read them ahead. */
final class InputFiles {
  /** Batches start small, so that a small input still reaches every thread. */
  static final int FIRST_BATCH_LETTERS = 1 << 15;

  static final int BATCH_LETTERS = 1 << 19;

  private final Iterator<Path> files;
  private final Function<Path, ReadSource> opener;
  private final SearchTotals tally;
  private @Nullable ReadSource current;
  private @Nullable Path stillEmpty;
  private int batchLetters = FIRST_BATCH_LETTERS;

  InputFiles(List<Path> files, Function<Path, ReadSource> opener, SearchTotals tally) {
    this.files = files.iterator();
    this.opener = opener;
    this.tally = tally;
  }

  static int grown(int letters) {
    return Math.min(BATCH_LETTERS, letters + letters / 4);
  }

  @Nullable SequenceBatch next() {
    long start = System.nanoTime();
    try {
      return read();
    } catch (RuntimeException | OutOfMemoryError e) {
      close();
      throw e;
    } finally {
      tally.readNanos.add(System.nanoTime() - start);
    }
  }

  private void close() {
    if (current != null) {
      current.close();
      current = null;
    }
  }

  private @Nullable SequenceBatch read() {
    while (current != null || files.hasNext()) {
      if (current == null) {
        Path file = files.next();
        current = opener.apply(file);
        stillEmpty = file;
      }
      SequenceBatch batch = current.next(batchLetters);
      if (batch != null) {
        stillEmpty = null;
        batchLetters = grown(batchLetters);
        return batch;
      }
      if (stillEmpty != null) {
        tally.emptyInputs.add(SequenceReader.displayName(stillEmpty));
      }
      close();
    }
    return null;
  }
}
