package io.nearmiss.gateway.results;

import io.nearmiss.core.engine.locate.SiteCounts;
import io.nearmiss.core.panel.Glob;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.store.BlockHeader;
import io.nearmiss.node.ingest.HitBlock;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A locate run's sites by pattern and distance, in one sample or in all. Each question counts only
 * the blocks that are new since the last. Thread-safe.
 */
public final class Sites {
  /** {@code byDistance} starts with the exact sites. */
  record Row(String pattern, int length, long sites, long[] byDistance) {}

  /** The first rows of {@code total}, of which {@code withoutSites} have none. */
  public record Table(int total, long withoutSites, List<Row> patterns) {
    public byte[] csv() {
      int distances = patterns.isEmpty() ? 0 : patterns.getFirst().byDistance.length;
      Stream<String> columns = IntStream.range(0, distances).mapToObj(each -> "distance_" + each);
      var sheet =
          new Spreadsheet()
              .header(Stream.concat(Stream.of("query", "sites"), columns).toArray(String[]::new));
      for (Row row : patterns) {
        Stream<Long> counts = Arrays.stream(row.byDistance).boxed();
        sheet.row(Stream.concat(Stream.of(row.pattern, row.sites), counts).toArray());
      }
      return sheet.bytes();
    }
  }

  private final Run run;
  private final @Nullable String sample;
  private final SiteCounts counts;
  private long counted;

  Sites(Run run, @Nullable String sample) {
    this.run = run;
    this.sample = sample;
    counts = new SiteCounts(run.spec(), run.evidence().catalog());
  }

  /** The matching patterns, with the most sites first or the fewest. */
  public synchronized Table table(Glob names, boolean fewestFirst, int limit) {
    catchUp();
    Catalog catalog = run.evidence().catalog();
    List<Row> rows = names.matching(catalog).mapToObj(each -> row(catalog, each)).toList();
    Comparator<Row> fewest =
        Comparator.comparingLong(Row::sites).thenComparing(Row::byDistance, Arrays::compare);
    return new Table(
        rows.size(),
        rows.stream().filter(row -> row.sites == 0).count(),
        rows.stream().sorted(fewestFirst ? fewest : fewest.reversed()).limit(limit).toList());
  }

  private Row row(Catalog catalog, int pattern) {
    long[] byDistance = counts.of(pattern);
    return new Row(
        catalog.name(pattern),
        catalog.length(pattern),
        LongStream.of(byDistance).sum(),
        byDistance);
  }

  private void catchUp() {
    long upTo = run.view().lastSeq();
    for (var page = run.hits().from(counted + 1);
        !page.isEmpty() && page.getFirst().firstSeq() <= upTo;
        page = run.hits().from(counted + 1)) {
      for (BlockHeader header : page) {
        HitBlock block = run.hits().block(header);
        for (int hit = 0; hit < block.hits().size(); hit++) {
          if (sample == null || sample.equals(block.sampleOfHit(hit))) {
            counts.add(block.hits(), hit);
          }
        }
        counted = header.id();
      }
    }
  }
}
