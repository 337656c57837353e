package io.nearmiss.gateway.comparison;

import static java.util.Objects.requireNonNullElse;

import io.nearmiss.core.search.BadSettingException;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.window.WindowSearch;
import io.nearmiss.gateway.run.RunSettings.Strand;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /v1/comparisons}, and with its defaults filled in, what is stored. */
public record ComparisonSettings(
    String query,
    String target,
    @Nullable Integer window,
    @Nullable Integer k,
    @Nullable Alphabet alphabet,
    @Nullable Strand strand,
    SearchSpec.@Nullable Report report,
    @Nullable String filter,
    @Nullable String algorithm,
    boolean best,
    long maxHits)
    implements JobSettings {

  public ComparisonSettings {
    JobSettings.requireNames(query, target);
  }

  public static ComparisonSettings of(String query, String target, SearchSpec spec) {
    return new ComparisonSettings(
        query,
        target,
        spec.window(),
        spec.k(),
        spec.alphabet(),
        spec.forwardOnly() ? Strand.FORWARD : Strand.BOTH,
        spec.report(),
        spec.filter(),
        spec.algorithm(),
        spec.best(),
        spec.maxHits());
  }

  /**
   * With every default filled in; throws a {@link BadSettingException} if they cannot be served.
   */
  public ComparisonSettings checked() {
    WindowSearch.check(spec());
    return of(query, target, spec());
  }

  SearchSpec spec() {
    return SearchSpec.of(SearchSpec.Mode.SCREEN)
        .window(requireNonNullElse(window, 20))
        .k(requireNonNullElse(k, 2))
        .alphabet(requireNonNullElse(alphabet, Alphabet.DNA))
        .forwardOnly(strand == Strand.FORWARD)
        .report(requireNonNullElse(report, SearchSpec.Report.SITES))
        .filter(requireNonNullElse(filter, SearchSpec.AUTO))
        .algorithm(requireNonNullElse(algorithm, SearchSpec.AUTO))
        .best(best)
        .maxHits(maxHits)
        .build();
  }
}
