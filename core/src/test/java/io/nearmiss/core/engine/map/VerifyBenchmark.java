package io.nearmiss.core.engine.map;

import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.engine.map.verify.MapCandidates;
import io.nearmiss.core.engine.map.verify.ScalarVerifyKernel;
import io.nearmiss.core.engine.map.verify.VectorVerifyKernel;
import io.nearmiss.core.engine.map.verify.VerifyKernel;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Random;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Candidates verified in a unit of time: a read of 100 letters against its near copies, k = 4. */
@State(Scope.Thread)
@OperationsPerInvocation(VerifyBenchmark.COPIES)
public class VerifyBenchmark {
  static final int COPIES = 1024;

  @Param({"scalar", "vector"})
  public String backend;

  private final int[][] results = new int[3][COPIES];
  private ReferenceSource source;
  private VerifyKernel kernel;
  private MapCandidates candidates;

  @Setup
  public void setUp() {
    var random = new Random(1);
    String read = Sequences.random(random, "ACGT", 100);
    var text = new StringBuilder();
    for (int copy = 0; copy < COPIES; copy++) {
      text.append(Sequences.mutate(random, read, 10, false));
    }
    source = ReferenceSource.of(SequenceBatch.of("t", text.toString()));
    Reference reference = source.reference(Alphabet.DNA);
    kernel =
        backend.equals("vector")
            ? new VectorVerifyKernel(reference)
            : new ScalarVerifyKernel(reference);
    var group =
        new QueryGroup(
            SearchSpec.of(Mode.MAP).build(), SequenceBatch.of("q", read).letters(), 0, 1);
    long[] diagonals =
        LongStream.range(0, COPIES).map(copy -> Reference.GAP + 100 * copy).toArray();
    candidates = new MapCandidates(group, new int[COPIES], diagonals, new int[COPIES], true, null);
  }

  @TearDown
  public void tearDown() {
    source.close();
  }

  @Benchmark
  public int[] hamming() {
    kernel.countMismatches(candidates, results[0]);
    return results[0];
  }

  @Benchmark
  public int[] edit() {
    kernel.fillBands(candidates, results[0], results[1], results[2]);
    return results[0];
  }
}
