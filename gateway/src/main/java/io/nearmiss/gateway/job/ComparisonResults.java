package io.nearmiss.gateway.job;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.io.plot.DotPlot;
import io.nearmiss.core.io.write.HitEncoder;
import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.rank.Ranking;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.api.Download;
import io.nearmiss.gateway.store.StoreException;
import io.nearmiss.node.pipeline.StoredReference;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads finished comparisons back as hits, plots and dots. Thread-safe. */
public final class ComparisonResults {
  /** Zooming asks for the same two catalogs again and again, and each costs a pass over a file. */
  private static final int CATALOGS_KEPT = 8;

  /** One sequence along a side of the plot. */
  public record Sequence(String name, int length) {}

  /** The sequences along both sides, in order. */
  public record Axes(List<Sequence> query, List<Sequence> target) {}

  private final Cache<String, Catalog> catalogs =
      Caffeine.newBuilder().maximumSize(CATALOGS_KEPT).build();

  public Axes axes(Job<ComparisonSettings> job) {
    return new Axes(sequences(catalog(job, job.query)), sequences(catalog(job, job.target)));
  }

  public Download hits(Job<ComparisonSettings> job, OutputFormat format) {
    SearchSpec spec = job.settings().spec();
    HitEncoder encoder = format.encoder(spec, catalog(job, job.target));
    // Once a download has begun, a fault can only break its connection.
    forEachBatch(job, (_, _) -> {});
    try (ReferenceSource query = job.query.open()) {
      SequenceBatch queries = query.records();
      for (int i = 0; format.listsTargets() && i < queries.size(); i++) {
        OutputFormat.requireQueryName(queries.names(), i);
      }
      var records = new HitFile.Records(queries);
      return Download.of(
          format, encoder, pieces(job).map(piece -> Ranking.rank(spec, records.addTo(piece))));
    }
  }

  public byte[] plot(Job<ComparisonSettings> job, DotPlot.Format format) {
    var plot = DotPlot.of(catalog(job, job.query), catalog(job, job.target), job.settings().spec());
    forEachBatch(job, plot::add);
    var image = new ByteArrayOutputStream();
    StoreException.run(() -> plot.write(format, image));
    return image.toByteArray();
  }

  public Dots.View dots(Job<ComparisonSettings> job, Dots.Region region, int limit) {
    long[] queryStarts = starts(catalog(job, job.query));
    long[] targetStarts = starts(catalog(job, job.target));
    var dots = new Dots(region, limit);
    forEachBatch(
        job,
        (hits, first) -> {
          for (int hit = 0; hit < hits.size(); hit++) {
            dots.add(
                hits, hit, targetStarts[hits.sequence(hit)], queryStarts[first + hits.record(hit)]);
          }
        });
    return dots.view();
  }

  /** Gives each batch of hits with the number of its first query. */
  private static void forEachBatch(Job<?> job, ObjIntConsumer<HitBatch> action) {
    pieces(job).forEachOrdered(piece -> action.accept(piece.hits(), piece.batchStart()));
  }

  private static Stream<HitFile.Piece> pieces(Job<?> job) {
    return Download.untilNull(new HitFile.Reader(job)::next);
  }

  private Catalog catalog(Job<ComparisonSettings> job, StoredReference reference) {
    var alphabet = job.settings().spec().alphabet();
    return catalogs.get(
        reference.sha256() + alphabet,
        _ -> {
          try (ReferenceSource source = reference.open()) {
            return source.reference(alphabet).catalog();
          }
        });
  }

  private static List<Sequence> sequences(Catalog catalog) {
    return IntStream.range(0, catalog.size())
        .mapToObj(i -> new Sequence(catalog.name(i), catalog.length(i)))
        .toList();
  }

  private static long[] starts(Catalog catalog) {
    long[] starts = new long[catalog.size()];
    for (int i = 1; i < starts.length; i++) {
      starts[i] = starts[i - 1] + catalog.length(i - 1);
    }
    return starts;
  }
}
