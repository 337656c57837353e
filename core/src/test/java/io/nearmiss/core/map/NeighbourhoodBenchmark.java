package io.nearmiss.core.map;

import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Neighbourhoods tested in a unit of time: words of eight letters, one error. */
@State(Scope.Thread)
@OperationsPerInvocation(Probes.MAX_ENTRIES)
public class NeighbourhoodBenchmark {
  @Param({
    "bpr scalar",
    "mflbpr scalar",
    "mflbpr vector",
    "one-edit scalar",
    "one-edit vector",
    "mismatches scalar",
    "mismatches vector"
  })
  public String kernel;

  private final Probes probes = new Probes();
  private final long[] survivors = new long[Probes.MAX_ENTRIES + 1];
  private ReferenceSource source;
  private NeighbourhoodKernel chosen;

  @Setup
  public void setUp() {
    var random = new Random(1);
    source =
        ReferenceSource.of(
            SequenceBatch.of("t", Sequences.random(random, "ACGT", Probes.MAX_ENTRIES)));
    NeighbourhoodIndex index = source.index();
    chosen =
        kernel.endsWith("vector")
            ? new VectorNeighbourhoodKernel(index)
            : new ScalarNeighbourhoodKernel(index);
    int kind =
        switch (kernel.substring(0, kernel.indexOf(' '))) {
          case "bpr" -> Probes.BPR;
          case "mflbpr" -> Probes.MFLBPR;
          case "one-edit" -> Probes.ONE_EDIT;
          default -> Probes.MISMATCHES;
        };
    probes.add(0, Probes.MAX_ENTRIES, random.nextLong(), Probes.test(kind, 1, 0, 7), 0);
  }

  @TearDown
  public void tearDown() {
    source.close();
  }

  @Benchmark
  public int sift() {
    return chosen.sift(probes, 0, 1, survivors);
  }
}
