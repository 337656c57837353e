package io.nearmiss.gateway.cli.align;

import io.nearmiss.core.align.write.AlignmentWriter;
import io.nearmiss.core.align.write.SequencePair;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** Solves pairs on several threads, a bounded number ahead, and writes them in their order. */
final class AlignQueue implements AutoCloseable {
  /** A solved pair, ready to be written. */
  interface Solution {
    void writeTo(AlignmentWriter writer) throws IOException;
  }

  /** Small pairs go to a thread in groups, as a hand-over costs as much as aligning one. */
  private static final long GROUP_CELLS = 1 << 24;

  private static final int GROUP_PAIRS = 256;

  private final Function<SequencePair, Solution> solver;
  private final AlignmentWriter writer;
  private final int groupsAhead;
  private final ExecutorService threads;
  private final Queue<CompletableFuture<List<Solution>>> underWay = new ArrayDeque<>();
  private List<SequencePair> group = new ArrayList<>();
  private long groupCells;

  AlignQueue(Function<SequencePair, Solution> solver, AlignmentWriter writer, int threadCount) {
    this.solver = solver;
    this.writer = writer;
    groupsAhead = 2 * threadCount;
    threads = Executors.newFixedThreadPool(threadCount, Thread.ofPlatform().daemon().factory());
  }

  void add(SequencePair pair) {
    group.add(pair);
    groupCells += (long) pair.query().length * pair.target().length;
    if (groupCells >= GROUP_CELLS || group.size() == GROUP_PAIRS) {
      submit(groupsAhead);
    }
  }

  /** Writes every pair that was added. */
  void finish() {
    submit(0);
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private void submit(int mayRemain) {
    List<SequencePair> pairs = group;
    group = new ArrayList<>();
    groupCells = 0;
    underWay.add(CompletableFuture.supplyAsync(() -> pairs.stream().map(solver).toList(), threads));
    try {
      while (underWay.size() > mayRemain) {
        for (Solution solution : underWay.remove().join()) {
          solution.writeTo(writer);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
