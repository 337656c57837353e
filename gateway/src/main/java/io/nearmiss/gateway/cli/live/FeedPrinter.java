package io.nearmiss.gateway.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.io.write.TsvAsCsv;
import io.nearmiss.gateway.cli.terminal.Progress;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.gateway.client.FeedFollower;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Writes a feed's hits as results, and its calls, alerts and progress to standard error. */
final class FeedPrinter {
  /** The command line's TSV columns, as the feed names them. */
  private static final List<String> COLUMNS =
      List.of(
          "query",
          "queryStart",
          "queryEnd",
          "strand",
          "target",
          "targetStart",
          "targetEnd",
          "distance",
          "cigar");

  private final Terminal terminal;
  private final Consumer<String> output;
  private final boolean jsonLines;
  private final boolean csv;
  private final List<String> columns = new ArrayList<>(COLUMNS);
  private JsonNode rules = MissingNode.getInstance();
  private boolean begun;
  private boolean warned;
  private String heldUpBy = "";
  private volatile String progress = "waiting for the run";

  FeedPrinter(Terminal terminal, Consumer<String> output, OutputFormat format, boolean withSample) {
    this.terminal = terminal;
    this.output = output;
    csv = format == OutputFormat.CSV;
    jsonLines = format == OutputFormat.JSONL;
    if (withSample) {
      columns.addAll(List.of("sample", "seq"));
    }
  }

  /** Prints no hits, nor their header. */
  FeedPrinter withoutHits() {
    begun = true;
    return this;
  }

  /** Prints to the run's end, and returns the run as it ended. */
  JsonNode print(FeedFollower feed, boolean resultsOnScreen) throws IOException {
    try (var _ = Progress.start(terminal, resultsOnScreen, () -> progress)) {
      JsonNode run = feed.follow(this::onMessage);
      begin();
      return run;
    }
  }

  private void onMessage(JsonNode message) {
    switch (message.path("type").asText()) {
      case "hits" -> onHits(message.path("hits"));
      case "alert" -> onAlert(message.path("alert"));
      case "call" -> onCall(message.path("call"));
      case "progress" -> onProgress(message.path("run"));
      case "enough" ->
          terminal.say(
              message.path("sample").asText()
                  + " has enough reads: its type is settled, and every drug is covered");
      default -> {
        // A later server may have more to say.
      }
    }
  }

  private void onHits(JsonNode hits) {
    begin();
    var text = new StringBuilder();
    for (JsonNode hit : hits) {
      text.append(jsonLines ? hit.toString() : row(hit)).append('\n');
    }
    output.accept(csv ? TsvAsCsv.rows(text.toString()) : text.toString());
  }

  private void onAlert(JsonNode alert) {
    terminal.say(
        String.format(
            Locale.ROOT,
            "ALERT: %s%s: %,d read%s, %.1f%% breadth%s (rule %s)",
            alert.path("target").asText(),
            alert.has("sample") ? " in " + alert.path("sample").asText() : "",
            alert.path("reads").asLong(),
            alert.path("reads").asLong() == 1 ? "" : "s",
            100 * alert.path("breadth").asDouble(),
            alert.has("status") ? ", " + alert.path("status").asText() : "",
            rules.path(alert.path("rule").asInt()).path("target").asText()));
  }

  private void onCall(JsonNode call) {
    terminal.say(
        String.format(
            Locale.ROOT,
            "%s: %s is %s at %.1fx%s",
            call.path("sample").asText(),
            call.path("target").asText(),
            call.path("status").asText(),
            call.path("depth").asDouble(),
            call.has("replaces") ? ", in place of " + call.path("replaces").asText() : ""));
  }

  private void onProgress(JsonNode run) {
    begin();
    rules = run.at("/settings/alerts");
    progress = RunReport.totals(run);
    if (run.has("warning") && !warned) {
      warned = true;
      terminal.warn(run.path("warning").asText());
    }
    String error = run.has("endedAt") ? "" : run.path("error").asText();
    if (!error.isEmpty() && !error.equals(heldUpBy)) {
      terminal.warn(error);
    }
    heldUpBy = error;
  }

  /** The header waits for the server's first word, so that a refusal leaves no output. */
  private void begin() {
    if (!begun && !jsonLines) {
      String header =
          "#"
              + String.join("\t", columns).replaceAll("(?=[A-Z])", "_").toLowerCase(Locale.ROOT)
              + "\n";
      output.accept(csv ? TsvAsCsv.table(header) : header);
    }
    begun = true;
  }

  private String row(JsonNode hit) {
    // A sample may be named after a folder, and that may hold anything.
    return columns.stream()
        .map(column -> hit.path(column).asText().replace('\t', ' ').replace('\n', ' '))
        .collect(Collectors.joining("\t"));
  }
}
