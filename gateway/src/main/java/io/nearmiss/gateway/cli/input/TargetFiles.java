package io.nearmiss.gateway.cli.input;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.locate.IndexedRecords;
import io.nearmiss.core.engine.locate.LocateSearch;
import io.nearmiss.core.index.IndexFile;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.node.ingest.ReadSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Opens the targets of {@code locate}, {@code amplicons} or {@code probes}, and remembers which
 * file each batch came from. A target may be an index.
 */
public final class TargetFiles implements Function<Path, ReadSource> {
  /** Enough for any set of assemblies. Reads are more, and their names do not recur. */
  private static final int NAMES_REMEMBERED = 200_000;

  private final Alphabet alphabet;
  private final Terminal terminal;
  private final InputOpener sequences;
  private final Map<Path, ReferenceSource> indexes = new ConcurrentHashMap<>();
  private final Map<String, Path> fileOfName = new HashMap<>();

  /** The key is the batch's array of offsets, by identity. */
  private final Map<Object, String> fileOfBatch = Collections.synchronizedMap(new WeakHashMap<>());

  private @Nullable FilesAhead ahead;
  private boolean watchesNames;

  /** With {@code watchesNames}, a name that two files share draws a warning. */
  public TargetFiles(
      Alphabet alphabet, boolean watchesNames, boolean keepsPerBaseTags, Terminal terminal) {
    this.alphabet = alphabet;
    this.watchesNames = watchesNames;
    this.terminal = terminal;
    sequences = new InputOpener(alphabet, keepsPerBaseTags, terminal);
  }

  /** Reads these inputs side by side. A second pass over them reads each in its turn. */
  public void readAhead(ReadInputs targets, int threads) {
    ahead = new FilesAhead(targets, sequences, threads);
  }

  @Override
  public ReadSource apply(Path file) {
    NeighbourhoodIndex index = index(file);
    ReadSource batches =
        index == null
            ? (ahead != null ? ahead : sequences).apply(file)
            : ReadSource.of(new IndexedRecords(index.reference())::next, () -> {});
    String label = file.toString().replaceAll("\\p{Cc}", "?");
    return ReadSource.of(
        maxLetters -> {
          SequenceBatch batch = batches.next(maxLetters);
          if (batch != null) {
            fileOfBatch.put(batch.letters().offsets(), label);
            checkNames(batch, file);
          }
          return batch;
        },
        batches::close);
  }

  public String fileOf(SequenceBatch batch) {
    return Objects.requireNonNull(fileOfBatch.get(batch.letters().offsets()));
  }

  /** Plans a search for patterns in these targets, which may use an index that is the only one. */
  public Search<?> plan(
      SearchSpec spec,
      SequenceBatch patterns,
      List<Path> targets,
      boolean circular,
      Backend backend) {
    if (circular && spec.filter().equals("index")) {
      throw new BadSettingException(
          "an index holds its sequences as lines, so --filter index does not go with --circular");
    }
    if (circular) {
      return LocateSearch.planCircular(spec, patterns, backend, terminal::warn);
    }
    NeighbourhoodIndex index = targets.size() == 1 ? index(targets.getFirst()) : null;
    return LocateSearch.plan(spec, patterns, index, backend, terminal::warn);
  }

  /** Frees the indexes, once no kernel can be using them. */
  public void close() {
    if (ahead != null) {
      ahead.close();
    }
    indexes.values().forEach(ReferenceSource::close);
  }

  private @Nullable NeighbourhoodIndex index(Path target) {
    if (!Files.isRegularFile(target) || !IndexFile.isIndex(target)) {
      return null;
    }
    if (alphabet != Alphabet.DNA) {
      throw new BadSettingException(target + " is an index, which holds only DNA");
    }
    return indexes
        .computeIfAbsent(target, file -> ReferenceSource.of(List.of(file), terminal::warn))
        .index();
  }

  private void checkNames(SequenceBatch batch, Path file) {
    for (int record = 0;
        watchesNames && batch.qualities().totalLength() == 0 && record < batch.size();
        record++) {
      String name = batch.name(record);
      Path earlier =
          fileOfName.size() < NAMES_REMEMBERED
              ? fileOfName.putIfAbsent(name, file)
              : fileOfName.get(name);
      if (earlier != null && !earlier.equals(file)) {
        terminal.warn(
            "%s and %s both have a target named %s; --with-file says which file each row is from"
                .formatted(earlier, file, name));
        watchesNames = false;
      }
    }
  }
}
