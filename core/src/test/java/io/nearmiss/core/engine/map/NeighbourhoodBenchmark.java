package io.nearmiss.core.engine.map;

import io.nearmiss.core.engine.map.seed.NeighbourhoodKernel;
import io.nearmiss.core.engine.map.seed.ScalarNeighbourhoodKernel;
import io.nearmiss.core.engine.map.seed.SeedHits;
import io.nearmiss.core.engine.map.seed.VectorNeighbourhoodKernel;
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
@OperationsPerInvocation(SeedHits.MAX_ENTRIES)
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

  private final SeedHits probes = new SeedHits();
  private final long[] survivors = new long[SeedHits.MAX_ENTRIES + NeighbourhoodKernel.OVERRUN];
  private ReferenceSource source;
  private NeighbourhoodKernel chosen;

  @Setup
  public void setUp() {
    var random = new Random(1);
    source =
        ReferenceSource.of(
            SequenceBatch.of("t", Sequences.random(random, "ACGT", 2 * SeedHits.MAX_ENTRIES)));
    NeighbourhoodIndex index = source.index();
    chosen =
        kernel.endsWith("vector")
            ? new VectorNeighbourhoodKernel(index)
            : new ScalarNeighbourhoodKernel(index);
    int kind =
        switch (kernel.substring(0, kernel.indexOf(' '))) {
          case "bpr" -> SeedHits.BPR;
          case "mflbpr" -> SeedHits.MFLBPR;
          case "one-edit" -> SeedHits.ONE_EDIT;
          default -> SeedHits.MISMATCHES;
        };
    probes.add(0, SeedHits.MAX_ENTRIES, random.nextLong(), SeedHits.test(kind, 1, 0, 7), 0);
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
