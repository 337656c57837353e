package io.nearmiss.gateway.cli.deplete;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.sequence.Catalog;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** How many reads, or pairs, went to each of the host's sequences. */
final class HostCounts {
  /** The terminal lists so many sequences: about a genome's chromosomes, but not its scaffolds. */
  private static final int LISTED = 25;

  private final Catalog host;
  private final int mates;
  private final long[] removed;
  private long reads;
  private long total;
  private int lastRemoved = -1;

  HostCounts(Catalog host, boolean paired) {
    this.host = host;
    mates = paired ? 2 : 1;
    removed = new long[host.size()];
  }

  /** A pair counts once, for its first mate that is the host's. */
  void add(Results piece) {
    HitBatch hits = piece.hits();
    for (int hit = 0; hit < hits.size(); hit++) {
      int fragment = hits.record(hit) / mates;
      if (fragment != lastRemoved) {
        removed[hits.sequence(hit)]++;
        total++;
      }
      lastRemoved = fragment;
    }
    if (piece.endsBatch()) {
      reads += piece.records().size() / mates;
      lastRemoved = -1;
    }
  }

  long kept() {
    return reads - total;
  }

  /** The totals, and the sequences that took most. */
  String text() {
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            Locale.ROOT,
            "removed %,d of %,d %s as the host's (%.2f%%), and kept %,d",
            total,
            reads,
            mates == 2 ? "pairs" : "reads",
            100.0 * total / Math.max(1, reads),
            kept()));
    List<Integer> sequences = byCount();
    long listed = 0;
    for (int sequence : sequences.subList(0, Math.min(LISTED, sequences.size()))) {
      lines.add(line(removed[sequence], host.name(sequence)));
      listed += removed[sequence];
    }
    if (listed < total) {
      lines.add(line(total - listed, "in " + (sequences.size() - LISTED) + " more"));
    }
    return String.join("\n", lines);
  }

  /** The same as a table, with every sequence that took any. */
  String table() {
    var rows = new StringBuilder("#outcome\tsequence\t" + (mates == 2 ? "pairs\n" : "reads\n"));
    rows.append("kept\t*\t").append(kept()).append('\n');
    for (int sequence : byCount()) {
      rows.append("host\t" + host.name(sequence) + "\t" + removed[sequence] + "\n");
    }
    return rows.toString();
  }

  private List<Integer> byCount() {
    return IntStream.range(0, removed.length)
        .filter(sequence -> removed[sequence] > 0)
        .boxed()
        .sorted(Comparator.comparingLong(sequence -> -removed[sequence]))
        .toList();
  }

  private static String line(long count, String name) {
    return String.format(Locale.ROOT, "%,15d  %s", count, name);
  }
}
