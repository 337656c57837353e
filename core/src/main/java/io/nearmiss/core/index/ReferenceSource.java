package io.nearmiss.core.index;

import io.nearmiss.core.io.read.ReferenceReader;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.ReferencePacker;
import io.nearmiss.core.sequence.SequenceBatch;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A reference in whichever forms searches ask for, each made once and on demand. It owns their
 * memory, so it must outlive its searches. Thread-safe.
 */
public final class ReferenceSource implements AutoCloseable {
  /** An index built on the fly takes the least stride that keeps it under about 6 GB. */
  private static final long MAX_ENTRIES_ON_THE_FLY = 1L << 29;

  @SuppressWarnings("MustBeClosedChecker") // It is closed in close().
  private final Arena arena = Arena.ofShared();

  private final Map<Alphabet, Reference> references = new EnumMap<>(Alphabet.class);
  private final List<Path> files;
  private final @Nullable SequenceBatch given;
  private final @Nullable Path indexFile;
  private final Consumer<String> warnings;
  private @Nullable NeighbourhoodIndex index;
  private int threads = Runtime.getRuntime().availableProcessors();

  private ReferenceSource(
      List<Path> files,
      @Nullable SequenceBatch given,
      @Nullable Path indexFile,
      Consumer<String> warnings) {
    this.files = List.copyOf(files);
    this.given = given;
    this.indexFile = indexFile;
    this.warnings = warnings;
  }

  /** Sequence files, or one index file. */
  public static ReferenceSource of(List<Path> files, Consumer<String> warnings) {
    Path indexFile = files.stream().filter(IndexFile::isIndex).findFirst().orElse(null);
    if (indexFile != null && files.size() > 1) {
      throw new BadSettingException(
          indexFile + " is an index, and cannot be joined to other files");
    }
    return new ReferenceSource(files, null, indexFile, warnings);
  }

  public static ReferenceSource of(SequenceBatch records) {
    return new ReferenceSource(List.of(), records, null, _ -> {});
  }

  /** A sequence file whose index is kept on disk, and rebuilt if it is missing or damaged. */
  public static ReferenceSource cached(Path sequences, Path indexFile, Consumer<String> warnings) {
    Path kept = IndexFile.isIndex(sequences) ? sequences : indexFile;
    return new ReferenceSource(List.of(sequences), null, kept, warnings);
  }

  /** Sets how many threads build an index; by default, one a processor. */
  public synchronized ReferenceSource threads(int count) {
    threads = count;
    return this;
  }

  public synchronized int threads() {
    return threads;
  }

  /** Tells the user something about the reference. */
  public void warn(String warning) {
    warnings.accept(warning);
  }

  /** The files given, or none if the records were. */
  public List<Path> files() {
    return files;
  }

  public synchronized Reference reference(Alphabet alphabet) {
    if (alphabet == Alphabet.DNA && isIndexOnly()) {
      return index().reference();
    }
    return references.computeIfAbsent(alphabet, this::pack);
  }

  public synchronized NeighbourhoodIndex index() {
    if (index == null) {
      if (indexFile == null) {
        index = IndexBuilder.inMemory(reference(Alphabet.DNA), strideOnTheFly(), threads, arena);
      } else {
        index = isIndexOnly() ? IndexFile.open(indexFile, arena) : openOrRebuild(indexFile);
      }
    }
    return index;
  }

  /** The index, if the reference was given as one. */
  public Optional<NeighbourhoodIndex> givenIndex() {
    return isIndexOnly() ? Optional.of(index()) : Optional.empty();
  }

  /** Every name and letter as written, on the heap: for patterns and other small references. */
  public SequenceBatch records() {
    var names = new ByteRows.Builder();
    var letters = new ByteRows.Builder();
    read(
        Alphabet.DNA,
        batch -> {
          ByteRows rows = batch.letters();
          for (int record = 0; record < batch.size(); record++) {
            names.append(batch.name(record)).endRow();
            letters.append(rows.bytes(), rows.start(record), rows.end(record)).endRow();
          }
        });
    return SequenceBatch.bare(names.take(), letters.take());
  }

  @Override
  public synchronized void close() {
    if (arena.scope().isAlive()) {
      arena.close();
    }
  }

  private boolean isIndexOnly() {
    return indexFile != null && files.contains(indexFile);
  }

  private int strideOnTheFly() {
    long stride = Math.ceilDiv(reference(Alphabet.DNA).span(), MAX_ENTRIES_ON_THE_FLY);
    return Math.clamp(stride, 1, NeighbourhoodIndex.MAX_STRIDE);
  }

  private NeighbourhoodIndex openOrRebuild(Path file) {
    if (Files.exists(file)) {
      try {
        return IndexFile.open(file, arena);
      } catch (BadInputException e) {
        warnings.accept("rebuilding a kept index: " + e.getMessage());
      }
    }
    IndexFile.write(this, strideOnTheFly(), threads, file);
    return IndexFile.open(file, arena);
  }

  private Reference pack(Alphabet alphabet) {
    try (var packer = new ReferencePacker(alphabet)) {
      read(alphabet, packer::add);
      return packer.finish(arena);
    }
  }

  private void read(Alphabet alphabet, Consumer<SequenceBatch> sink) {
    if (given != null) {
      sink.accept(given);
    } else if (isIndexOnly()) {
      throw new BadSettingException(
          indexFile + " is an index and holds only DNA bases; give the sequence file instead");
    } else {
      boolean strict = indexFile == null;
      ReferenceReader.read(files, alphabet, strict, warnings, sink);
    }
  }
}
