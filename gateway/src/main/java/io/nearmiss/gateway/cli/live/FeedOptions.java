package io.nearmiss.gateway.cli.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.report.CallFormat;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.cli.option.OutputOption;
import io.nearmiss.gateway.cli.terminal.CommandPart;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.client.FeedFollower;
import io.nearmiss.gateway.client.RemoteRun;
import io.nearmiss.gateway.client.Retries;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a command prints a run's hits as they come, or its calls when it ends. */
final class FeedOptions extends CommandPart {
  @Mixin private OutputOption output = new OutputOption();

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "tsv, csv or jsonl (default: by -o's extension, else tsv). A detect run writes its calls in"
              + " any format of detect, or its hits if you give jsonl or --with-sample.")
  private @Nullable String format;

  @Option(names = "--with-sample", description = "Add the columns sample and seq to TSV.")
  private boolean withSample;

  private boolean ended;

  /** Opens the output, so that a slip in these options shows before anything is started. */
  Output open(List<Path> inputs) {
    OutputFormat chosen = output.hitFormat(format);
    if (chosen != OutputFormat.TSV && chosen != OutputFormat.CSV && chosen != OutputFormat.JSONL) {
      throw new BadSettingException(
          "live hits come as tsv, csv or jsonl; for others, download /v1/runs/ID/hits?format=NAME");
    }
    output.warnIfTsvByDefault(format);
    return output.open(inputs);
  }

  /** As {@link #open}, for a run that makes calls. */
  Output openForCalls(List<Path> inputs) {
    if (wantsHits()) {
      return open(inputs);
    }
    var _ = callFormat();
    return output.open(inputs);
  }

  /** Follows a run that makes calls to its end, prints them, and returns the run as it ended. */
  JsonNode printCalls(RemoteRun run, Retries retries, Output opened) throws IOException {
    var feed = new FeedFollower(run, 0, Map.of("hits", String.valueOf(wantsHits())), retries);
    JsonNode last;
    if (wantsHits()) {
      last = print(feed, opened);
    } else {
      last =
          new FeedPrinter(terminal(), _ -> {}, OutputFormat.TSV, false)
              .withoutHits()
              .print(feed, false);
      byte[] calls = retries.call(() -> run.calls(callFormat()));
      endCalls(calls, last, opened);
    }
    RunReport.printCalls(run, wantsHits() || !output.isScreen(), terminal());
    return last;
  }

  /** Prints to the run's end, and returns the run as it ended. */
  JsonNode print(FeedFollower feed, Output opened) throws IOException {
    var printer =
        new FeedPrinter(
            terminal(), text -> write(text, opened), output.hitFormat(format), withSample);
    JsonNode run = printer.print(feed, output.isScreen());
    end(opened);
    return run;
  }

  /** For a process that is being stopped: keeps what there is, and marks it as incomplete. */
  synchronized void printSoFar(RemoteRun run, Output opened) {
    if (ended) {
      return;
    }
    try {
      JsonNode now = run.describe();
      boolean calls = now.has("calls") && !wantsHits();
      if (calls) {
        endCalls(run.calls(callFormat()), now, opened);
      } else if (output.file() != null) {
        boolean json = output.hitFormat(format) == OutputFormat.JSONL;
        write(json ? "{\"complete\":false}\n" : "# incomplete: the command was stopped\n", opened);
        end(opened);
      }
      if (!calls || !now.path("complete").asBoolean()) {
        warn("stopped before the run's end, so the results are incomplete");
      }
    } catch (IOException | RuntimeException e) {
      terminal().error("the results so far could not be written: " + e.getMessage());
    }
  }

  /** Plain tables have no field for it, so a last line says that they are incomplete. */
  private synchronized void endCalls(byte[] calls, JsonNode run, Output opened) {
    write(new String(calls, UTF_8), opened);
    if (!run.path("complete").asBoolean()
        && Set.of(CallFormat.TSV, CallFormat.CSV, CallFormat.HAMRONIZATION)
            .contains(callFormat())) {
      write(
          "# incomplete: " + run.at("/incomplete/0").asText().replaceAll("[\\s,\"]+", " ") + "\n",
          opened);
    }
    end(opened);
  }

  private synchronized void write(String text, Output opened) {
    if (!ended) {
      opened.write(text.getBytes(UTF_8));
    }
  }

  private synchronized void end(Output opened) {
    if (!ended) {
      ended = true;
      opened.commit();
    }
  }

  private boolean wantsHits() {
    return withSample
        || (format != null
            ? format.equalsIgnoreCase("jsonl")
            : output.plainName().endsWith(".jsonl"));
  }

  private CallFormat callFormat() {
    return output.callFormat(format);
  }
}
