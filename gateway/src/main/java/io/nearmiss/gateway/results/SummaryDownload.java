package io.nearmiss.gateway.results;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.summary.Figures;
import io.nearmiss.gateway.summary.Summary;
import io.nearmiss.node.ingest.Counts;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A run's summary as JSON or CSV, a target at a time: all targets in all samples may not fit in
 * memory. The figures include at least the hits up to {@code seq}. One thread at a time.
 */
public final class SummaryDownload {
  /** What was read of one sample, whether or not it has hits. */
  private record Sample(String sample, @JsonUnwrapped Counts counts) {}

  /** A target's figures in one sample. */
  private record Share(String sample, @JsonUnwrapped Figures figures) {}

  /** A target's figures in the run, or in the sample asked for. */
  private record Target(
      String target, int length, @JsonUnwrapped Figures figures, List<Share> samples) {}

  private static final String COLUMNS =
      "target length sample hits reads best_reads shared_reads breadth depth identity score";

  private final Run run;
  private final @Nullable String sample;
  private final boolean csv;
  private final long seq;
  private final Summary.Ranking ranking;
  private int next = -1;

  public SummaryDownload(
      Run run, @Nullable String sample, IntPredicate targets, int limit, boolean csv) {
    this.run = run;
    this.sample = sample;
    this.csv = csv;
    seq = run.view().lastSeq();
    ranking = run.evidence().fromSummary(summary -> summary.rank(sample, targets, limit));
  }

  public String mediaType() {
    return csv ? Spreadsheet.MEDIA_TYPE : "application/json";
  }

  public Optional<byte[]> next() {
    int index = next++;
    List<Integer> targets = ranking.targets();
    if (index < 0) {
      return Optional.of(csv ? new Spreadsheet().header(COLUMNS.split(" ")).bytes() : opening());
    } else if (index < targets.size()) {
      Summary.Target target =
          run.evidence().fromSummary(summary -> summary.describe(targets.get(index), sample));
      return Optional.of(csv ? rows(target) : bytes((index > 0 ? "," : "") + json(target)));
    }
    return index == targets.size() && !csv ? Optional.of(bytes("]}")) : Optional.empty();
  }

  private byte[] opening() {
    List<Sample> samples =
        run.hits().samples().entrySet().stream()
            .map(entry -> new Sample(entry.getKey(), entry.getValue()))
            .toList();
    return bytes(
        "{\"seq\":"
            + seq
            + ",\"totalTargets\":"
            + ranking.total()
            + ",\"samples\":"
            + Json.text(samples)
            + ",\"targets\":[");
  }

  private static String json(Summary.Target target) {
    List<Share> shares =
        target.samples().entrySet().stream()
            .map(entry -> new Share(entry.getKey(), entry.getValue()))
            .toList();
    return Json.text(new Target(target.name(), target.length(), target.figures(), shares));
  }

  /** One row for each sample, or only for the sample asked for. */
  private byte[] rows(Summary.Target target) {
    var sheet = new Spreadsheet();
    target
        .samples()
        .forEach(
            (name, figures) -> {
              if (sample == null || sample.equals(name)) {
                sheet.row(
                    target.name(),
                    target.length(),
                    name,
                    figures.hits(),
                    figures.reads(),
                    figures.bestReads(),
                    figures.sharedReads(),
                    figures.breadth(),
                    figures.depth(),
                    figures.identity(),
                    figures.score());
              }
            });
    return sheet.bytes();
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
