package io.nearmiss.gateway.call;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.finding.Alleles;
import io.nearmiss.core.panel.GeneNames;
import io.nearmiss.core.panel.Genes;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Catalogue;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A gene, allele or drug that a user has named, and what a call says about it. Thread-safe. */
public final class Sought {
  private static final Pattern LISTED = Pattern.compile("\\s*[,;]\\s*");

  /** What one call says, surest first. */
  public enum Answer {
    /** The call has a change that the annotations link to the drug. */
    BY_CHANGE,
    /** Most of what the call could be has the name. */
    YES,
    /** The reads do not rule it out. */
    MAYBE,
    /** It is another allele of the gene, or holds it, or lies within it. */
    RELATIVE,
    NO
  }

  private final String name;
  private final Panel panel;
  private final Genes genes;
  private final Catalogue catalogue;
  private final GeneNames names;
  private final BitSet targets;
  private final BitSet byChange = new BitSet();

  public Sought(String name, SharedPanel shared, Catalogue catalogue) {
    this.name = name;
    this.catalogue = catalogue;
    panel = shared.panel();
    genes = shared.genes();
    names = new GeneNames(panel.catalog(), genes, target -> drugsOf(catalogue.ofTarget(target)));
    targets = names.find(name);
    IntStream.range(0, panel.catalog().size())
        .filter(target -> !targets.get(target))
        .filter(
            target ->
                catalogue.rules(target).stream()
                    .anyMatch(
                        rule -> rule.mutation() != null && isAbout(rule.entry().annotation())))
        .forEach(byChange::set);
  }

  public GeneNames names() {
    return names;
  }

  /** The targets that have the name, or in which a change would. */
  public BitSet targets() {
    var all = (BitSet) targets.clone();
    all.or(byChange);
    return all;
  }

  /** The targets that must be there, and lack such a change, before the drug is ruled out. */
  IntStream targetsOfChanges() {
    return byChange.stream();
  }

  public Answer in(Call call) {
    if (byChange.get(call.target())) {
      return catalogue.met(call.target(), call.changes(), call.mixed()).stream()
              .anyMatch(met -> isAbout(met.rule().entry().annotation()))
          ? Answer.BY_CHANGE
          : Answer.RELATIVE;
    }
    List<Integer> possible = Alleles.possible(panel, call);
    long named = possible.stream().filter(targets::get).count();
    if (named > 0) {
      return 2 * named > possible.size() ? Answer.YES : Answer.MAYBE;
    }
    return genes.of(call.target()).relatives().stream().anyMatch(targets::get)
        ? Answer.RELATIVE
        : Answer.NO;
  }

  private boolean isAbout(Annotation annotation) {
    return drugsOf(annotation).stream().anyMatch(drug -> GeneNames.means(name, drug));
  }

  /** A table without a column for drugs has them in its notes. */
  private static List<String> drugsOf(Annotation annotation) {
    return Stream.of(annotation.drugClass(), annotation.drugs(), annotation.note())
        .flatMap(LISTED::splitAsStream)
        .toList();
  }
}
