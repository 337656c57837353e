package io.nearmiss.core.call.model;

import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.call.evidence.FamilyEvidence;
import io.nearmiss.core.call.evidence.Molecule;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.Primer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One family's molecules in one sample, and all else that its calls use. One thread at a time. */
public final class Family {
  public final Panel panel;
  public final Parameters parameters;
  public final FamilyEvidence evidence;
  public final List<Molecule> molecules;
  public final Extender extender;
  private final List<Primer> primers;
  private final Map<Integer, Haplotype> targets = new HashMap<>();

  /** The molecules that are left out of every later {@link Fit}. */
  public final BitSet aside = new BitSet();

  private ErrorModel errors = ErrorModel.ASSEMBLY;

  public Family(
      Panel panel,
      Parameters parameters,
      List<Primer> primers,
      FamilyEvidence evidence,
      Extender extender) {
    this.panel = panel;
    this.parameters = parameters;
    this.primers = primers;
    this.evidence = evidence;
    this.extender = extender;
    molecules = Molecule.of(evidence);
  }

  public boolean isAssembly() {
    return evidence.assembly();
  }

  ErrorModel errors() {
    return errors;
  }

  /** How many times the odds of one record count. */
  public double worth() {
    return isAssembly() ? Parameters.CONTIG_WORTH : 1;
  }

  public double logLikelihood(Placement placement, byte[] haplotype) {
    return worth() * errors.logLikelihood(placement, haplotype);
  }

  /** Sets the error model by some alignments, which stand for all. */
  public void measureErrors(List<Placement> placements) {
    if (!isAssembly()) {
      errors = ErrorModel.measuredOn(placements);
    }
  }

  /** The weight of molecules that can settle a base, less the play of soft assignments. */
  public double leastMolecules() {
    return (isAssembly() ? 1 : Parameters.LEAST_MOLECULES) - 0.5;
  }

  /** The weight of molecules that can put a base in doubt. */
  public double leastToDoubt() {
    return Math.min(Parameters.TWO_MOLECULES, leastMolecules());
  }

  /** The log odds that a molecule comes from a paralogue of a haplotype, rather than from it. */
  public double oddsOfARelative(Haplotype haplotype, Molecule molecule) {
    double odds = 0;
    for (Placement placement : haplotype.place(molecule)) {
      odds += errors.oddsOfARelative(placement, haplotype.codes);
    }
    return odds;
  }

  /** A target as a haplotype, which keeps its alignments. */
  public Haplotype target(int target) {
    return targets.computeIfAbsent(
        target,
        _ ->
            new Haplotype(
                this,
                target,
                panel.codes(target),
                true,
                primers.stream().filter(primer -> primer.target() == target).toList()));
  }

  /** The alignments that the search gave a molecule's reads. */
  public List<Placement> hitsOf(Molecule molecule) {
    return molecule.reads().stream()
        .map(read -> target(read.segment.target()).place(read).orElseThrow())
        .toList();
  }
}
