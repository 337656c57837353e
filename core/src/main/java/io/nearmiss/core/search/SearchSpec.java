package io.nearmiss.core.search;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.math.BigDecimal;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The question that a search answers. It travels to workers and is stored with a run; the back end
 * is each machine's own choice and so is not part of it.
 *
 * @param k the errors allowed, or null to take {@code errorRate} of each query's length
 * @param filter a filter's name, or {@link #AUTO}
 * @param algorithm an algorithm's name, or {@link #AUTO}
 * @param maxHits the most hits kept for one record, or 0 for all
 * @param costs for {@code locate}, edit costs as "substitution,insertion,deletion"
 */
public record SearchSpec(
    Mode mode,
    Metric metric,
    @Nullable Integer k,
    double errorRate,
    int window,
    Alphabet alphabet,
    boolean forwardOnly,
    Report report,
    String filter,
    String algorithm,
    boolean best,
    long maxHits,
    @Nullable String pam,
    int pamSide,
    @Nullable String costs) {

  public static final String AUTO = "auto";
  public static final int MAX_K = 1_000_000;

  /** The kind of search. {@code compare} is {@code SCREEN} with other defaults. */
  public enum Mode {
    MAP,
    SCREEN,
    LOCATE
  }

  /** How errors are counted. Windows always count mismatches. */
  public enum Metric {
    HAMMING,
    EDIT
  }

  /** One hit a site, or one for each end or window. */
  public enum Report {
    SITES,
    ENDS
  }

  public SearchSpec {
    require(k == null || (k >= 0 && k <= MAX_K), "k must be from 0 to " + MAX_K + ", not " + k);
    require(k != null || mode == Mode.MAP, "only map takes an error rate; give k");
    require(
        errorRate >= 0 && errorRate < 1,
        "the error rate must be at least 0 and below 1, not " + errorRate);
    require(maxHits >= 0, "the hit limit must not be negative");
    require(pamSide == 3 || pamSide == 5, "the PAM side must be 3 or 5, not " + pamSide);
    require(mode == Mode.LOCATE || (pam == null && costs == null), "PAM and costs need locate");
    if (mode == Mode.SCREEN) {
      require(metric == Metric.HAMMING, "windows count mismatches; the edit metric does not apply");
      require(k != null && k < window, "k (" + k + ") must be below the window (" + window + ")");
    }
  }

  /** A builder that holds the mode's defaults. */
  public static Builder of(Mode mode) {
    return new Builder(mode);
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
    return length <= maxErrors(length) || (mode == Mode.SCREEN && length < window);
  }

  /** How many of these queries are {@link #tooShort}. */
  public long countTooShort(SequenceBatch queries) {
    return IntStream.range(0, queries.size()).map(queries::length).filter(this::tooShort).count();
  }

  public boolean bothStrands() {
    return alphabet == Alphabet.DNA && !forwardOnly;
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new BadSettingException(message);
    }
  }

  /** Changes settings from their defaults. */
  public static final class Builder {
    private final Mode mode;
    private Metric metric;
    private @Nullable Integer k;
    private double errorRate = 0.04;
    private int window = 48;
    private Alphabet alphabet = Alphabet.DNA;
    private boolean forwardOnly;
    private Report report = Report.SITES;
    private String filter = AUTO;
    private String algorithm = AUTO;
    private boolean best;
    private long maxHits;
    private @Nullable String pam;
    private int pamSide = 3;
    private @Nullable String costs;

    private Builder(Mode mode) {
      this.mode = mode;
      metric = mode == Mode.SCREEN ? Metric.HAMMING : Metric.EDIT;
      if (mode != Mode.MAP) {
        k = mode == Mode.SCREEN ? 3 : 2;
      }
    }

    public Builder metric(Metric value) {
      metric = value;
      return this;
    }

    public Builder k(int value) {
      k = value;
      return this;
    }

    public Builder errorRate(double value) {
      errorRate = value;
      return this;
    }

    public Builder window(int value) {
      window = value;
      return this;
    }

    public Builder alphabet(Alphabet value) {
      alphabet = value;
      return this;
    }

    public Builder forwardOnly(boolean value) {
      forwardOnly = value;
      return this;
    }

    public Builder report(Report value) {
      report = value;
      return this;
    }

    public Builder filter(String value) {
      filter = value;
      return this;
    }

    public Builder algorithm(String value) {
      algorithm = value;
      return this;
    }

    public Builder best(boolean value) {
      best = value;
      return this;
    }

    public Builder maxHits(long value) {
      maxHits = value;
      return this;
    }

    public Builder pam(@Nullable String value) {
      pam = value;
      return this;
    }

    public Builder pamSide(int value) {
      pamSide = value;
      return this;
    }

    public Builder costs(@Nullable String value) {
      costs = value;
      return this;
    }

    public SearchSpec build() {
      return new SearchSpec(
          mode,
          metric,
          k,
          errorRate,
          window,
          alphabet,
          forwardOnly,
          report,
          filter,
          algorithm,
          best,
          maxHits,
          pam,
          pamSide,
          costs);
    }
  }
}
