package io.nearmiss.gateway.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.report.CallFormat;
import io.nearmiss.core.sample.SampleGroups.Listing;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.gateway.cli.detect.SampleFiles;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Omissions;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.gateway.client.RemoteRun;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Tells on standard error how a run has ended, and what it found. */
final class RunReport {
  private static final int TARGETS_SHOWN = 10;
  private static final int REASONS_SHOWN = 20;

  private RunReport() {}

  static String totals(JsonNode run) {
    return String.format(
        Locale.ROOT, "%,d reads, %,d hits", run.path("reads").asLong(), run.path("hits").asLong());
  }

  /** Returns the exit status, which is a failure unless the run is complete. */
  static int printEnding(RemoteRun run, JsonNode ended, Terminal terminal) throws IOException {
    printSamples(run, ended.has("calls"), terminal);
    for (JsonNode input : run.inputs("failed")) {
      terminal.error(naming(input.path("name").asText(), input.path("error").asText()));
    }
    for (JsonNode input : run.inputs("interrupted")) {
      terminal.warn(input.path("name").asText() + " broke off after " + totals(input));
    }
    if (ended.path("skippedInputs").asLong() > 0) {
      printSkips(run, ended, terminal);
    }
    printOmissions(ended, terminal);
    String state = ended.path("state").asText();
    String cause = ended.has("error") ? " (" + ended.path("error").asText() + ")" : "";
    terminal.say("run " + run.id() + " " + state + cause + ": " + totals(ended));
    return ended.path("complete").asBoolean() ? ExitStatus.DONE : ExitStatus.FAILED;
  }

  /** Warns of files kept apart and rows of the sheet not applied, and lists samples if asked to. */
  static void printSamples(RemoteRun run, boolean listed, Terminal terminal) throws IOException {
    JsonNode view = run.samples();
    if (listed) {
      SampleFiles.tell(
          List.of(Json.MAPPER.treeToValue(view.path("samples"), Listing[].class)), terminal);
    }
    view.path("warnings").forEach(warning -> terminal.warn(warning.asText()));
  }

  static void printOmissions(JsonNode run, Terminal terminal) {
    new Omissions(
            RunSettings.specOf(run.path("settings")),
            run.path("cutHits").asLong(),
            run.path("tooShort").asLong())
        .announce(terminal);
    if (run.has("hint")) {
      terminal.warn(run.path("hint").asText());
    }
    long parents = run.path("duplexParents").asLong();
    if (parents > 0) {
      terminal.say(parents + " simplex reads are left out, since their duplex reads are counted");
    }
  }

  /** One line for each reason, since a flow cell may have thousands of files with the same. */
  private static void printSkips(RemoteRun run, JsonNode ended, Terminal terminal)
      throws IOException {
    Map<String, List<String>> namesByReason = new TreeMap<>();
    JsonNode listed = run.inputs("skipped");
    for (JsonNode input : listed) {
      namesByReason
          .computeIfAbsent(input.path("error").asText(), _ -> new ArrayList<>())
          .add(input.path("name").asText());
    }
    long untold = ended.path("skippedInputs").asLong();
    for (var entry : namesByReason.entrySet().stream().limit(REASONS_SHOWN).toList()) {
      List<String> names = entry.getValue();
      String more = names.size() > 1 ? " and " + (names.size() - 1) + " like it" : "";
      terminal.say("skipped " + names.getLast() + more + ": " + entry.getKey());
      untold -= names.size();
    }
    if (untold > 0) {
      terminal.say("skipped " + untold + " more; see " + run.path() + "/inputs?state=skipped");
    }
  }

  /** A message about an input, with the input's name once. */
  static String naming(String input, String message) {
    return message.contains(input) ? message : input + ": " + message;
  }

  /** Warns of annotations that fit nothing, and lists the calls by sample if asked to. */
  static void printCalls(RemoteRun run, boolean listed, Terminal terminal) throws IOException {
    for (JsonNode warning : run.client().get(run.path() + "/genes").path("warnings")) {
      terminal.warn(warning.asText());
    }
    String table = listed ? new String(run.calls(CallFormat.TABLE), StandardCharsets.UTF_8) : "";
    if (!table.isBlank()) {
      terminal.say("calls by sample:\n" + table.stripTrailing());
    }
  }

  static void printTargets(RemoteRun run, Terminal terminal) throws IOException {
    JsonNode summary = run.client().get(run.path() + "/summary?limit=" + TARGETS_SHOWN);
    JsonNode targets = summary.path("targets");
    if (targets.isEmpty()) {
      return;
    }
    var table =
        new StringBuilder(
            "%d of %d targets with hits, strongest evidence first:\n"
                .formatted(targets.size(), summary.path("totalTargets").asInt()));
    table.append("     reads  best for  breadth     depth  identity  target");
    for (JsonNode target : targets) {
      table.append(
          String.format(
              Locale.ROOT,
              "\n%10d %9.1f %7.1f%% %8.1fx %8.1f%%  %s",
              target.path("reads").asLong(),
              target.path("sharedReads").asDouble(),
              100 * target.path("breadth").asDouble(),
              target.path("depth").asDouble(),
              100 * target.path("identity").asDouble(),
              target.path("target").asText()));
    }
    terminal.say(table.toString());
  }
}
