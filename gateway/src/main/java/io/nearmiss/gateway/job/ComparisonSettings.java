package io.nearmiss.gateway.job;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.gateway.api.SettingsJson;
import java.util.Map;

/**
 * The body of {@code POST /v1/comparisons}, and with its defaults filled in, what is stored.
 *
 * @param search the object's remaining fields, which are the settings of {@code compare}
 */
public record ComparisonSettings(
    String query, String target, @JsonAnySetter @JsonAnyGetter Map<String, Object> search)
    implements JobSettings {

  public ComparisonSettings {
    JobSettings.requireNames(query, target);
  }

  public static ComparisonSettings of(String query, String target, SearchSpec spec) {
    return new ComparisonSettings(query, target, SettingsJson.write(spec));
  }

  /**
   * With every default filled in; throws a {@link BadSettingException} if they cannot be served.
   */
  public ComparisonSettings checked() {
    Planner.checkWindows(spec());
    return of(query, target, spec());
  }

  SearchSpec spec() {
    return SettingsJson.read(SearchSpec.ofComparison(), search, "query", "target");
  }
}
