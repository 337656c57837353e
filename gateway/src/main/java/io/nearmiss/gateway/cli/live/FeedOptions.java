package io.nearmiss.gateway.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.report.CallFormat;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.cli.option.OutputOption;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.gateway.client.FeedFollower;
import io.nearmiss.gateway.client.RemoteRun;
import io.nearmiss.gateway.client.Retries;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a command prints a run's hits as they come, or its calls when it ends. */
final class FeedOptions {
  @Mixin private OutputOption output = new OutputOption();

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "tsv or jsonl (default: by -o's extension, else tsv). A detect run writes its calls in"
              + " any format of detect, or its hits if you give jsonl or --with-sample.")
  private @Nullable String format;

  @Option(names = "--with-sample", description = "Add the columns sample and seq to TSV.")
  private boolean withSample;

  /** Opens the output, so that a slip in these options shows before anything is started. */
  Output open(Terminal terminal, List<Path> inputs) {
    OutputFormat chosen = output.hitFormat(format);
    if (chosen != OutputFormat.TSV && chosen != OutputFormat.JSONL) {
      throw new BadSettingException(
          "live hits come as tsv or jsonl; for others, download /v1/runs/ID/hits?format=NAME");
    }
    output.warnIfTsvByDefault(format, terminal);
    return output.open(terminal, inputs);
  }

  /** As {@link #open}, for a run that makes calls. */
  Output openForCalls(Terminal terminal, List<Path> inputs) {
    if (wantsHits()) {
      return open(terminal, inputs);
    }
    if (callFormat(terminal) == CallFormat.TSV && format == null) {
      output.warnIfTsvByDefault(null, terminal);
    }
    return output.open(terminal, inputs);
  }

  /** Follows a run that makes calls to its end, prints them, and returns the run as it ended. */
  JsonNode printCalls(RemoteRun run, Retries retries, Output opened, Terminal terminal)
      throws IOException {
    var feed = new FeedFollower(run, 0, Map.of("hits", String.valueOf(wantsHits())), retries);
    JsonNode ended;
    if (wantsHits()) {
      ended = print(feed, opened, terminal);
    } else {
      ended =
          new FeedPrinter(terminal, opened, OutputFormat.TSV, false)
              .withoutHits()
              .print(feed, false);
      opened.write(retries.call(() -> run.calls(callFormat(terminal))));
      opened.commit();
    }
    RunReport.printCalls(run, wantsHits() || !output.isScreen(terminal), terminal);
    return ended;
  }

  /** Prints to the run's end, and returns the run as it ended. */
  JsonNode print(FeedFollower feed, Output opened, Terminal terminal) throws IOException {
    var printer = new FeedPrinter(terminal, opened, output.hitFormat(format), withSample);
    JsonNode run = printer.print(feed, output.isScreen(terminal));
    opened.commit();
    return run;
  }

  private boolean wantsHits() {
    return withSample
        || (format != null
            ? format.equalsIgnoreCase("jsonl")
            : output.plainName().endsWith(".jsonl"));
  }

  private CallFormat callFormat(Terminal terminal) {
    if (format != null) {
      return CallFormat.named(format);
    }
    return output.isScreen(terminal)
        ? CallFormat.TABLE
        : CallFormat.ofFileName(output.plainName()).orElse(CallFormat.TSV);
  }
}
