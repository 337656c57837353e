package io.nearmiss.gateway.api;

import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.database.AnnotationTable;
import io.nearmiss.core.panel.database.Gff;
import io.nearmiss.core.panel.database.PrimerBed;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.BadSettingException;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables that go with a panel. Each is null or blank if there is none. */
public record PanelTables(
    @Nullable TableText annotations, @Nullable String features, @Nullable String primers) {
  /** As in iVar's consensus. */
  private static final int LEAST_AMPLICON_DEPTH = 10;

  /** The names are what messages and the report call the tables. */
  public Annotations parse(String ofAnnotations, String ofFeatures, String ofPrimers) {
    return read(
            annotationText(),
            _ -> AnnotationTable.parse(Objects.requireNonNull(annotations), ofAnnotations))
        .and(read(features, text -> Gff.parse(text, ofFeatures)))
        .and(read(primers, text -> PrimerBed.parse(text, ofPrimers)));
  }

  public @Nullable String annotationText() {
    return annotations == null ? null : annotations.text();
  }

  /** The search with the defaults that the tables bring. Only detect has a use for them. */
  public SearchSpec onto(SearchSpec spec) {
    if (!spec.makesCalls()
        && Stream.of(annotationText(), features, primers).anyMatch(PanelTables::isGiven)) {
      throw new BadSettingException("annotations, features and primers are for the mode detect");
    }
    return isGiven(primers) && spec.find(Setting.MIN_DEPTH) == null
        ? spec.toBuilder().set(Setting.MIN_DEPTH, LEAST_AMPLICON_DEPTH).build()
        : spec;
  }

  private static Annotations read(@Nullable String text, Function<String, Annotations> parser) {
    return text == null || text.isBlank() ? Annotations.NONE : parser.apply(text);
  }

  private static boolean isGiven(@Nullable String text) {
    return text != null && !text.isBlank();
  }
}
