package io.nearmiss.core.call.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Molecules that each come from one of some components, whose shares are found by EM. */
public final class Mixture {
  private static final int MOST_ROUNDS = 150;
  private static final double CONVERGED = 0.002;

  /** Log likelihoods are rounded to such steps, so that most molecules are alike. */
  private static final double STEP = 0.5;

  /** The relative likelihood of a molecule that no component explains. */
  private static final double UNEXPLAINED = Math.exp(-Votes.MOST);

  /** The best shares of some components, and the log likelihood that they give. */
  public record Estimate(BitSet members, double[] shares, double logLikelihood) {}

  /** Molecules that fit the same components alike. */
  private static final class Row {
    final int[] components;
    final double[] likelihoods;
    double weight;

    Row(int[] components, double[] likelihoods) {
      this.components = components;
      this.likelihoods = likelihoods;
    }

    Row among(BitSet members) {
      int[] kept = new int[Math.min(components.length, members.cardinality())];
      double[] theirs = new double[kept.length];
      int count = 0;
      for (int i = 0; i < components.length; i++) {
        if (members.get(components[i])) {
          kept[count] = components[i];
          theirs[count++] = likelihoods[i];
        }
      }
      var row = new Row(Arrays.copyOf(kept, count), Arrays.copyOf(theirs, count));
      row.weight = weight;
      return row;
    }
  }

  private final int size;
  private final Map<String, Row> rows = new LinkedHashMap<>();

  public Mixture(int components) {
    size = components;
  }

  /** Adds a molecule, with its log likelihood under each of the components that it may be from. */
  public void add(int[] components, double[] logLikelihoods, double weight) {
    double most = Arrays.stream(logLikelihoods).max().orElse(0);
    var key = new StringBuilder();
    for (int i = 0; i < components.length; i++) {
      if (most - logLikelihoods[i] < Votes.MOST) {
        key.append((char) (components[i] >> 16)).append((char) components[i]);
        key.append((char) Math.round((most - logLikelihoods[i]) / STEP));
      }
    }
    if (!key.isEmpty()) {
      rows.computeIfAbsent(key.toString(), Mixture::row).weight += weight;
    }
  }

  /** The components that alone explain some molecule. */
  BitSet indispensable() {
    var needed = new BitSet();
    rows.values().stream()
        .filter(row -> row.components.length == 1)
        .forEach(row -> needed.set(row.components[0]));
    return needed;
  }

  /** Starts from equal shares, so that components which fit alike all keep some. */
  public Estimate fit(BitSet members) {
    double[] shares = new double[size];
    members.stream().forEach(member -> shares[member] = 1.0 / members.cardinality());
    List<Row> all = rows.values().stream().map(row -> row.among(members)).toList();
    double logLikelihood = Double.NEGATIVE_INFINITY;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double before = logLikelihood;
      logLikelihood = improve(all, shares, members.cardinality());
      if (logLikelihood - before < CONVERGED) {
        break;
      }
    }
    return new Estimate(members, shares, logLikelihood);
  }

  /** One round of EM. It returns the log likelihood of the shares that it was given. */
  private double improve(List<Row> all, double[] shares, int members) {
    double[] counts = new double[size];
    double logLikelihood = 0;
    double total = 0;
    for (Row row : all) {
      double sum = UNEXPLAINED;
      boolean tells = row.components.length < members;
      for (int i = 0; i < row.components.length; i++) {
        sum += shares[row.components[i]] * row.likelihoods[i];
        tells |= row.likelihoods[i] != row.likelihoods[0];
      }
      logLikelihood += row.weight * Math.log(sum);
      // A molecule that fits all alike says nothing of the shares, and would only slow the search.
      for (int i = 0; tells && i < row.components.length; i++) {
        double count = row.weight * shares[row.components[i]] * row.likelihoods[i] / sum;
        counts[row.components[i]] += count;
        total += count;
      }
    }
    for (int component = 0; total > 0 && component < size; component++) {
      shares[component] = counts[component] / total;
    }
    return logLikelihood;
  }

  private static Row row(String key) {
    int count = key.length() / 3;
    return new Row(
        IntStream.range(0, count)
            .map(i -> key.charAt(3 * i) << 16 | key.charAt(3 * i + 1))
            .toArray(),
        IntStream.range(0, count)
            .mapToDouble(i -> Math.exp(-STEP * key.charAt(3 * i + 2)))
            .toArray());
  }
}
