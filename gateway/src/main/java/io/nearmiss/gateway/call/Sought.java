package io.nearmiss.gateway.call;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.finding.Alleles;
import io.nearmiss.core.finding.DrugVerdict;
import io.nearmiss.core.finding.Findings;
import io.nearmiss.core.panel.GeneNames;
import io.nearmiss.core.panel.Genes;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.panel.annotation.Catalogue.Rule;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A gene, allele or drug that a user has named, and what a sample's calls say about it. A drug is
 * judged as in the {@link Findings}. Thread-safe.
 */
public final class Sought {
  private static final Pattern LISTED = Pattern.compile("\\s*[,;]\\s*");

  /** What one call says, surest first. */
  public enum Answer {
    /** The call has a change that the annotations link to the drug. */
    BY_CHANGE,
    /** Most of what the call could be has the name, or the call is a marker of the drug. */
    YES,
    /** The reads do not rule it out. */
    MAYBE,
    /** It is another allele of the gene, or holds it, or lies within it. */
    RELATIVE,
    NO
  }

  /** One sample's answers. Unless it is {@code covered}, it rules nothing out. */
  record Answers(Function<Call, Answer> byCall, boolean covered) {}

  private final String name;
  private final Findings findings;
  private final GeneNames names;
  private final BitSet targets;

  /** Empty unless the name is a drug's or a class's. */
  private final List<Rule> markers;

  Sought(String name, Genes genes, Findings findings) {
    this.name = name;
    this.findings = findings;
    Catalogue catalogue = findings.catalogue();
    names = new GeneNames(catalogue.panel().catalog(), genes);
    targets = names.find(name);
    List<Rule> about =
        targets.isEmpty() ? catalogue.rules().filter(this::isAbout).toList() : List.of();
    markers = about.stream().filter(rule -> rule.entry().terms().marker()).toList();
    // A class without markers, such as that of replicons, stands for its genes.
    (markers.isEmpty() ? about.stream().filter(rule -> rule.mutation() == null) : markers.stream())
        .forEach(rule -> targets.set(rule.target()));
  }

  GeneNames names() {
    return names;
  }

  /** The targets that have the name, or in which a change would. */
  BitSet targets() {
    return targets;
  }

  Answers in(String sample, List<Call> calls, boolean assembly) {
    if (markers.isEmpty()) {
      return new Answers(this::asGene, findings.of(sample, calls, assembly, true).deep());
    }
    DrugVerdict verdict = findings.verdict(name, markers, calls, assembly);
    return new Answers(call -> asMarker(call, verdict), !verdict.isOpen());
  }

  private Answer asGene(Call call) {
    List<Integer> possible = Alleles.possible(findings.catalogue().panel(), call);
    long named = possible.stream().filter(targets::get).count();
    return named == 0 ? asRelative(call) : 2 * named > possible.size() ? Answer.YES : Answer.MAYBE;
  }

  private Answer asMarker(Call call, DrugVerdict verdict) {
    return verdict.markers().stream()
        .filter(marker -> marker.target() == call.target())
        .map(marker -> marker.isChange() ? Answer.BY_CHANGE : Answer.YES)
        .min(Answer::compareTo)
        .orElseGet(
            () -> verdict.undecided().contains(call.target()) ? Answer.MAYBE : asRelative(call));
  }

  private Answer asRelative(Call call) {
    return names.genes().of(call.target()).relatives().stream().anyMatch(targets::get)
        ? Answer.RELATIVE
        : Answer.NO;
  }

  /** A table without a column for drugs has them in its notes. */
  private boolean isAbout(Rule rule) {
    Annotation annotation = rule.entry().annotation();
    return Stream.of(annotation.drugClass(), annotation.drugs(), annotation.note())
        .flatMap(LISTED::splitAsStream)
        .anyMatch(drug -> GeneNames.means(name, drug));
  }
}
