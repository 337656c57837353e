package io.nearmiss.core.engine.probes;

/**
 * A window of a target that the background lacks.
 *
 * @param start 0-based
 * @param bases the target's forward strand, in upper case
 * @param gcPercent the share of G and C, from 0 to 100
 * @param meltingCelsius the melting temperature of its duplex
 */
public record Probe(
    String target, int start, String bases, double gcPercent, double meltingCelsius) {
  public int end() {
    return start + bases.length();
  }
}
