package io.nearmiss;

import io.nearmiss.core.collate.HitAssembler;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.input.SequenceReader;
import io.nearmiss.core.plan.Planner;
import io.nearmiss.core.search.Backend;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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

  private Matcher(ReferenceSource reference, Search<?> search) {
    this.reference = reference;
    this.search = search;
  }

  /** Finds where whole reads occur; by default, within edits of 4% of their length. */
  public static Builder map() {
    return new Builder(SearchSpec.of(SearchSpec.Mode.MAP));
  }

  /** Finds the stretches of reads that share a window with the reference; by default, k is 3. */
  public static Builder screen(int window) {
    return new Builder(SearchSpec.of(SearchSpec.Mode.SCREEN).window(window));
  }

  /** Finds the opened file's patterns in the searched sequences; by default, within 2 edits. */
  public static Builder locate() {
    return new Builder(SearchSpec.of(SearchSpec.Mode.LOCATE));
  }

  /**
   * Streams a FASTA, FASTQ, SAM or BAM file, plain or compressed, in bounded memory.
   *
   * @throws IOException if the file is missing or broken; the message names record and cause
   */
  public void search(Path sequences, Consumer<Hit> hits) throws IOException {
    try (var reader = SequenceReader.open(sequences)) {
      for (SequenceBatch batch; (batch = reader.next(BATCH_LETTERS)) != null; ) {
        searchBatch(search, batch, hits);
      }
    } catch (BadInputException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** The hits of one sequence. */
  public List<Hit> search(String name, String letters) {
    List<Hit> hits = new ArrayList<>();
    searchBatch(search, SequenceBatch.of(name, letters), hits::add);
    return hits;
  }

  @Override
  public void close() {
    search.close();
    reference.close();
  }

  private <C> void searchBatch(Search<C> stages, SequenceBatch batch, Consumer<Hit> sink) {
    try (Filter<C> filter = stages.newFilter();
        Verifier<C> verifier = stages.newVerifier();
        var assembler = new HitAssembler(stages.spec(), batch)) {
      for (int part = 0, parts = stages.parts(batch); part < parts; part++) {
        filter.open(batch, part);
        for (C candidates; (candidates = filter.next()) != null; ) {
          for (HitBatch hits = verifier.verify(candidates); hits != null; hits = verifier.more()) {
            assembler.add(hits);
            drain(assembler, sink);
          }
        }
      }
      assembler.finish();
      drain(assembler, sink);
    }
  }

  private void drain(HitAssembler assembler, Consumer<Hit> sink) {
    boolean streamsTargets = search.spec().mode() == SearchSpec.Mode.LOCATE;
    for (Results results; (results = assembler.poll()) != null; ) {
      HitBatch hits = results.hits();
      for (int hit = 0; hit < hits.size(); hit++) {
        String record = results.records().name(hits.record(hit));
        String sequence = search.catalog().name(hits.sequence(hit));
        sink.accept(
            new Hit(
                streamsTargets ? sequence : record,
                hits.queryStart(hit),
                hits.queryEnd(hit),
                hits.reverse(hit),
                streamsTargets ? record : sequence,
                hits.targetStart(hit),
                hits.targetEnd(hit),
                hits.distance(hit),
                hits.cigar(hit)));
      }
    }
  }

  /** A search's settings. */
  public static final class Builder {
    private final SearchSpec.Builder spec;

    private Builder(SearchSpec.Builder spec) {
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

    /** For {@link #locate}: wants these IUPAC letters right after each pattern. */
    public Builder pam(String letters) {
      spec.pam(letters);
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
        var source =
            ReferenceSource.of(
                List.of(file), text -> LoggerFactory.getLogger(Matcher.class).warn(text));
        try {
          return new Matcher(source, Planner.plan(settings, source, Backend.AUTO));
        } catch (RuntimeException e) {
          source.close();
          throw e;
        }
      } catch (BadInputException e) {
        throw new IOException(e.getMessage(), e);
      }
    }
  }
}
