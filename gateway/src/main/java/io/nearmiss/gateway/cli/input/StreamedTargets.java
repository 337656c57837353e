package io.nearmiss.gateway.cli.input;

import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.spool.Rereadable;
import io.nearmiss.node.ingest.ReadSource;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A search's inputs, for a {@code locate} whose header must list them and so takes a pass of its
 * own. That pass leaves a copy of each pipe for the search to read.
 */
public final class StreamedTargets implements Closeable {
  private static final int BATCH_LETTERS = 1 << 22;

  private final List<Path> inputs;
  private final Function<Path, ReadSource> opener;
  private final Map<Path, Rereadable> copies = new HashMap<>();

  public StreamedTargets(List<Path> inputs, Function<Path, ReadSource> opener) {
    this.inputs = inputs;
    this.opener = opener;
  }

  public ReadSource open(Path input) {
    Rereadable copy = copies.get(input);
    return copy == null ? opener.apply(input) : ReadSource.of(copy.records());
  }

  @Override
  public void close() throws IOException {
    for (Rereadable copy : copies.values()) {
      copy.close();
    }
  }

  /** The names and lengths of all records. */
  public Catalog list() throws IOException {
    Map<String, Integer> lengths = new LinkedHashMap<>();
    for (Path input : inputs) {
      if (Rereadable.isStream(input) && !copies.containsKey(input)) {
        copies.put(input, Rereadable.of(input));
      }
      try (ReadSource batches = open(input)) {
        for (SequenceBatch batch; (batch = batches.next(BATCH_LETTERS)) != null; ) {
          add(batch, input, lengths);
        }
      }
    }
    return Catalog.of(lengths);
  }

  private static void add(SequenceBatch batch, Path input, Map<String, Integer> lengths) {
    for (int record = 0; record < batch.size(); record++) {
      Integer earlier = lengths.put(batch.name(record), batch.length(record));
      if (earlier != null && earlier != batch.length(record)) {
        throw new BadInputException(
            "%s: two targets are named %s, which SAM and BAM cannot tell apart"
                .formatted(SequenceReader.displayName(input), batch.name(record)));
      }
    }
  }
}
