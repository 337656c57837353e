package io.nearmiss.gateway.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.cli.option.EngineOptions;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import io.nearmiss.gateway.client.RemoteRun;
import io.nearmiss.gateway.demo.DemoRun;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Run the service on a simulated sequencing run, and report each sample's type and markers.",
    footer = {"  nearmiss demo", "  nearmiss demo --keep"})
public final class DemoCommand extends Subcommand {
  private static final int SHORT_RUN_READS = 1500;

  /** About twenty minutes' worth. */
  private static final int LONG_RUN_READS = 400_000;

  @Option(names = "--keep", description = "Afterwards, start a longer run and serve its dashboard.")
  private boolean keep;

  @Option(names = "--seed", paramLabel = "N", description = "The simulation's seed (default: 1).")
  private long seed = 1;

  @Option(names = "--port", paramLabel = "N", description = LocalService.PORT_HELP)
  private @Nullable Integer port;

  @Mixin private FeedOptions printing = new FeedOptions();
  @Mixin private EngineOptions engine = new EngineOptions();

  @Override
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    try (Output output = printing.openForCalls(List.of());
        var service =
            new LocalService(
                null, keep || port != null ? port : Integer.valueOf(0), null, engine, () -> {})) {
      say("detecting made-up resistance genes in simulated nanopore reads");
      var brief = new DemoRun(service.client(), "Quick look (simulated)", seed);
      Future<?> playing = brief.play(SHORT_RUN_READS);
      RemoteRun run = brief.run();
      JsonNode ended = printing.printCalls(run, service.retries(terminal()), output);
      playing.get();
      int status = RunReport.printEnding(run, ended, terminal());
      if (keep) {
        serve(new DemoRun(service.client(), "Water surveillance (simulated)", seed));
      } else {
        say("'nearmiss demo --keep' shows a longer run on the live dashboard");
      }
      return status;
    }
  }

  /** Serves until the process is stopped, also if the user ends the run on the dashboard. */
  private void serve(DemoRun lively) throws InterruptedException {
    var _ = lively.play(LONG_RUN_READS);
    say("open " + lively.run().dashboardAddress() + " (Ctrl-C stops the demo)");
    Thread.sleep(Long.MAX_VALUE);
  }
}
