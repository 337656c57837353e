package io.nearmiss.core.search;

import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.search.SearchSpec.Strand;
import io.nearmiss.core.sequence.Alphabet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A kind of search, with the settings that it takes and their defaults. */
public enum Mode {
  MAP(
      declare()
          .with(Setting.METRIC, Metric.EDIT)
          .optional(Setting.K)
          .with(Setting.ERROR_RATE, 0.04)
          .optional(Setting.PAIRED)
          .with(Setting.ORIENTATION, FragmentRule.Orientation.FR)
          .with(Setting.MIN_FRAGMENT, 0)
          .with(Setting.MAX_FRAGMENT, 1000)
          .andCommon()),
  /** {@code compare} and {@code probes} are this with other defaults. */
  SCREEN(
      declare()
          .with(Setting.METRIC, Metric.HAMMING)
          .with(Setting.K, 3)
          .with(Setting.WINDOW, 48)
          .andCommon()),
  LOCATE(
      declare()
          .with(Setting.METRIC, Metric.EDIT)
          .with(Setting.K, 2)
          .optional(Setting.PAM)
          .with(Setting.PAM_SIDE, 3)
          .optional(Setting.COSTS)
          .andCommon()),
  DETECT(
      declare()
          .with(Setting.K, 3)
          .with(Setting.WINDOW, 48)
          .with(Setting.MIN_COVERAGE, 60.0)
          .with(Setting.MIN_IDENTITY, 80.0)
          .with(Setting.MIN_SHARE, 5.0)
          .optional(Setting.MIN_DEPTH)
          .optional(Setting.INPUT_KIND));

  @SuppressWarnings("ImmutableEnumChecker") // It is complete once the constant is made.
  private final Declaration declared;

  Mode(Declaration declared) {
    this.declared = declared;
  }

  public List<Setting<?>> settings() {
    return List.copyOf(declared.settings);
  }

  /** The settings that any mode takes. */
  public static List<Setting<?>> allSettings() {
    return Stream.of(values()).flatMap(mode -> mode.settings().stream()).distinct().toList();
  }

  /** The modes that take a setting, as in "map and locate". */
  public static String taking(Setting<?> setting) {
    return Stream.of(values())
        .filter(mode -> mode.settings().contains(setting))
        .map(Setting::text)
        .collect(Collectors.joining(", "))
        .replaceFirst(", (?=\\w+$)", " and ");
  }

  Map<Setting<?>, Object> defaults() {
    return new HashMap<>(declared.defaults);
  }

  private static Declaration declare() {
    return new Declaration();
  }

  private static final class Declaration {
    final List<Setting<?>> settings = new ArrayList<>();
    final Map<Setting<?>, Object> defaults = new HashMap<>();

    <T> Declaration with(Setting<T> setting, T byDefault) {
      defaults.put(setting, byDefault);
      return optional(setting);
    }

    Declaration andCommon() {
      return with(Setting.ALPHABET, Alphabet.DNA)
          .with(Setting.STRAND, Strand.BOTH)
          .with(Setting.REPORT, Report.SITES)
          .with(Setting.FILTER, SearchSpec.AUTO)
          .with(Setting.ALGORITHM, SearchSpec.AUTO)
          .with(Setting.BEST, false)
          .with(Setting.MAX_HITS, 0L);
    }

    Declaration optional(Setting<?> setting) {
      settings.add(setting);
      return this;
    }
  }
}
