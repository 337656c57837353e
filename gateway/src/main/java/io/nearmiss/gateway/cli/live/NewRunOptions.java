package io.nearmiss.gateway.cli.live;

import io.nearmiss.core.search.BadSettingException;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Mode;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.table.SpreadsheetText;
import io.nearmiss.gateway.cli.option.HitOptions;
import io.nearmiss.gateway.client.ServiceClient;
import io.nearmiss.gateway.client.StoredReferences;
import io.nearmiss.gateway.watch.SampleSheet;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The settings of a run that a command starts on a server. */
final class NewRunOptions {
  private static final int MAX_SHEET_BYTES = 1 << 20;
  private static final Pattern ALERT = Pattern.compile("(.+?)(?:,(\\d{1,9})(?:,(\\d*\\.?\\d+))?)?");

  @Option(
      names = {"-r", "--reference"},
      paramLabel = "FILE",
      description = "The targets or patterns: a file, or the name of one that the server has.")
  private @Nullable String reference;

  @Option(names = "--mode", paramLabel = "NAME", description = "screen (default), map or locate.")
  private Mode mode = Mode.SCREEN;

  @Option(
      names = "-k",
      paramLabel = "N",
      description = "Errors allowed (default: as the mode's command).")
  private @Nullable Integer k;

  @Option(
      names = {"-w", "--window"},
      paramLabel = "N",
      description = "For screen: letters in a window (default: 48).")
  private @Nullable Integer window;

  @Option(
      names = "--error-rate",
      paramLabel = "RATE",
      description = "For map: errors for each letter (default: 0.04).")
  private @Nullable Double errorRate;

  @Option(
      names = "--metric",
      paramLabel = "NAME",
      description = "For map and locate: edit (default) or hamming.")
  private SearchSpec.@Nullable Metric metric;

  @Option(
      names = "--pam",
      paramLabel = "LETTERS",
      description = "For locate: the PAM, such as NGG.")
  private @Nullable String pam;

  @Option(names = "--pam-side", paramLabel = "3|5", description = "The PAM's side (default: 3).")
  private @Nullable Integer pamSide;

  @Mixin private HitOptions hits = new HitOptions();

  @Option(names = "--name", paramLabel = "TEXT", description = "The run's name on the dashboard.")
  private @Nullable String name;

  @Option(
      names = "--sample-sheet",
      paramLabel = "FILE",
      description = "A CSV file that names samples, with the columns barcode and alias.")
  private @Nullable Path sampleSheet;

  @Option(
      names = "--alert",
      paramLabel = "RULE",
      description =
          "TARGET[,READS[,BREADTH]]: tell when a sample has this evidence for a target, as in"
              + " 'blaKPC*,3,0.8'. May be repeated.")
  private List<String> alerts = new ArrayList<>();

  /** The body of {@code POST /v1/runs}, checked, with the reference as the user gave it. */
  Map<String, Object> request(String defaultName) throws IOException {
    if (reference == null) {
      throw new BadSettingException("name the reference with -r");
    }
    SearchSpec spec = hits.spec(mode).build();
    Map<String, Object> request = new HashMap<>();
    request.put("reference", reference);
    request.put("name", Objects.requireNonNullElse(name, defaultName));
    request.put("mode", lowerCase(mode));
    request.put("alphabet", lowerCase(spec.alphabet()));
    request.put("strand", spec.forwardOnly() ? "forward" : "both");
    request.put("report", lowerCase(spec.report()));
    request.put("filter", spec.filter());
    request.put("algorithm", spec.algorithm());
    request.put("best", spec.best());
    request.put("maxHits", spec.maxHits());
    request.put("alerts", alerts.stream().map(NewRunOptions::alertRule).toList());
    putIfGiven(request, "k", k);
    putIfGiven(request, "window", window);
    putIfGiven(request, "errorRate", errorRate);
    putIfGiven(request, "metric", metric == null ? null : lowerCase(metric));
    putIfGiven(request, "pam", pam);
    putIfGiven(request, "pamSide", pamSide);
    putIfGiven(request, "sampleSheet", sampleSheet == null ? null : readSheet(sampleSheet));
    return request;
  }

  /** Sends the request's reference if it is a file, and names the stored one in its place. */
  static void storeReference(Map<String, Object> request, ServiceClient client) throws IOException {
    request.put(
        "reference", StoredReferences.nameOf(client, String.valueOf(request.get("reference"))));
  }

  private static String readSheet(Path file) throws IOException {
    try (InputStream bytes = Files.newInputStream(file)) {
      String text = SpreadsheetText.decode(bytes.readNBytes(MAX_SHEET_BYTES));
      if (bytes.read() >= 0) {
        throw new BadInputException(file + " is over 1 MB, too large for a sample sheet");
      }
      // Here, so that a slip shows before a large reference has been sent.
      SampleSheet.parse(text);
      return text;
    }
  }

  private static Map<String, Object> alertRule(String rule) {
    Matcher parts = ALERT.matcher(rule);
    if (!parts.matches() || parts.group(1).matches(".*,[\\s\\d.%]*")) {
      throw new BadSettingException(
          "an alert is TARGET,READS,BREADTH, as in blaKPC*,3,0.8; not " + rule);
    }
    return Map.of(
        "target", parts.group(1),
        "sample", "*",
        "minReads", Long.parseLong(Objects.requireNonNullElse(parts.group(2), "1")),
        "minBreadth", Double.parseDouble(Objects.requireNonNullElse(parts.group(3), "0")));
  }

  private static void putIfGiven(Map<String, Object> request, String key, @Nullable Object value) {
    if (value != null) {
      request.put(key, value);
    }
  }

  private static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
