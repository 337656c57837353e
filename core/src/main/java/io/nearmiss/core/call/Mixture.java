package io.nearmiss.core.call;


import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Tests whether a further haplotype is in a sample, given those that are. Single reads do not
 * decide, since a noisy read fits some sibling by chance: the test asks how much likelier all the
 * reads are if some share of them comes from it.
 */
final class Mixture {
  /** Fits closer than this are a tie. */
  static final double TIE = 1.5;

  /** A read that fits so much better elsewhere is of another gene, and says nothing of this one. */
  private static final double FAR = 25;

  /**
   * The odds needed. The panel offers hundreds of siblings, and the reads thousands of new ones.
   */
  static final double KNOWN = 10;

  private static final double NOVEL = 21;

  /** Over the mean lead, this is the least share: 15% for one base, which errors can reach. */
  private static final double SHARE_BY_LEAD = 0.6;

  private record Vote(double lead, double weight, boolean reverse) {}

  private final List<Vote> votes = new ArrayList<>();
  private final int copies;

  Mixture(int copies) {
    this.copies = copies;
  }

  /** {@code lead} is how much better the read fits this haplotype than any other. */
  void add(double lead, double weight, boolean reverse) {
    if (Math.abs(lead) > TIE && lead > -FAR) {
      votes.add(new Vote(Math.min(lead, FAR), weight, reverse));
    }
  }

  /** By how much the odds pass those needed. Below zero, the haplotype is not there. */
  double margin(boolean novel) {
    double needed = novel ? NOVEL : KNOWN;
    List<Vote> pros = votes.stream().filter(vote -> vote.lead > 0).toList();
    if (pros.isEmpty()) {
      return -needed;
    }
    double share = share(votes);
    double meanLead = pros.stream().mapToDouble(Vote::lead).average().orElseThrow();
    double leastShare = SHARE_BY_LEAD / meanLead * (novel ? 4.0 / 3 : 1);
    boolean alone = pros.size() == 1 && votes.size() > 3;
    if (copies == 1
        && (alone || share < leastShare || (meanLead < 8 && isOnOneStrand(leastShare / 2)))) {
      return -1;
    }
    double heaviest = votes.stream().mapToDouble(Vote::weight).max().orElseThrow();
    double odds = 0;
    for (Vote vote : votes) {
      odds += copies * vote.weight / heaviest * Math.log(1 - share + share * Math.exp(vote.lead));
    }
    return odds - needed;
  }

  /** A sequencer's systematic errors mostly show on one strand. */
  private boolean isOnOneStrand(double leastShare) {
    return votes.stream().collect(Collectors.partitioningBy(Vote::reverse)).values().stream()
        .anyMatch(strand -> strand.size() >= 8 && share(strand) < leastShare);
  }

  private static double share(List<Vote> some) {
    return some.stream().filter(vote -> vote.lead > 0).mapToDouble(Vote::weight).sum()
        / some.stream().mapToDouble(Vote::weight).sum();
  }
}
