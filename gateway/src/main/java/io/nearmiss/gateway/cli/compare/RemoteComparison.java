package io.nearmiss.gateway.cli.compare;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.hit.AlignedLetters;
import io.nearmiss.core.io.plot.DotPlot;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.cli.remote.ServerJob;
import io.nearmiss.gateway.cli.remote.ServerOptions;
import io.nearmiss.gateway.cli.search.RunOptions;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Omissions;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.gateway.job.ComparisonSettings;
import io.nearmiss.gateway.spool.Rereadable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** {@code compare --server}: the server does the work, and the output is the local command's. */
record RemoteComparison(
    SearchSpec spec, Path query, Path target, @Nullable Path plot, RunOptions options) {
  private static final int BATCH_LETTERS = 1 << 20;

  int run(ServerOptions server) throws IOException {
    List<Path> inputs = List.of(query, target);
    OutputFormat format = options.format();
    options.check(inputs);
    options.sam.refuse("--server");
    options.warnOfFormat();
    Terminal terminal = options.terminal();
    DotPlot.Format picture = plot == null ? null : PlotJob.formatOf(plot, options);
    try (Output hits =
            format == OutputFormat.BAM
                ? options.output.openRaw(inputs)
                : options.output.open(inputs);
        Output drawing = plot == null ? null : Output.file(plot, inputs);
        Rereadable queries = Rereadable.of(query);
        Rereadable targets = Rereadable.of(target);
        var job = new ServerJob(server)) {
      var settings =
          ComparisonSettings.of(
              job.upload(label(query), queries.body()),
              job.upload(label(target), targets.body()),
              spec);
      JsonNode done = job.run("/v1/comparisons", settings);
      long tooShort = countTooShort(queries);
      job.download("/hits?format=" + format.extension(), hits);
      if (drawing != null && picture != null) {
        job.download("/plot?format=" + picture.name().toLowerCase(Locale.ROOT), drawing);
        drawing.commit();
      }
      hits.commit();
      new Omissions(spec, done.path("cutHits").asLong(), tooShort).announce(terminal);
      if (done.has("queryAligned")) {
        terminal.say(
            new AlignedLetters.Shares(
                    done.path("queryAligned").asDouble(), done.path("targetAligned").asDouble())
                .inWords());
      }
      if (options.stats) {
        terminal.say(statistics(done));
      }
    }
    return ExitStatus.DONE;
  }

  private static String label(Path file) {
    return file.equals(SequenceReader.STANDARD_INPUT)
        ? "standard-input"
        : String.valueOf(file.getFileName());
  }

  private long countTooShort(Rereadable queries) {
    long count = 0;
    try (SequenceReader reader = queries.records()) {
      for (SequenceBatch batch; (batch = reader.next(BATCH_LETTERS)) != null; ) {
        count += spec.countTooShort(batch);
      }
    }
    return count;
  }

  private static String statistics(JsonNode done) {
    Duration took =
        Duration.between(
            Instant.parse(done.path("createdAt").asText()),
            Instant.parse(done.path("endedAt").asText()));
    return String.format(
        Locale.ROOT,
        "%d hits by %s, %.3f s on the server",
        done.path("hits").asLong(),
        done.path("plan").asText("no work"),
        took.toMillis() / 1e3);
  }
}
