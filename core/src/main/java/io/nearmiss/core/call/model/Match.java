package io.nearmiss.core.call.model;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.call.evidence.Molecule;
import io.nearmiss.core.call.evidence.Read;
import io.nearmiss.core.sequence.Alphabet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * A target aligned to a haplotype.
 *
 * @param codes the target along the haplotype
 * @param turned whether that is its reverse complement
 * @param edits what would turn the haplotype into it. An N in the target accepts any base
 */
public record Match(
    int target, byte[] codes, boolean turned, Alignment alignment, List<Edit> edits) {
  private static final int NEAREST = 24;
  private static final int MOST_HIT = 8;

  /** With mixed bases, more alleles fit equally. */
  private static final int MORE_IF_MIXED = 3;

  private static final int CONTEXT = 14;

  static Optional<Match> of(Haplotype haplotype, int target) {
    byte[] forward = haplotype.family.panel.codes(target);
    byte[] reverse = turned(forward);
    boolean turned = haplotype.placer.shared(reverse) > haplotype.placer.shared(forward);
    byte[] codes = turned ? reverse : forward;
    return Optional.ofNullable(haplotype.placer.whole(codes))
        .map(
            alignment -> {
              List<Edit> edits = Placement.differences(alignment, codes);
              edits.removeIf(edit -> edit.added().equals("N") && edit.isSubstitution());
              return new Match(target, codes, turned, alignment, edits);
            });
  }

  /**
   * The targets most like a haplotype, with or without some mixed edits, and those its reads hit.
   */
  public static List<Match> candidates(Pile pile, List<Edit> mixed) {
    Haplotype haplotype = pile.haplotype;
    Family family = haplotype.family;
    Map<Integer, Double> hits = new TreeMap<>();
    for (Molecule molecule : family.molecules) {
      for (Read read : pile.weights[molecule.index()] > 0 ? molecule.reads() : List.<Read>of()) {
        hits.merge(
            read.segment.target(), pile.weights[molecule.index()] * read.codes.length, Double::sum);
      }
    }
    int times = mixed.isEmpty() ? 1 : MORE_IF_MIXED;
    Set<Integer> targets = new LinkedHashSet<>(List.of(haplotype.origin));
    hits.entrySet().stream()
        .sorted(Map.Entry.<Integer, Double>comparingByValue().reversed())
        .limit((long) times * MOST_HIT)
        .forEach(hit -> targets.add(hit.getKey()));
    List<byte[]> sequences = new ArrayList<>(List.of(haplotype.codes));
    for (Edit edit : mixed) {
      int from = Math.max(0, edit.at() - CONTEXT);
      int to = Math.min(haplotype.codes.length, edit.end() + CONTEXT);
      sequences.add(edit.applyWithin(haplotype.codes, from, to));
    }
    sequences.add(Edit.apply(haplotype.codes, Edit.withoutOverlaps(mixed)));
    targets.addAll(nearest(family, times * NEAREST, sequences));
    byte[] covered = pile.coveredBases();
    if (!Arrays.equals(covered, haplotype.codes)) {
      targets.addAll(nearest(family, NEAREST, List.of(covered)));
    }
    return targets.stream().flatMap(target -> haplotype.match(target).stream()).toList();
  }

  /** The targets that some sequences hold best, on either strand. */
  public static List<Integer> nearest(Family family, int most, List<byte[]> sequences) {
    List<byte[]> both = new ArrayList<>(sequences);
    sequences.forEach(codes -> both.add(turned(codes)));
    return family.panel.nearest(family.evidence.family(), most, both);
  }

  public static byte[] turned(byte[] codes) {
    byte[] turned = codes.clone();
    Alphabet.reverseComplement(turned, turned.length);
    return turned;
  }

  /** Where it starts on the haplotype. */
  public int start() {
    return alignment.targetStart();
  }

  public int end() {
    return alignment.targetEnd();
  }

  /** Its bases before the alignment. */
  public int before() {
    return alignment.queryStart();
  }

  public int after() {
    return codes.length - alignment.queryEnd();
  }
}
