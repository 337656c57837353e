package io.nearmiss.core.call.propose;

import io.nearmiss.core.call.evidence.Molecule;
import io.nearmiss.core.call.model.Family;
import io.nearmiss.core.call.model.Haplotype;
import io.nearmiss.core.call.model.Parameters;
import io.nearmiss.core.call.model.Pile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A genome has paralogues that the panel lacks, whose molecules land on the nearest gene. They have
 * far more differences than errors explain. A whole paralogue is offered as a haplotype, and mere
 * pieces are set aside. A close relative stays, to be an allele or a mixture.
 */
final class Relatives {
  private Relatives() {}

  static List<Haplotype> split(Pile pile) {
    Haplotype haplotype = pile.haplotype;
    Family family = haplotype.family;
    double[] misfits = new double[pile.weights.length];
    double[] others = pile.weights.clone();
    List<Molecule> found = new ArrayList<>();
    for (Molecule molecule : family.molecules) {
      int m = molecule.index();
      if (others[m] > 0 && family.oddsOfARelative(haplotype, molecule) >= Parameters.ALLELE_COST) {
        found.add(molecule);
        misfits[m] = others[m];
        others[m] = 0;
      }
    }
    if (found.isEmpty()) {
      return List.of(haplotype);
    }
    var relative = new Pile(haplotype, misfits);
    long deep =
        IntStream.range(0, haplotype.codes.length)
            .filter(at -> relative.depth(at) >= family.leastMolecules())
            .count();
    var rest = new Pile(haplotype, others);
    Haplotype paralogue = relative.polished().haplotype;
    if (deep < family.parameters.minCoverage() * haplotype.codes.length) {
      // Molecules at the rim of a piece have few differences, but they are the piece's.
      if (deep > 0 && haplotype.differences(paralogue) >= Parameters.PARALOGUE_DIFFERENCES) {
        family.molecules.stream()
            .filter(each -> others[each.index()] > 0 && prefers(each, paralogue, haplotype))
            .forEach(found::add);
      }
      found.stream()
          .filter(molecule -> liesBeside(rest, molecule))
          .map(Molecule::index)
          .forEach(family.aside::set);
      return List.of(haplotype);
    }
    Haplotype own = rest.polished().haplotype;
    return found.stream().anyMatch(molecule -> liesBeside(rest, molecule))
            && own.differences(paralogue) > Parameters.PARALOGUE / 2 * deep
        ? List.of(own, paralogue)
        : List.of(haplotype);
  }

  /** One base in common is not enough, unless the molecule also leaves the gene. */
  private static boolean prefers(Molecule molecule, Haplotype paralogue, Haplotype gene) {
    boolean leaves = gene.place(molecule).stream().anyMatch(read -> read.clips() > 0);
    return paralogue.logLikelihood(molecule) - gene.logLikelihood(molecule)
        > (leaves ? Parameters.TOLD_APART : Parameters.DOUBT);
  }

  /** Where no molecule fits, it is the haplotype that is wrong. */
  private static boolean liesBeside(Pile fitting, Molecule molecule) {
    return fitting.haplotype.place(molecule).stream()
        .anyMatch(read -> fitting.covers((read.start() + read.end()) / 2));
  }
}
