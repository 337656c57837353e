package io.nearmiss.node.ingest;

import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.core.sample.Samples;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.node.pipeline.StoredReference;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives inputs to nodes, which inflate, parse and search them, and return their commits. */
public interface InputDealer {
  /** For a service without a cluster. */
  InputDealer NONE = (_, _, _, _, _, _) -> false;

  /**
   * What a node must know of an input to make the commits that the gateway would.
   *
   * @param run inputs of one run divide one share of the node
   */
  record Task(
      String run, Samples.Rule samples, InputLimits limits, int batchLetters, boolean keepsReads) {}

  /**
   * Has nodes read an input of which nothing is stored, if that suits the cluster now. The calling
   * thread commits.
   *
   * @param files its one file, or its two mates' files
   * @param aborted ends the wait for the nodes
   * @return whether all of the input is committed. If not, for whatever reason, the caller parses
   *     the files itself and goes on from the last commit. So it also meets any fault of the input
   */
  boolean deal(
      SearchSpec spec,
      StoredReference reference,
      Task task,
      List<RawSource> files,
      Ingest.CommitSink sink,
      CompletionStage<?> aborted);

  /** Has a node make calls. The answer is null if none can, and the caller then makes them. */
  default CompletableFuture<byte @Nullable []> call(
      SearchSpec spec, StoredReference reference, Supplier<byte[]> families) {
    return CompletableFuture.completedFuture(null);
  }

  /** How many inputs at once keep the nodes busy. */
  default int inputsAtOnce() {
    return 0;
  }
}
