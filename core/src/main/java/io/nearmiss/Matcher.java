package io.nearmiss;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.io.read.MateReader;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.search.FragmentRule;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * Finds every approximate match against one loaded reference, in the command line's order.
 *
 * <p>A search runs on the calling thread, and any number of threads may search at once. Close the
 * matcher after the last search, to free the memory that it holds outside the heap.
 */
public final class Matcher implements AutoCloseable {
  private static final int BATCH_LETTERS = 1 << 19;

  private final ReferenceSource reference;
  private final Search<?> search;

  /** Making a searcher costs many times as much as searching one read. */
  private final List<Searcher> idle = new ArrayList<>();

  private boolean closed;

  private Matcher(ReferenceSource reference, Search<?> search) {
    this.reference = reference;
    this.search = search;
  }

  /** Finds where whole reads occur; by default, within edits of 4% of their length. */
  public static Builder map() {
    return new Builder(SearchSpec.of(Mode.MAP));
  }

  /** Finds the stretches of reads that share a window with the reference; by default, k is 3. */
  public static Builder screen(int window) {
    return new Builder(SearchSpec.of(Mode.SCREEN).window(window));
  }

  /** Finds the opened file's patterns in the searched sequences; by default, within 2 edits. */
  public static Builder locate() {
    return new Builder(SearchSpec.of(Mode.LOCATE));
  }

  /**
   * Streams a FASTA, FASTQ, SAM or BAM file, plain or compressed, in bounded memory. An exception
   * from the consumer ends the search and passes through.
   *
   * @throws IOException if the file is missing or broken; the message names record and cause, and
   *     the consumer has had the hits of the records before it
   * @throws IllegalStateException if this matcher is closed
   */
  public void search(Path sequences, Consumer<? super Hit> hits) throws IOException {
    Objects.requireNonNull(hits);
    requirePaired(false);
    try (var reader = SequenceReader.open(sequences)) {
      stream(sequences, reader::next, (searcher, batch) -> searcher.search(batch, hits));
    } catch (BadInputException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /**
   * Streams the two files of paired reads, as {@link #search(Path, Consumer)} does one.
   *
   * @throws IOException also if the files are out of step
   * @throws IllegalStateException unless this matcher is open and {@link Builder#paired}
   */
  public void searchPairs(Path firstMates, Path secondMates, Consumer<? super MateHit> hits)
      throws IOException {
    Objects.requireNonNull(hits);
    requirePaired(true);
    try (var firsts = SequenceReader.open(firstMates);
        var seconds = SequenceReader.open(secondMates)) {
      var mates =
          MateReader.ofTwo(
              firsts::next, firstMates.toString(), seconds::next, secondMates.toString());
      stream(firstMates, mates::next, (searcher, batch) -> searcher.searchPairs(batch, hits));
    } catch (BadInputException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** As above, for one file in which mates are neighbours. */
  public void searchPairs(Path interleaved, Consumer<? super MateHit> hits) throws IOException {
    Objects.requireNonNull(hits);
    requirePaired(true);
    try (var reader = SequenceReader.open(interleaved)) {
      var mates = MateReader.interleaved(reader::next, interleaved.toString());
      stream(interleaved, mates::next, (searcher, batch) -> searcher.searchPairs(batch, hits));
    } catch (BadInputException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /**
   * The hits of one fragment.
   *
   * @throws IllegalStateException unless this matcher is open and {@link Builder#paired}
   */
  public List<MateHit> searchPair(String name, String firstMate, String secondMate) {
    requirePaired(true);
    List<MateHit> hits = new ArrayList<>();
    searchOnce(
        SequenceBatch.of(name, firstMate, name, secondMate),
        (searcher, batch) -> searcher.searchPairs(batch, hits::add));
    return hits;
  }

  /**
   * The hits of one sequence. Every byte of its UTF-8 is a letter, blanks and line ends included.
   *
   * @throws IllegalStateException if this matcher is closed
   */
  public List<Hit> search(String name, String letters) {
    requirePaired(false);
    List<Hit> hits = new ArrayList<>();
    searchOnce(
        SequenceBatch.of(name, letters), (searcher, batch) -> searcher.search(batch, hits::add));
    return hits;
  }

  /** Frees the reference. A search that is still running may fail. Closing again does nothing. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      try (reference;
          search) {
        idle.forEach(Searcher::close);
        idle.clear();
      }
    }
  }

  /** A copy of the DNA that was opened, for calls. */
  Panel panel() {
    return new Panel(reference.reference(Alphabet.DNA));
  }

  private void requirePaired(boolean paired) {
    if (search.spec().paired() != paired) {
      throw new IllegalStateException(
          paired
              ? "open the matcher with paired()"
              : "a paired matcher takes searchPairs or searchPair");
    }
  }

  void stream(Path file, MateReader.Records records, BiConsumer<Searcher, SequenceBatch> each) {
    long tooShort = 0;
    try (Searcher searcher = borrow()) {
      for (SequenceBatch batch; (batch = records.next(BATCH_LETTERS)) != null; ) {
        each.accept(searcher, batch);
        tooShort += search.spec().countTooShort(batch);
      }
    }
    if (tooShort > 0) {
      warn(file + ": records too short to have a hit: " + tooShort);
    }
  }

  private void searchOnce(SequenceBatch batch, BiConsumer<Searcher, SequenceBatch> step) {
    Searcher searcher = borrow();
    boolean kept = false;
    try {
      step.accept(searcher, batch);
      // An idle searcher would hold on to a long sequence, and to the buffers grown for it.
      kept = batch.totalLetters() <= BATCH_LETTERS && keep(searcher);
    } finally {
      if (!kept) {
        searcher.close();
      }
    }
  }

  private synchronized Searcher borrow() {
    if (closed) {
      throw new IllegalStateException("the matcher is closed");
    }
    return idle.isEmpty() ? new Searcher(search) : idle.removeLast();
  }

  private synchronized boolean keep(Searcher searcher) {
    return !closed && idle.add(searcher);
  }

  private static void warn(String text) {
    LoggerFactory.getLogger(Matcher.class).warn(text);
  }

  /** A search's settings. They are checked, and copied, by {@link #open}. Not thread-safe. */
  public static final class Builder {
    private final SearchSpec.Builder spec;

    Builder(SearchSpec.Builder spec) {
      this.spec = spec;
    }

    /** Allows this many errors in every query, or in every window. */
    public Builder k(int errors) {
      spec.k(errors);
      return this;
    }

    /** For {@link #map} without {@link #k}: allows this many errors for each letter of a read. */
    public Builder errorRate(double rate) {
      spec.errorRate(rate);
      return this;
    }

    /** Counts mismatches alone, instead of edits. */
    public Builder hamming() {
      spec.metric(SearchSpec.Metric.HAMMING);
      return this;
    }

    /** For {@link #screen}: allows gaps, and extends each hit to a whole alignment. */
    public Builder edits() {
      spec.metric(SearchSpec.Metric.EDIT);
      return this;
    }

    /** Leaves out the reverse strand. */
    public Builder forwardOnly() {
      spec.forwardOnly(true);
      return this;
    }

    /** Reads letters as amino acids, in either case. */
    public Builder protein() {
      spec.alphabet(Alphabet.PROTEIN);
      return this;
    }

    /** Compares bytes as they are. */
    public Builder text() {
      spec.alphabet(Alphabet.TEXT);
      return this;
    }

    /** Keeps only each searched sequence's best hits, ties included. */
    public Builder best() {
      spec.best(true);
      return this;
    }

    /** For {@link #map}: reads are mates that face each other within 1,000 letters. */
    public Builder paired() {
      spec.set(Setting.PAIRED, true);
      return this;
    }

    /**
     * For {@link #map}: reads are mates, whose concordant pairs span this many letters.
     *
     * @param orientation "fr", "rf" or "ff"
     */
    public Builder paired(String orientation, int minFragment, int maxFragment) {
      spec.set(Setting.ORIENTATION, FragmentRule.Orientation.named(orientation));
      spec.set(Setting.MIN_FRAGMENT, minFragment).set(Setting.MAX_FRAGMENT, maxFragment);
      return paired();
    }

    /** For {@link #locate}: wants these IUPAC letters right after each pattern. */
    public Builder pam(String letters) {
      spec.pam(Objects.requireNonNull(letters));
      return this;
    }

    /**
     * Loads sequences, an index or, for {@link #locate}, patterns. Warnings go to SLF4J.
     *
     * @throws IllegalArgumentException if the settings cannot be served
     * @throws IOException if the file is missing or broken
     */
    public Matcher open(Path file) throws IOException {
      SearchSpec settings = spec.build();
      try {
        var source = ReferenceSource.of(List.of(file), Matcher::warn);
        try {
          return new Matcher(source, Planner.plan(settings, source, Backend.AUTO));
        } catch (RuntimeException | Error e) {
          source.close();
          throw e;
        }
      } catch (BadInputException e) {
        throw new IOException(e.getMessage(), e);
      }
    }
  }
}
