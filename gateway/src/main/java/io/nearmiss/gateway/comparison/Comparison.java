package io.nearmiss.gateway.comparison;

import akka.stream.javadsl.Source;
import akka.stream.javadsl.StreamConverters;
import io.nearmiss.core.block.Cells;
import io.nearmiss.core.block.WindowWavefront;
import io.nearmiss.core.collate.HitAssembler;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.search.Backend;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.window.WindowSearch;
import io.nearmiss.node.block.OrderedHits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The work of a comparison, by diagonal blocks or by filtration. Both write the same hits. */
final class Comparison {
  private static final String FILTRATION = "filtration";

  private final Job<ComparisonSettings> job;
  private final SearchSpec spec;
  private final SequenceBatch queries;
  private final HitFile.Writer hits;

  private Comparison(Job<ComparisonSettings> job, SequenceBatch queries, HitFile.Writer hits) {
    this.job = job;
    this.queries = queries;
    this.hits = hits;
    spec = job.settings().spec();
  }

  static JobRecord.Answer run(Job<ComparisonSettings> job)
      throws IOException, InterruptedException {
    try (ReferenceSource query = Job.open(job.query);
        var hits = new HitFile.Writer(job)) {
      var comparison = new Comparison(job, query.records(), hits);
      if (comparison.wantsBlocks()) {
        comparison.inBlocks(query);
      } else {
        comparison.byFiltration();
      }
      return hits.commit();
    }
  }

  /** The strips run only the block kernel; any other algorithm runs where filters do. */
  private boolean wantsBlocks() {
    return List.of(SearchSpec.AUTO, "blocks").contains(spec.algorithm())
        && WindowSearch.scans(spec, job.record().targetLetters(), Backend.AUTO);
  }

  private void inBlocks(ReferenceSource query) throws IOException, InterruptedException {
    try (ReferenceSource source = Job.open(job.target);
        var assembler = new HitAssembler(spec, queries)) {
      Reference target = source.reference(spec.alphabet());
      var matrix = new WindowWavefront(spec, query.reference(spec.alphabet()), target);
      var kept = new KeptBoundary(job, matrix);
      Cells bottom = kept.run();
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

  private void drain(HitAssembler assembler) {
    for (Results piece; (piece = assembler.poll()) != null; ) {
      hits.add(0, piece);
    }
  }

  private void byFiltration() {
    job.report(FILTRATION, 0);
    try (Stream<Results> pieces =
        Source.from(batchStarts())
            .sliding(2, 1)
            .map(ends -> queries.slice(ends.getFirst(), ends.getLast()))
            .via(job.context.workers().search(spec, job.target))
            .runWith(StreamConverters.asJavaStream(), job.context.system())) {
      int first = 0;
      for (var each = pieces.iterator(); each.hasNext(); ) {
        Results piece = each.next();
        hits.add(first, piece);
        job.report(
            FILTRATION, (double) lettersDone(first, piece) / Math.max(1, queries.totalLetters()));
        first += piece.endsBatch() ? piece.records().size() : 0;
      }
    }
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

  private int lettersDone(int firstOfBatch, Results piece) {
    HitBatch found = piece.hits();
    int last = found.size() - 1;
    boolean inRecord = last >= 0 && found.record(last) == piece.endRecord();
    return queries.letters().start(firstOfBatch + piece.endRecord())
        + (inRecord ? found.queryStart(last) : 0);
  }
}
