package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.input.SequenceReader;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The first pass over the targets of {@code locate}, for a header that must list them. */
final class StreamedTargets {
  private static final int BATCH_LETTERS = 1 << 22;

  private StreamedTargets() {}

  /** Their names and lengths, or null if an input cannot be read twice. */
  static @Nullable Catalog list(List<Path> inputs, Function<Path, Batches> opener) {
    if (inputs.contains(SequenceReader.STANDARD_INPUT)
        || !inputs.stream().allMatch(Files::isRegularFile)) {
      return null;
    }
    Map<String, Integer> lengths = new LinkedHashMap<>();
    for (Path input : inputs) {
      try (Batches batches = opener.apply(input)) {
        for (SequenceBatch batch; (batch = batches.next(BATCH_LETTERS)) != null; ) {
          add(batch, input, lengths);
        }
      }
    }
    var names = new ByteRows.Builder();
    lengths.keySet().forEach(name -> names.append(name).endRow());
    return new Catalog(names.take(), lengths.values().stream().mapToInt(n -> n).toArray());
  }

  private static void add(SequenceBatch batch, Path input, Map<String, Integer> lengths) {
    for (int record = 0; record < batch.size(); record++) {
      Integer earlier = lengths.put(batch.name(record), batch.length(record));
      if (earlier != null && earlier != batch.length(record)) {
        throw new BadInputException(
            "%s: two targets are named %s, which SAM and BAM cannot tell apart"
                .formatted(input, batch.name(record)));
      }
    }
  }
}
