package io.nearmiss.core.finding;

import java.util.List;

/**
 * Whether a sample has a marker of resistance to one drug. It is never a phenotype.
 *
 * @param notCovered what the reads lack for all of the drug's markers to be judged
 * @param undecided the targets of the rows that further reads could make markers
 */
public record DrugVerdict(
    String drug,
    String drugClass,
    List<Marker> markers,
    List<String> notCovered,
    List<Integer> undecided) {
  /**
   * A gene or a change, such as blaKPC-2 or rpoB S450L 26%.
   *
   * @param target that of its row
   * @param remarks what the table adds about a change, such as that it is in doubt
   */
  public record Marker(String text, int target, String remarks, boolean isChange) {}

  public boolean isFound() {
    return !markers.isEmpty();
  }

  public boolean isOpen() {
    return markers.isEmpty() && !notCovered.isEmpty();
  }

  public String verdict() {
    return isFound() ? "found" : isOpen() ? "not covered" : "not found";
  }
}
