package io.nearmiss.gateway.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.gateway.cli.live.NewRunOptions.Draft;
import io.nearmiss.gateway.cli.option.EngineOptions;
import io.nearmiss.gateway.cli.remote.ServerOptions;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import io.nearmiss.gateway.client.FeedFollower;
import io.nearmiss.gateway.client.RemoteRun;
import io.nearmiss.gateway.client.Retries;
import io.nearmiss.gateway.client.ServiceClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "watch",
    description = "Search a sequencer's folder as it is written, with live hits and a dashboard.",
    footer = {
      "  nearmiss watch /data/run7 -r resfinder.fa --mode detect --alert 'blaKPC*' -o calls.csv",
      "  nearmiss watch /data/run7 -r resistance-genes.fa --alert 'blaKPC*,3,0.8' > hits.tsv",
      "  nearmiss watch /data/miseq -r genome.fa --mode map --once --with-sample"
    })
public final class WatchCommand extends Subcommand {
  @Parameters(paramLabel = "FOLDER", description = "MinKNOW, Dorado or Illumina output.")
  private Path folder = Path.of(".");

  @Mixin private NewRunOptions newRun = new NewRunOptions();

  @Option(names = "--include-failed", description = "Read fastq_fail and bam_fail too.")
  private boolean includeFailed;

  @Option(
      names = "--once",
      description = "Read the files that are there now and end, without waiting for the sequencer.")
  private boolean once;

  @Mixin private FeedOptions printing = new FeedOptions();

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Keep the run here, so that the same command resumes it (default: discard it).")
  private @Nullable Path data;

  @Option(
      names = "--watch-root",
      paramLabel = "DIR",
      description = "Follow links to anything under this folder (default: FOLDER).")
  private @Nullable Path watchRoot;

  @Option(names = "--port", paramLabel = "N", description = LocalService.PORT_HELP)
  private @Nullable Integer port;

  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private RetryOption retry = new RetryOption();

  private final Instant began = Instant.now();
  private volatile Runnable whenStopped = () -> {};

  @Override
  public Integer call() throws IOException {
    boolean here = Files.isDirectory(folder);
    if (!here && !server.isGiven()) {
      throw new BadSettingException("there is no folder " + folder);
    }
    if (server.isGiven() && (data != null || port != null || watchRoot != null)) {
      throw new BadSettingException("--data, --port and --watch-root do not apply with --server");
    }
    Path watched = here ? folder.toRealPath() : folder;
    Draft draft =
        newRun.draft(String.valueOf(watched.getFileName()), watched.toString(), includeFailed);
    List<Path> inputs = newRun.referenceFiles();
    try (Output output =
        newRun.makesCalls() ? printing.openForCalls(inputs) : printing.open(inputs)) {
      if (server.isGiven()) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> whenStopped.run()));
        try (ServiceClient client = server.connect()) {
          return follow(client, retry.retries(), draft, output);
        }
      }
      Path root = Objects.requireNonNullElse(watchRoot, watched);
      try (var service = new LocalService(data, port, root, engine, () -> whenStopped.run())) {
        return follow(service.client(), service.retries(terminal()), draft, output);
      }
    } finally {
      whenStopped = () -> {};
    }
  }

  private int follow(ServiceClient client, Retries retries, Draft draft, Output output)
      throws IOException {
    RunSettings settings = draft.prepare(client);
    Optional<RemoteRun> earlier = RemoteRun.findOpen(client, settings, began);
    String sheet = settings.sampleSheet();
    if (earlier.isPresent() && sheet != null) {
      requireSheet(earlier.get(), sheet);
    }
    RemoteRun run = earlier.isPresent() ? earlier.get() : RemoteRun.create(client, settings);
    whenStopped = () -> printing.printSoFar(run, output);
    say(
        "%s %s; the dashboard is at %s"
            .formatted(
                earlier.isPresent() ? "resuming" : "watching", folder, run.dashboardAddress()));
    if (once) {
      retries.call(run::finish);
    } else {
      RunReport.printSamples(run, false, terminal());
    }
    if (newRun.makesCalls()) {
      return RunReport.printEnding(run, printing.printCalls(run, retries, output), terminal());
    }
    JsonNode ended = printing.print(new FeedFollower(run, 0, Map.of(), retries), output);
    RunReport.printTargets(run, terminal());
    return RunReport.printEnding(run, ended, terminal());
  }

  /** Stored reads keep their samples, so a corrected sheet needs a run of its own. */
  private static void requireSheet(RemoteRun run, String sheet) throws IOException {
    if (!sheet.equals(run.samples().path("sampleSheet").asText())) {
      throw new BadSettingException(
          "run %s of this folder began with another sample sheet; to read the folder again with this one, give another --name or --data"
              .formatted(run.id()));
    }
  }
}
