package io.nearmiss.gateway.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.gateway.cli.remote.ServerOptions;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import io.nearmiss.gateway.client.FeedFollower;
import io.nearmiss.gateway.client.RemoteRun;
import io.nearmiss.gateway.client.ServiceClient;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "tail",
    description = "Print a run's hits until it ends, reconnecting if the server restarts.",
    footer = {
      "  nearmiss tail",
      "  nearmiss tail RUN --sample barcode03 --format jsonl --server http://lab:8470"
    })
public final class TailCommand extends Subcommand {
  @Parameters(paramLabel = "RUN", arity = "0..1", description = "A run's id (default: the newest).")
  private @Nullable String runId;

  @Option(names = "--after", paramLabel = "SEQ", description = "Begin after this hit (default: 0).")
  private long after;

  @Option(names = "--target", paramLabel = "NAME", description = "Only hits on this target.")
  private @Nullable String target;

  @Option(names = "--sample", paramLabel = "NAME", description = "Only hits of this sample.")
  private @Nullable String sample;

  @Option(
      names = "--max-distance",
      paramLabel = "N",
      description = "Only hits with at most N errors.")
  private @Nullable Integer maxDistance;

  @Mixin private FeedOptions printing = new FeedOptions();
  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private RetryOption retry = new RetryOption();

  @Override
  public Integer call() throws IOException {
    try (Output output = printing.open(List.of());
        ServiceClient client = server.connect()) {
      var run = RemoteRun.existing(client, runId != null ? runId : newestRun(client));
      var feed = new FeedFollower(run, after, filters(), retry.retries());
      return RunReport.printEnding(run, printing.print(feed, output), terminal());
    }
  }

  private Map<String, String> filters() {
    Map<String, String> filters = new HashMap<>();
    if (target != null) {
      filters.put("target", target);
    }
    if (sample != null) {
      filters.put("sample", sample);
    }
    if (maxDistance != null) {
      filters.put("maxDistance", maxDistance.toString());
    }
    return filters;
  }

  private static String newestRun(ServiceClient client) throws IOException {
    JsonNode runs = client.get("/v1/runs").path("runs");
    if (runs.isEmpty()) {
      throw new BadInputException(client.address() + " has no runs yet");
    }
    return runs.path(0).path("id").asText();
  }
}
