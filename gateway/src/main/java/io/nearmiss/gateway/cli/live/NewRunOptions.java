package io.nearmiss.gateway.cli.live;

import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.api.PanelTables;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.gateway.api.SettingsJson;
import io.nearmiss.gateway.cli.option.PanelOptions;
import io.nearmiss.gateway.cli.option.SearchOptions;
import io.nearmiss.gateway.cli.terminal.CommandPart;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.client.ServiceClient;
import io.nearmiss.gateway.client.StoredReferences;
import io.nearmiss.gateway.summary.AlertRule;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The settings of a run that a command starts on a server. */
final class NewRunOptions extends CommandPart {
  /** They travel in the JSON body, of which a server takes 8 MB by default. */
  private static final int ANNOTATION_MEGABYTES = 7;

  private static final Pattern ALERT = Pattern.compile("(.+?)(?:,(\\d{1,9})(?:,(\\d*\\.?\\d+))?)?");

  @Option(
      names = {"-r", "--reference"},
      paramLabel = "FILE",
      description =
          "The targets or patterns: a file, or the name of a reference on the server. For detect, also a database's folder or archive (may be repeated).")
  private List<String> reference = new ArrayList<>();

  @Option(
      names = "--mode",
      paramLabel = "NAME",
      description = "screen (default), detect, map or locate.")
  private Mode mode = Mode.SCREEN;

  @Mixin private SearchOptions search = SearchOptions.ofAnyMode();

  @Option(names = "--name", paramLabel = "TEXT", description = "The run's name on the dashboard.")
  private @Nullable String name;

  @Option(
      names = "--sample-sheet",
      paramLabel = "FILE",
      description =
          "A CSV file with the columns barcode and alias. For detect, a type column marks controls.")
  private @Nullable Path sampleSheet;

  @Mixin private PanelOptions tables = new PanelOptions();

  @Option(
      names = "--alert",
      paramLabel = "RULE",
      description =
          "TARGET[,READS[,BREADTH]]: raise an alert when a sample has this many reads on a gene"
              + " and covers this share of it, as in 'blaKPC,3,0.8'. In detect, TARGET may be an"
              + " allele or a drug too. May be repeated.")
  private List<String> alerts = new ArrayList<>();

  @Option(
      names = "--keep-reads",
      description = "Also store the reads that have hits, for download.")
  private boolean keepReads;

  private boolean mates;

  /** Makes the run a paired one, as {@code --paired} does. */
  void requirePairs() {
    mates = true;
  }

  /** The reference's files, if any are named. */
  List<Path> referenceFiles() {
    return reference.stream().map(Path::of).toList();
  }

  boolean makesCalls() {
    return mode == Mode.DETECT;
  }

  /** A run that is ready to start, once its reference is on the server. */
  interface Draft {
    /** Sends the reference if it is a file. */
    RunSettings prepare(ServiceClient client) throws IOException;
  }

  /**
   * Checks the settings here, so that a slip shows before a large reference has been sent.
   *
   * @param watch the folder to follow, if any
   */
  Draft draft(String defaultName, @Nullable String watch, boolean includeFailed)
      throws IOException {
    if (reference.isEmpty()) {
      throw new BadSettingException("name the reference with -r");
    }
    SearchSpec.Builder settings = search.onto(SearchSpec.of(mode));
    SearchSpec asked = (mates ? settings.set(Setting.PAIRED, true) : settings).build();
    if (reference.size() > 1 && !asked.makesCalls()) {
      throw new BadSettingException("only --mode detect takes several references; join the files");
    }
    PanelTables texts = tables.read(ANNOTATION_MEGABYTES);
    SearchSpec spec = texts.onto(asked);
    tables.parse(texts);
    String sheet = sampleSheet == null ? null : readSheet(sampleSheet);
    List<AlertRule> rules = alerts.stream().map(NewRunOptions::alertRule).toList();
    String runName = Objects.requireNonNullElse(name, defaultName);
    return client ->
        new RunSettings(
            StoredReferences.nameOf(client, reference, this::warn),
            runName,
            mode,
            SettingsJson.write(spec),
            watch,
            includeFailed,
            sheet,
            texts.annotationText(),
            texts.features(),
            texts.primers(),
            rules,
            keepReads ? true : null);
  }

  private static String readSheet(Path file) throws IOException {
    String text = Inputs.table(file, "a sample sheet", 1).text();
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
