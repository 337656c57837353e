package io.nearmiss.gateway.run;

import static java.util.Objects.requireNonNullElse;

import io.nearmiss.core.search.BadSettingException;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchSpec.Mode;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.gateway.summary.AlertRule;
import io.nearmiss.gateway.watch.SampleSheet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /v1/runs}, and with its defaults filled in, what a run stores. */
public record RunSettings(
    String reference,
    @Nullable String name,
    @Nullable Mode mode,
    @Nullable Metric metric,
    @Nullable Integer k,
    @Nullable Double errorRate,
    @Nullable Integer window,
    @Nullable Alphabet alphabet,
    @Nullable Strand strand,
    @Nullable Report report,
    @Nullable String filter,
    @Nullable String algorithm,
    boolean best,
    long maxHits,
    @Nullable String pam,
    @Nullable Integer pamSide,
    @Nullable String costs,
    @Nullable String watch,
    boolean includeFailed,
    @Nullable String sampleSheet,
    List<AlertRule> alerts) {

  /** Which strands of a query are searched. */
  public enum Strand {
    BOTH,
    FORWARD
  }

  public RunSettings {
    require(
        !requireNonNullElse(reference, "").isEmpty(), "name a stored reference in \"reference\"");
    alerts = requireNonNullElse(alerts, List.of());
    require(alerts.stream().noneMatch(Objects::isNull), "an alert must be an object");
  }

  SearchSpec spec() {
    require(k == null || errorRate == null, "give k or errorRate, not both");
    require(errorRate == null || mode == null || mode == Mode.MAP, "only map takes errorRate");
    require(window == null || mode == Mode.SCREEN, "only screen takes a window");
    SearchSpec.Builder spec = SearchSpec.of(requireNonNullElse(mode, Mode.MAP));
    ifGiven(metric, spec::metric);
    ifGiven(k, spec::k);
    ifGiven(errorRate, spec::errorRate);
    ifGiven(window, spec::window);
    ifGiven(alphabet, spec::alphabet);
    ifGiven(report, spec::report);
    ifGiven(filter, spec::filter);
    ifGiven(algorithm, spec::algorithm);
    ifGiven(pamSide, spec::pamSide);
    spec.forwardOnly(strand == Strand.FORWARD).best(best).maxHits(maxHits).pam(pam).costs(costs);
    return spec.build();
  }

  void checkSheet() {
    if (sampleSheet != null && !sampleSheet.isBlank()) {
      SampleSheet.parse(sampleSheet);
    }
  }

  SampleSheet sheet() {
    return sampleSheet == null || sampleSheet.isBlank()
        ? SampleSheet.NONE
        : SampleSheet.stored(sampleSheet);
  }

  /** Stored so, a run keeps its meaning if a later release changes a default. */
  RunSettings withDefaults() {
    return filledIn(sampleSheet);
  }

  /** As shown to clients. */
  public RunSettings withoutSheet() {
    return filledIn(null);
  }

  private RunSettings filledIn(@Nullable String sheet) {
    SearchSpec spec = spec();
    return new RunSettings(
        reference,
        name,
        spec.mode(),
        spec.metric(),
        spec.k(),
        spec.k() == null ? spec.errorRate() : null,
        spec.mode() == Mode.SCREEN ? spec.window() : null,
        spec.alphabet(),
        spec.forwardOnly() ? Strand.FORWARD : Strand.BOTH,
        spec.report(),
        spec.filter(),
        spec.algorithm(),
        best,
        maxHits,
        pam,
        pam == null ? null : spec.pamSide(),
        costs,
        watch,
        includeFailed,
        sheet,
        alerts);
  }

  private static <T> void ifGiven(@Nullable T value, Consumer<T> setter) {
    if (value != null) {
      setter.accept(value);
    }
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new BadSettingException(message);
    }
  }
}
