package io.nearmiss.gateway.api;

import static io.nearmiss.core.sequence.BadSettingException.require;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.gateway.summary.AlertRule;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The body of {@code POST /v1/runs}, and with its defaults filled in, what a run stores.
 *
 * @param search the object's remaining fields, which are the mode's {@link Setting}s
 */
public record RunSettings(
    String reference,
    @Nullable String name,
    @Nullable Mode mode,
    @JsonAnySetter @JsonAnyGetter Map<String, Object> search,
    @Nullable String watch,
    boolean includeFailed,
    @Nullable String sampleSheet,
    @Nullable String annotations,
    @Nullable String features,
    @Nullable String primers,
    List<AlertRule> alerts,
    @Nullable Boolean keepReads) {

  public RunSettings {
    require(
        !requireNonNullElse(reference, "").isEmpty(), "name a stored reference in \"reference\"");
    alerts = requireNonNullElse(alerts, List.of());
    require(alerts.stream().noneMatch(Objects::isNull), "an alert must be an object");
  }

  /** The search of a run that a server has described, whose release may know further settings. */
  public static SearchSpec specOf(JsonNode settings) {
    Mode mode = Json.MAPPER.convertValue(settings.path("mode"), Mode.class);
    SearchSpec.Builder spec = SearchSpec.of(mode);
    mode.settings()
        .forEach(
            each ->
                spec.set(each, Json.convert(each.name(), settings.get(each.name()), each.type())));
    return spec.build();
  }

  public SearchSpec spec() {
    return tables()
        .onto(
            SettingsJson.read(
                SearchSpec.of(requireNonNullElse(mode, Mode.MAP)),
                search,
                "reference",
                "name",
                "mode",
                "watch",
                "includeFailed",
                "sampleSheet",
                "annotations",
                "features",
                "primers",
                "alerts",
                "keepReads"));
  }

  /** Whether the reads that have hits are stored too. */
  public boolean keepsReads() {
    return requireNonNullElse(keepReads, false);
  }

  /** What the run's own tables say. Refuses any that cannot be read. */
  public Annotations annotationTable() {
    return tables().parse("the annotations", "the features", "the primers");
  }

  private PanelTables tables() {
    return new PanelTables(
        annotations == null ? null : TableText.of(annotations), features, primers);
  }

  public SampleSheet sheet(Function<String, SampleSheet> reader) {
    return sampleSheet == null || sampleSheet.isBlank()
        ? SampleSheet.NONE
        : reader.apply(sampleSheet);
  }

  /** Stored so, a run keeps its meaning if a later release changes a default. */
  public RunSettings withDefaults() {
    return filledIn(sampleSheet, tables());
  }

  /** As shown to clients: without the sample sheet and the panel's tables. */
  public RunSettings withoutSheet() {
    return filledIn(null, new PanelTables(null, null, null));
  }

  private RunSettings filledIn(@Nullable String sheet, PanelTables tables) {
    SearchSpec spec = spec();
    return new RunSettings(
        reference,
        name,
        spec.mode(),
        SettingsJson.write(spec),
        watch,
        includeFailed,
        sheet,
        tables.annotationText(),
        tables.features(),
        tables.primers(),
        alerts,
        keepsReads() ? true : null);
  }
}
