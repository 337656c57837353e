package io.nearmiss.gateway.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.search.BadSettingException;
import io.nearmiss.gateway.cli.option.EngineOptions;
import io.nearmiss.gateway.cli.remote.ServerOptions;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.gateway.client.Feed;
import io.nearmiss.gateway.client.RemoteRun;
import io.nearmiss.gateway.client.Retries;
import io.nearmiss.gateway.client.ServiceClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "watch",
    description = "Search a sequencer's folder as it is written, with live hits and a dashboard.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  nearmiss watch /data/run7 -r resistance-genes.fa --alert 'blaKPC*,3,0.8' > hits.tsv",
      "  nearmiss watch /data/miseq -r genome.fa --mode map --once --with-sample"
    })
public final class WatchCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FOLDER", description = "MinKNOW, Dorado or Illumina output.")
  private Path folder = Path.of(".");

  @Mixin private NewRunOptions newRun = new NewRunOptions();

  @Option(names = "--include-failed", description = "Read fastq_fail and bam_fail too.")
  private boolean includeFailed;

  @Option(names = "--once", description = "Read what is there and end, with no final summary.")
  private boolean once;

  @Mixin private FeedOptions printing = new FeedOptions();

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Keep the run here, so that the same command resumes it (default: discard it).")
  private @Nullable Path data;

  @Option(names = "--port", paramLabel = "N", description = LocalService.PORT_HELP)
  private @Nullable Integer port;

  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private RetryOption retry = new RetryOption();
  @Spec private CommandSpec command = CommandSpec.create();

  private final Instant began = Instant.now();

  @Override
  public Integer call() throws IOException {
    Terminal terminal = Terminal.of(command);
    boolean here = Files.isDirectory(folder);
    if (!here && !server.isGiven()) {
      throw new BadSettingException("there is no folder " + folder);
    }
    if (server.isGiven() && (data != null || port != null)) {
      throw new BadSettingException("--data and --port do not apply with --server");
    }
    Path watched = here ? folder.toRealPath() : folder;
    Map<String, Object> request = newRun.request(String.valueOf(watched.getFileName()));
    request.put("watch", watched.toString());
    request.put("includeFailed", includeFailed);
    try (Output output =
        printing.open(terminal, List.of(Path.of(String.valueOf(request.get("reference")))))) {
      if (server.isGiven()) {
        try (ServiceClient client = server.connect()) {
          return follow(client, retry.retries(terminal), request, output, terminal);
        }
      }
      try (var service = new LocalService(data, port, watched, engine)) {
        return follow(service.client(), service.retries(terminal), request, output, terminal);
      }
    }
  }

  private int follow(
      ServiceClient client,
      Retries retries,
      Map<String, Object> request,
      Output output,
      Terminal terminal)
      throws IOException {
    NewRunOptions.storeReference(request, client);
    Optional<RemoteRun> earlier = RemoteRun.findOpen(client, request, began);
    RemoteRun run = earlier.isPresent() ? earlier.get() : RemoteRun.create(client, request);
    terminal.say(
        "%s %s; the dashboard is at %s"
            .formatted(
                earlier.isPresent() ? "resuming" : "watching", folder, run.dashboardAddress()));
    if (once) {
      run.finish();
    }
    JsonNode ended = printing.print(new Feed(run, 0, Map.of(), retries), output, terminal);
    RunReport.printTargets(run, terminal);
    return RunReport.printEnding(run, ended, terminal);
  }
}
