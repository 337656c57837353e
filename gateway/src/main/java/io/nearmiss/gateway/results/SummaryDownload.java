package io.nearmiss.gateway.results;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.nearmiss.gateway.api.Download;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.summary.Figures;
import io.nearmiss.gateway.summary.Summary;
import io.nearmiss.node.ingest.Counts;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run's summary as JSON or CSV, a target at a time: all targets in all samples may not fit in
 * memory. The figures include at least the hits up to {@code seq}.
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

  private SummaryDownload() {}

  public static Download of(
      Run run, @Nullable String sample, IntPredicate targets, int limit, boolean csv) {
    long seq = run.view().lastSeq();
    Summary.Ranking ranking =
        run.evidence().fromSummary(summary -> summary.rank(sample, targets, limit));
    IntFunction<Summary.Target> ranked =
        index ->
            run.evidence()
                .fromSummary(summary -> summary.describe(ranking.targets().get(index), sample));
    IntStream places = IntStream.range(0, ranking.targets().size());
    if (csv) {
      byte[] header = new Spreadsheet().header(COLUMNS.split(" ")).bytes();
      Stream<byte[]> rows = places.mapToObj(index -> rows(ranked.apply(index), sample));
      return new Download(Spreadsheet.MEDIA_TYPE, header, rows, new byte[0]);
    }
    Stream<byte[]> objects =
        places.mapToObj(index -> bytes((index > 0 ? "," : "") + json(ranked.apply(index))));
    return new Download(
        "application/json", opening(run, seq, ranking.total()), objects, bytes("]}"));
  }

  private static byte[] opening(Run run, long seq, int total) {
    List<Sample> samples =
        run.hits().samples().entrySet().stream()
            .map(entry -> new Sample(entry.getKey(), entry.getValue()))
            .toList();
    String counts = "{\"seq\":" + seq + ",\"totalTargets\":" + total;
    return bytes(counts + ",\"samples\":" + Json.text(samples) + ",\"targets\":[");
  }

  private static String json(Summary.Target target) {
    List<Share> shares =
        target.samples().entrySet().stream()
            .map(entry -> new Share(entry.getKey(), entry.getValue()))
            .toList();
    return Json.text(new Target(target.name(), target.length(), target.figures(), shares));
  }

  /** One row for each sample, or only for the sample asked for. */
  private static byte[] rows(Summary.Target target, @Nullable String sample) {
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
