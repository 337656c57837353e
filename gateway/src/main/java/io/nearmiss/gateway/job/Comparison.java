package io.nearmiss.gateway.job;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.screen.WindowSearch;
import io.nearmiss.core.hit.AlignedLetters;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.rank.ReadGrouper;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.wavefront.BoundaryCells;
import io.nearmiss.core.wavefront.WindowWavefront;
import io.nearmiss.node.cluster.wavefront.OrderedHits;
import io.nearmiss.node.pipeline.SearchPipeline;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The work of a comparison, by diagonal blocks or by filtration. Both write the same hits. */
final class Comparison {
  private static final String FILTRATION = "filtration";

  private final Job<ComparisonSettings> job;
  private final SearchSpec spec;
  private final SequenceBatch queries;
  private final HitFile.Writer hits;
  private final AlignedLetters aligned = new AlignedLetters();
  private int firstOfBatch;

  private Comparison(Job<ComparisonSettings> job, SequenceBatch queries, HitFile.Writer hits) {
    this.job = job;
    this.queries = queries;
    this.hits = hits;
    spec = job.settings().spec();
  }

  static JobRecord.Answer run(Job<ComparisonSettings> job)
      throws IOException, InterruptedException {
    try (ReferenceSource query = job.query.open();
        var hits = new HitFile.Writer(job)) {
      var comparison = new Comparison(job, query.records(), hits);
      if (comparison.wantsBlocks()) {
        comparison.inBlocks(query);
      } else {
        comparison.byFiltration();
      }
      return hits.commit(comparison.shares());
    }
  }

  private AlignedLetters.@Nullable Shares shares() {
    return spec.isGapped()
        ? aligned.of(queries.totalLetters(), job.record().targetLetters())
        : null;
  }

  /** The strips run only the block kernel; any other algorithm runs where filters do. */
  private boolean wantsBlocks() {
    return !spec.isGapped()
        && List.of(SearchSpec.AUTO, "blocks").contains(spec.algorithm())
        && WindowSearch.scans(spec, job.record().targetLetters(), Backend.AUTO);
  }

  private void inBlocks(ReferenceSource query) throws IOException, InterruptedException {
    try (ReferenceSource source = job.target.open();
        var assembler = new ReadGrouper(spec, queries)) {
      Reference target = source.reference(spec.alphabet());
      var matrix = new WindowWavefront(spec, query.reference(spec.alphabet()), target);
      var kept = new KeptBoundary(job, matrix);
      BoundaryCells bottom = kept.run();
      new OrderedHits(
              spec,
              queries,
              target,
              chunk -> {
                assembler.add(chunk);
                drain(assembler);
              })
          .emit(
              runs -> {
                kept.replay(matrix.cutInto(runs));
                matrix.close(bottom, matrix.cutInto(runs));
              });
      assembler.finish();
      drain(assembler);
    }
  }

  private void drain(ReadGrouper assembler) {
    for (Results piece; (piece = assembler.poll()) != null; ) {
      hits.add(0, piece);
    }
  }

  private void byFiltration() {
    job.report(FILTRATION, 0);
    List<Integer> starts = batchStarts();
    Iterator<SequenceBatch> batches =
        IntStream.range(1, starts.size())
            .mapToObj(i -> queries.slice(starts.get(i - 1), starts.get(i)))
            .iterator();
    SearchPipeline.run(
        job.context.system(),
        () -> batches.hasNext() ? batches.next() : null,
        job.context.blocking(),
        job.context.workers().search(spec, job.target),
        this::store);
  }

  private void store(Results piece) {
    hits.add(firstOfBatch, piece);
    if (spec.isGapped()) {
      aligned.add(piece.hits(), firstOfBatch);
    }
    job.report(FILTRATION, (double) lettersDone(piece) / Math.max(1, queries.totalLetters()));
    firstOfBatch += piece.endsBatch() ? piece.records().size() : 0;
  }

  /** The first record of each batch, and last the number of records. */
  private List<Integer> batchStarts() {
    List<Integer> starts = new ArrayList<>(List.of(0));
    for (int record = 1; record <= queries.size(); record++) {
      int letters = queries.letters().start(record) - queries.letters().start(starts.getLast());
      if (letters >= job.context.batchLetters() || record == queries.size()) {
        starts.add(record);
      }
    }
    return starts;
  }

  private int lettersDone(Results piece) {
    HitBatch found = piece.hits();
    int last = found.size() - 1;
    boolean inRecord = last >= 0 && found.record(last) == piece.endRecord();
    return queries.letters().start(firstOfBatch + piece.endRecord())
        + (inRecord ? found.queryStart(last) : 0);
  }
}
