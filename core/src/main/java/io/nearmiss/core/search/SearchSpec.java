package io.nearmiss.core.search;

import static io.nearmiss.core.sequence.BadSettingException.require;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The question that a search answers: a {@link Mode} and a value for each of its {@link Setting}s.
 * It travels to workers and is stored with a run; the back end is each machine's own choice and so
 * is not part of it. Later stages ask it {@link #streamsTargets} and {@link #rankBy}, not its mode.
 */
public final class SearchSpec {
  public static final String AUTO = "auto";
  public static final int MAX_K = 1_000_000;

  /** How errors are counted. */
  public enum Metric {
    HAMMING,
    EDIT
  }

  /** One hit a site, or one for each end or window. */
  public enum Report {
    SITES,
    ENDS
  }

  /** Which strands of a query are searched. */
  public enum Strand {
    BOTH,
    FORWARD
  }

  /** What the records of a sample are. */
  public enum InputKind {
    READS,
    ASSEMBLY
  }

  private final Mode mode;
  private final Map<Setting<?>, Object> values;

  private final boolean firstHitOnly;

  // Kernels ask for these at every read or hit.
  private final Metric metric;
  private final @Nullable Integer k;
  private final double errorRate;
  private final int window;
  private final Alphabet alphabet;
  private final boolean forwardOnly;
  private final Report report;
  private final boolean best;
  private final long maxHits;
  private final @Nullable FragmentRule fragments;

  private SearchSpec(Mode mode, Map<Setting<?>, Object> values, boolean firstHitOnly) {
    this.firstHitOnly = firstHitOnly;
    this.mode = mode;
    this.values = values;
    metric = get(Setting.METRIC, Metric.EDIT);
    k = find(Setting.K);
    errorRate = get(Setting.ERROR_RATE, 0.0);
    window = get(Setting.WINDOW, 0);
    alphabet = get(Setting.ALPHABET, Alphabet.DNA);
    forwardOnly = find(Setting.STRAND) == Strand.FORWARD;
    report = get(Setting.REPORT, Report.SITES);
    best = get(Setting.BEST, makesCalls());
    maxHits = get(Setting.MAX_HITS, 0L);
    fragments = FragmentRule.of(this);
    check();
  }

  /** A builder that holds the mode's defaults. */
  public static Builder of(Mode mode) {
    return new Builder(mode, mode.defaults());
  }

  /**
   * A builder that holds the defaults of {@code compare}. With gaps they are those of {@code
   * screen}.
   */
  public static Builder ofComparison() {
    Builder builder = of(Mode.SCREEN).byDefault(Setting.WINDOW, 20).byDefault(Setting.K, 2);
    builder.gappedDefaults = Mode.SCREEN.defaults();
    return builder;
  }

  public Builder toBuilder() {
    Map<Setting<?>, Object> all = mode.defaults();
    all.putAll(values);
    return new Builder(mode, all);
  }

  /** The same question, asked only to learn which records have a hit. */
  public SearchSpec stoppingAtFirstHit() {
    return new SearchSpec(mode, toBuilder().best(false).maxHits(0).build().values, true);
  }

  /**
   * Whether a record's search may stop at its first hit. Every record with hits then gets at least
   * one, of which only the record number has a meaning. This is no {@link Setting}: it is neither
   * stored nor sent to workers, and {@link #toBuilder} drops it.
   */
  public boolean firstHitOnly() {
    return firstHitOnly;
  }

  public Mode mode() {
    return mode;
  }

  /** Every setting that has a value, in the mode's order. */
  public Map<Setting<?>, Object> values() {
    return Collections.unmodifiableMap(values);
  }

  /** A setting's value, or null if it has none here. */
  public <T> @Nullable T find(Setting<T> setting) {
    return setting.type().cast(values.get(setting));
  }

  public <T> T get(Setting<T> setting, T otherwise) {
    T value = find(setting);
    return value == null ? otherwise : value;
  }

  /** Whether the streamed records are the targets, and the reference holds the queries. */
  public boolean streamsTargets() {
    return mode == Mode.LOCATE;
  }

  /** Whether hits are local alignments with gaps. */
  public boolean isGapped() {
    return rankBy() == RankBy.SCORE;
  }

  /** Whether the hits serve as evidence for calls, and are only each read's best. */
  public boolean makesCalls() {
    return mode == Mode.DETECT;
  }

  public RankBy rankBy() {
    return window == 0 ? RankBy.DISTANCE : metric == Metric.EDIT ? RankBy.SCORE : RankBy.MATCHES;
  }

  public Metric metric() {
    return metric;
  }

  /** The errors allowed, or null where they follow from each query's length. */
  public @Nullable Integer k() {
    return k;
  }

  /** The letters in a window, or 0 where whole queries are matched. */
  public int window() {
    return window;
  }

  public Alphabet alphabet() {
    return alphabet;
  }

  public Report report() {
    return report;
  }

  public String filter() {
    return get(Setting.FILTER, AUTO);
  }

  public String algorithm() {
    return get(Setting.ALGORITHM, AUTO);
  }

  public boolean best() {
    return best;
  }

  /** The most hits kept for one record, or 0 for all. */
  public long maxHits() {
    return maxHits;
  }

  public @Nullable String pam() {
    return find(Setting.PAM);
  }

  public int pamSide() {
    return get(Setting.PAM_SIDE, 3);
  }

  public @Nullable String costs() {
    return find(Setting.COSTS);
  }

  /** The rule for concordant pairs, or null where reads are not paired. */
  public @Nullable FragmentRule fragments() {
    return fragments;
  }

  /**
   * Whether records 2i and 2i + 1 of every batch are mates. Both mates' hits then bear the number
   * of the first, and no batch or piece of results ends between them.
   */
  public boolean paired() {
    return fragments != null;
  }

  /** The errors allowed for a query of this length. */
  public int maxErrors(int length) {
    if (k != null) {
      return k;
    }
    double product = errorRate * length;
    // Near a whole number, binary rounding could cost an error: 0.29 * 100 is 28.999... in doubles.
    boolean doubtful =
        product != Math.rint(product) && Math.abs(product - Math.rint(product)) < 1e-6;
    return doubtful
        ? BigDecimal.valueOf(errorRate).multiply(BigDecimal.valueOf(length)).intValue()
        : (int) product;
  }

  /** Whether a query of this length can have no hits. */
  public boolean tooShort(int length) {
    return length <= maxErrors(length) || length < window;
  }

  /** How many of these streamed records are queries that are {@link #tooShort}. */
  public long countTooShort(SequenceBatch records) {
    return streamsTargets()
        ? 0
        : IntStream.range(0, records.size()).map(records::length).filter(this::tooShort).count();
  }

  public boolean bothStrands() {
    return alphabet == Alphabet.DNA && !forwardOnly;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SearchSpec spec
        && mode == spec.mode
        && values.equals(spec.values)
        && firstHitOnly == spec.firstHitOnly;
  }

  @Override
  public int hashCode() {
    return Objects.hash(mode, values);
  }

  @Override
  public String toString() {
    var text = new StringBuilder(Setting.text(mode));
    values.forEach(
        (setting, value) ->
            text.append(' ').append(setting.name()).append('=').append(Setting.text(value)));
    return text.toString();
  }

  private void check() {
    require(k == null || (k >= 0 && k <= MAX_K), "k must be from 0 to " + MAX_K + ", not " + k);
    require(
        errorRate >= 0 && errorRate < 1,
        "the error rate must be at least 0 and below 1, not " + errorRate);
    for (Setting<Double> share : List.of(Setting.MIN_COVERAGE, Setting.MIN_IDENTITY)) {
      double percent = get(share, 0.0);
      require(
          percent >= 0 && percent <= 100,
          "coverage and identity are per cent, from 0 to 100, not " + percent);
    }
    double minShare = get(Setting.MIN_SHARE, 5.0);
    require(
        minShare >= 0.1 && minShare <= 50,
        "the least share is per cent, from 0.1 to 50, not " + minShare);
    require(get(Setting.MIN_DEPTH, 0) >= 0, "the least depth must not be negative");
    require(maxHits >= 0, "the hit limit must not be negative");
    require(pamSide() == 3 || pamSide() == 5, "the PAM side must be 3 or 5, not " + pamSide());
    require(!paired() || bothStrands(), "pairs need both strands of DNA");
    if (values.containsKey(Setting.WINDOW)) {
      require(k != null && k < window, "k (" + k + ") must be below the window (" + window + ")");
    }
  }

  /** Changes settings from their defaults. */
  public static final class Builder {
    private final Mode mode;
    private final Map<Setting<?>, Object> defaults;
    private final Map<Setting<?>, Object> given = new HashMap<>();
    private Map<Setting<?>, Object> gappedDefaults;
    private boolean namesFlags;

    private Builder(Mode mode, Map<Setting<?>, Object> defaults) {
      this.mode = mode;
      this.defaults = defaults;
      gappedDefaults = defaults;
    }

    /** Gives a setting a value of its type, or for null its default. */
    public Builder set(Setting<?> setting, @Nullable Object value) {
      if (value == null) {
        given.remove(setting);
      } else {
        given.put(setting, setting.type().cast(value));
      }
      return this;
    }

    public <T> Builder byDefault(Setting<T> setting, T value) {
      defaults.put(setting, value);
      return this;
    }

    public @Nullable Object defaultOf(Setting<?> setting) {
      return defaults.get(setting);
    }

    /** Makes errors name settings by their flags, not by their JSON keys. */
    public Builder namingFlags() {
      namesFlags = true;
      return this;
    }

    public Builder forwardOnly(boolean value) {
      return set(Setting.STRAND, value ? Strand.FORWARD : Strand.BOTH);
    }

    public Builder metric(Metric value) {
      return set(Setting.METRIC, value);
    }

    public Builder k(int value) {
      return set(Setting.K, value);
    }

    public Builder errorRate(double value) {
      return set(Setting.ERROR_RATE, value);
    }

    public Builder window(int value) {
      return set(Setting.WINDOW, value);
    }

    public Builder alphabet(Alphabet value) {
      return set(Setting.ALPHABET, value);
    }

    public Builder best(boolean value) {
      return set(Setting.BEST, value);
    }

    public Builder maxHits(long value) {
      return set(Setting.MAX_HITS, value);
    }

    public Builder pam(@Nullable String value) {
      return set(Setting.PAM, value);
    }

    /** Throws a {@link BadSettingException} if the settings do not go together. */
    public SearchSpec build() {
      List<Setting<?>> taken = mode.settings();
      for (Setting<?> setting : given.keySet()) {
        if (!taken.contains(setting)) {
          throw new BadSettingException(nameOf(setting) + " is only for " + Mode.taking(setting));
        }
      }
      require(
          !given.containsKey(Setting.K) || !given.containsKey(Setting.ERROR_RATE),
          "give " + nameOf(Setting.K) + " or " + nameOf(Setting.ERROR_RATE) + ", not both");
      Map<Setting<?>, Object> values = new LinkedHashMap<>();
      Map<Setting<?>, Object> others =
          given.get(Setting.METRIC) == Metric.EDIT ? gappedDefaults : defaults;
      for (Setting<?> setting : taken) {
        Object value = given.getOrDefault(setting, others.get(setting));
        if (value != null) {
          values.put(setting, value);
        }
      }
      if (values.containsKey(Setting.K)) {
        values.remove(Setting.ERROR_RATE);
      }
      if (!Objects.equals(values.get(Setting.PAIRED), true)) {
        values.remove(Setting.PAIRED);
        for (Setting<?> setting : FragmentRule.SETTINGS) {
          require(!given.containsKey(setting), nameOf(setting) + " needs paired reads");
          values.remove(setting);
        }
      }
      return new SearchSpec(mode, values, false);
    }

    private String nameOf(Setting<?> setting) {
      return namesFlags ? setting.flag() : setting.name();
    }
  }
}
