package io.nearmiss.gateway.results;

import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.node.ingest.HitBlock;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The reads in which {@code locate} found hits: the targets that SAM and BAM must list first. */
final class ReadsHit {
  /** The list is held in memory, for each download. */
  private static final int MAX_READS = 1_000_000;

  private ReadsHit() {}

  /** Refuses if no header can list them. */
  static Catalog list(Stream<Selection> hits) {
    Map<String, Integer> lengths = new LinkedHashMap<>();
    hits.forEachOrdered(each -> each.reads().forEach(read -> add(each.block(), read, lengths)));
    return Catalog.of(lengths);
  }

  private static void add(HitBlock block, int read, Map<String, Integer> lengths) {
    String name = block.names().text(read);
    Integer earlier = lengths.put(name, block.lengths()[read]);
    if (earlier != null && earlier != block.lengths()[read]) {
      throw new Refusal(
          Kind.INVALID,
          "two reads are named %s, which BAM cannot tell apart; choose another format"
              .formatted(name));
    }
    if (lengths.size() > MAX_READS) {
      throw new Refusal(
          Kind.TOO_LARGE,
          "BAM would list more than %d reads; choose another format, or fewer hits"
              .formatted(MAX_READS));
    }
  }
}
