package io.nearmiss.core.engine.screen;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.screen.seed.WorkSizes;
import io.nearmiss.core.engine.screen.verify.WindowCandidates;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The sampled filter and the extension of its candidates, in time for each letter of a read. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(WindowBenchmark.READ_LETTERS)
@SuppressWarnings("NullAway.Init")
public class WindowBenchmark {
  static final int READ_LETTERS = 1 << 18;

  @Param({"SCALAR", "VECTOR"})
  public Backend backend;

  private ReferenceSource source;
  private WindowSearch search;
  private SequenceBatch read;
  private Filter<WindowCandidates> filter;
  private Verifier<WindowCandidates> verifier;
  private WindowCandidates candidates;

  @Setup
  public void plan() {
    var random = new Random(1);
    String genome = Sequences.random(random, "ACGT", 5_000_000);
    String noisy = genome.substring(0, READ_LETTERS);
    read = SequenceBatch.of("read", Sequences.mutate(random, noisy, READ_LETTERS / 6, false));
    source = ReferenceSource.of(SequenceBatch.of("genome", genome));
    search =
        new WindowSearch(
            Cases.screen(48, 3).build(),
            source.reference(Alphabet.DNA),
            Optional.empty(),
            backend,
            WorkSizes.withThreads(1));
    filter = search.newFilter();
    verifier = search.newVerifier();
    candidates = findCandidates();
  }

  @TearDown
  public void close() {
    search.close();
    source.close();
  }

  @Benchmark
  public int filter() {
    return findCandidates().cells().length;
  }

  @Benchmark
  public int verify() {
    return verifier.verify(candidates).size();
  }

  private WindowCandidates findCandidates() {
    filter.open(read, 0);
    return Objects.requireNonNull(filter.next());
  }
}
