package io.nearmiss.core.engine.locate;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Catalog;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Counts each pattern's sites by distance. One thread at a time. */
public final class SiteCounts {
  private static final int MAX_K = 100;

  private final Catalog patterns;
  private final int distances;
  private final long[] counts;

  public SiteCounts(SearchSpec spec, Catalog patterns) {
    if (spec.maxErrors(0) > MAX_K) {
      throw new BadSettingException(
          "a summary has a column for each distance, so k must be at most " + MAX_K);
    }
    this.patterns = patterns;
    distances = spec.maxErrors(0) + 1;
    counts = new long[patterns.size() * distances];
  }

  public void add(HitBatch hits) {
    for (int hit = 0; hit < hits.size(); hit++) {
      add(hits, hit);
    }
  }

  public void add(HitBatch hits, int hit) {
    counts[hits.sequence(hit) * distances + hits.distance(hit)]++;
  }

  /** A pattern's sites at each distance from 0 to k. */
  public long[] of(int pattern) {
    return Arrays.copyOfRange(counts, pattern * distances, (pattern + 1) * distances);
  }

  /** TSV with a row for every pattern, also for one without sites. */
  public String table() {
    var text = new StringBuilder("#query\tsites");
    IntStream.range(0, distances).forEach(distance -> text.append("\tdistance_").append(distance));
    for (int pattern = 0; pattern < patterns.size(); pattern++) {
      long[] row = of(pattern);
      text.append('\n')
          .append(patterns.name(pattern))
          .append('\t')
          .append(Arrays.stream(row).sum());
      Arrays.stream(row).forEach(count -> text.append('\t').append(count));
    }
    return text.append('\n').toString();
  }
}
