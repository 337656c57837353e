package io.nearmiss.core.engine.probes;

import io.nearmiss.core.sequence.BadSettingException;

/**
 * Melting temperatures of DNA duplexes by the nearest-neighbour model, with the unified parameters
 * and the salt correction of SantaLucia (1998).
 *
 * @param sodium monovalent cations, in mmol/L
 * @param magnesium free divalent cations, in mmol/L, counted as 120 times their root in sodium
 * @param oligo both strands together, in nmol/L
 */
public record Melting(double sodium, double magnesium, double oligo) {
  /** The gas constant in cal/(K mol). */
  private static final double R = 1.987;

  private static final double ZERO_CELSIUS = 273.15;

  /** kcal/mol of a step, by its first base and then its second, in the order ACGT. */
  private static final double[][] ENTHALPY = {
    {-7.9, -8.4, -7.8, -7.2},
    {-8.5, -8.0, -10.6, -7.8},
    {-8.2, -9.8, -8.0, -8.4},
    {-7.2, -8.2, -8.5, -7.9}
  };

  /** cal/(K mol), likewise. */
  private static final double[][] ENTROPY = {
    {-22.2, -22.4, -21.0, -20.4},
    {-22.7, -19.9, -27.2, -21.0},
    {-22.2, -24.4, -19.9, -22.4},
    {-21.3, -22.2, -22.7, -22.2}
  };

  /** What each end adds, by its base. */
  private static final double[] END_ENTHALPY = {2.3, 0.1, 0.1, 2.3};

  private static final double[] END_ENTROPY = {4.1, -2.8, -2.8, 4.1};
  private static final double SYMMETRY_ENTROPY = -1.4;

  public Melting {
    if (!(sodium >= 0 && magnesium >= 0 && sodium + magnesium > 0 && oligo > 0)
        || Double.isInfinite(sodium + magnesium + oligo)) {
      throw new BadSettingException(
          "concentrations must be finite and not negative, with some salt and some oligo");
    }
  }

  /** Degrees Celsius for an oligo whose bases A, C, G and T are 0 to 3. */
  double temperature(byte[] bases) {
    int steps = bases.length - 1;
    double enthalpy = END_ENTHALPY[bases[0]] + END_ENTHALPY[bases[steps]];
    double entropy = END_ENTROPY[bases[0]] + END_ENTROPY[bases[steps]];
    for (int i = 1; i <= steps; i++) {
      enthalpy += ENTHALPY[bases[i - 1]][bases[i]];
      entropy += ENTROPY[bases[i - 1]][bases[i]];
    }
    entropy += 0.368 * steps * Math.log((sodium + 120 * Math.sqrt(magnesium)) / 1000);
    double molar = oligo * 1e-9;
    entropy +=
        pairsWithItself(bases) ? SYMMETRY_ENTROPY + R * Math.log(molar) : R * Math.log(molar / 4);
    return 1000 * enthalpy / entropy - ZERO_CELSIUS;
  }

  private static boolean pairsWithItself(byte[] bases) {
    for (int left = 0, right = bases.length - 1; left <= right; left++, right--) {
      if (bases[left] + bases[right] != 3) {
        return false;
      }
    }
    return true;
  }
}
