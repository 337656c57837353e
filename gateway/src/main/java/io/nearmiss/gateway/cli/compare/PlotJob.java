package io.nearmiss.gateway.cli.compare;

import io.nearmiss.core.hit.Results;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.io.plot.DotPlot;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.cli.input.InputOpener;
import io.nearmiss.gateway.cli.search.RunOptions;
import io.nearmiss.gateway.cli.search.SearchJob;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.node.ingest.ReadSource;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;

/** Runs a comparison and draws its hits. The query is read first, as the axes need its lengths. */
final class PlotJob {
  private static final int BATCH_LETTERS = 1 << 19;

  private final SearchSpec spec;
  private final Path query;
  private final Path target;
  private final Path file;
  private final RunOptions options;
  private final Queue<SequenceBatch> queries = new ArrayDeque<>();
  private int queriesDone;

  PlotJob(SearchSpec spec, Path query, Path target, Path file, RunOptions options) {
    this.spec = spec;
    this.query = query;
    this.target = target;
    this.file = file;
    this.options = options;
  }

  /** Refuses a file that is no picture, or that the hits go to. */
  static DotPlot.Format formatOf(Path file, RunOptions options) {
    Output.requireDistinct(file, List.of(options.output.place()));
    return DotPlot.Format.ofFile(file.toString());
  }

  int run(SearchJob job) throws IOException {
    DotPlot.Format format = formatOf(file, options);
    // An unknown format should be told before the inputs are read.
    var _ = options.format();
    options.check(List.of(query, target));
    try (Output picture = Output.file(file, List.of(query, target))) {
      var reference = ReferenceSource.of(List.of(target), options::warn);
      reference.threads(options.engine.threads());
      var plot = DotPlot.of(readQueries(), reference.reference(spec.alphabet()).catalog(), spec);
      return job.reference(reference)
          .opener(_ -> ReadSource.of(_ -> queries.poll(), () -> {}))
          .observer(results -> add(results, plot))
          .finisher(() -> write(plot, format, picture))
          .run();
    }
  }

  private Catalog readQueries() {
    var names = new ByteRows.Builder();
    IntStream.Builder lengths = IntStream.builder();
    try (ReadSource batches =
        new InputOpener(spec.alphabet(), false, options.terminal()).apply(query)) {
      for (SequenceBatch batch; (batch = batches.next(BATCH_LETTERS)) != null; ) {
        queries.add(batch);
        for (int record = 0; record < batch.size(); record++) {
          names.append(batch.name(record)).endRow();
          lengths.add(batch.length(record));
        }
      }
    }
    return new Catalog(names.take(), lengths.build().toArray());
  }

  private void add(Results results, DotPlot plot) {
    plot.add(results.hits(), queriesDone);
    queriesDone += results.endsBatch() ? results.records().size() : 0;
  }

  private void write(DotPlot plot, DotPlot.Format format, Output picture) {
    try {
      var buffered = new BufferedOutputStream(picture);
      plot.write(format, buffered);
      buffered.flush();
      picture.commit();
    } catch (IOException e) {
      throw Output.cannotWrite(file.toString(), e);
    }
  }
}
