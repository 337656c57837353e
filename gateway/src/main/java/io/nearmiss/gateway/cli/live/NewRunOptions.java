package io.nearmiss.gateway.cli.live;

import io.nearmiss.core.search.BadSettingException;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Mode;
import io.nearmiss.gateway.cli.option.HitOptions;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.gateway.client.ServiceClient;
import io.nearmiss.gateway.client.StoredReferences;
import io.nearmiss.gateway.run.RunSettings;
import io.nearmiss.gateway.run.RunSettings.Strand;
import io.nearmiss.gateway.summary.AlertRule;
import io.nearmiss.gateway.watch.SampleSheet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The settings of a run that a command starts on a server. */
final class NewRunOptions {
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

  @Option(
      names = "--costs",
      paramLabel = "S,I,D",
      description = "For locate: costs of a substitution, an insertion and a deletion.")
  private @Nullable String costs;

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

  /** A run that is ready to start, once its reference is on the server. */
  record Draft(String reference, Function<String, RunSettings> withStoredReference) {
    /** Sends the reference if it is a file. */
    RunSettings prepare(ServiceClient client, Terminal terminal) throws IOException {
      return withStoredReference.apply(StoredReferences.nameOf(client, reference, terminal::warn));
    }
  }

  /**
   * Checks the settings here, so that a slip shows before a large reference has been sent.
   *
   * @param watch the folder to follow, if any
   */
  Draft draft(String defaultName, @Nullable String watch, boolean includeFailed)
      throws IOException {
    if (reference == null) {
      throw new BadSettingException("name the reference with -r");
    }
    if (pamSide != null && pam == null) {
      throw new BadSettingException("--pam-side needs --pam");
    }
    SearchSpec shared = hits.spec(mode).build();
    String sheet = sampleSheet == null ? null : readSheet(sampleSheet);
    List<AlertRule> rules = alerts.stream().map(NewRunOptions::alertRule).toList();
    Function<String, RunSettings> settings =
        stored ->
            new RunSettings(
                stored,
                Objects.requireNonNullElse(name, defaultName),
                mode,
                metric,
                k,
                errorRate,
                window,
                shared.alphabet(),
                shared.forwardOnly() ? Strand.FORWARD : Strand.BOTH,
                shared.report(),
                shared.filter(),
                shared.algorithm(),
                shared.best(),
                shared.maxHits(),
                pam,
                pamSide,
                costs,
                watch,
                includeFailed,
                sheet,
                rules);
    // Filling in the defaults refuses settings that do not go together.
    var _ = settings.apply(reference).withoutSheet();
    return new Draft(reference, settings);
  }

  private static String readSheet(Path file) throws IOException {
    String text = Inputs.smallText(file, "a sample sheet");
    SampleSheet.parse(text);
    return text;
  }

  private static AlertRule alertRule(String rule) {
    Matcher parts = ALERT.matcher(rule);
    if (!parts.matches() || parts.group(1).matches(".*,[\\s\\d.%]*")) {
      throw new BadSettingException(
          "an alert is TARGET,READS,BREADTH, as in blaKPC*,3,0.8; not " + rule);
    }
    return new AlertRule(
        parts.group(1),
        "*",
        Long.parseLong(Objects.requireNonNullElse(parts.group(2), "1")),
        Double.parseDouble(Objects.requireNonNullElse(parts.group(3), "0")));
  }
}
