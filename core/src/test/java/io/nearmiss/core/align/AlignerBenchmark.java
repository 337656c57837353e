package io.nearmiss.core.align;

import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSettings;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.sequence.Alphabet;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Cells a nanosecond of each alignment kernel, on unrelated DNA. Only local uses vectors here. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class AlignerBenchmark {
  private static final int SIDE = 5000;

  @Param({"LOCAL SCALAR", "LOCAL VECTOR", "GLOBAL SCALAR", "LCS SCALAR"})
  public String kernel;

  private final byte[] query = PlainAlignment.random(new Random(1), "ACGT", SIDE);
  private final byte[] target = PlainAlignment.random(new Random(2), "ACGT", SIDE);
  private Aligner aligner;

  @Setup
  public void prepare() {
    String[] words = kernel.split(" ");
    AlignMode mode = AlignMode.valueOf(words[0]);
    var settings = new AlignSettings(mode, Alphabet.DNA, null, null, null, null, null, null);
    aligner = new Aligner(settings.spec(), AlignAlgorithm.AUTO, Backend.valueOf(words[1]));
  }

  @Benchmark
  @OperationsPerInvocation(SIDE * SIDE)
  public long cells() {
    return aligner.score(query, target).value();
  }
}
