package io.nearmiss.gateway.cli.search;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.input.SequenceReader;
import io.nearmiss.core.output.OutputFormat;
import io.nearmiss.core.plot.DotPlot;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.gateway.cli.remote.ServerJob;
import io.nearmiss.gateway.cli.remote.ServerOptions;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.comparison.ComparisonSettings;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** {@code compare --server}: the server does the work, and the output is the local command's. */
record RemoteComparison(
    SearchSpec spec, Path query, Path target, @Nullable Path plot, RunOptions options) {
  int run(ServerOptions server) throws IOException {
    List<Path> inputs = List.of(query, target);
    OutputFormat format = options.format();
    SearchJob.check(format == OutputFormat.BAM, inputs, options);
    DotPlot.Format picture = plot == null ? null : PlotJob.formatOf(plot, options);
    try (Output hits = options.output.open(options.terminal(), inputs);
        Output drawing = plot == null ? null : Output.file(plot, inputs);
        var job = new ServerJob(server, options.terminal())) {
      var settings = ComparisonSettings.of(upload(job, query), upload(job, target), spec);
      JsonNode done = job.run("/v1/comparisons", settings);
      OutputStream out =
          options.wantsGzip() && format != OutputFormat.BAM ? new GZIPOutputStream(hits) : hits;
      job.download("/hits?format=" + format.extension(), out);
      if (out instanceof GZIPOutputStream gzip) {
        gzip.finish();
      }
      if (drawing != null && picture != null) {
        job.download("/plot?format=" + picture.name().toLowerCase(Locale.ROOT), drawing);
        drawing.commit();
      }
      hits.commit();
      announce(done);
    }
    return ExitStatus.DONE;
  }

  private static String upload(ServerJob job, Path file) throws IOException {
    if (file.equals(SequenceReader.STANDARD_INPUT)) {
      return job.upload("standard-input", BodyPublishers.ofInputStream(() -> System.in));
    }
    try (InputStream bytes = new FileInputStream(file.toFile())) {
      return job.upload(
          String.valueOf(file.getFileName()), BodyPublishers.ofInputStream(() -> bytes));
    }
  }

  private void announce(JsonNode done) {
    long cut = done.path("cutHits").asLong();
    if (cut > 0) {
      options.terminal().warn("--max-hits " + spec.maxHits() + " cut " + cut + " hits");
    }
    if (options.stats) {
      Duration took =
          Duration.between(
              Instant.parse(done.path("createdAt").asText()),
              Instant.parse(done.path("endedAt").asText()));
      options
          .terminal()
          .say(
              String.format(
                  Locale.ROOT,
                  "%d hits by %s, %.3f s on the server",
                  done.path("hits").asLong(),
                  done.path("plan").asText("no work"),
                  took.toMillis() / 1e3));
    }
  }
}
