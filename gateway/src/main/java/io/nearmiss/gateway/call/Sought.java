package io.nearmiss.gateway.call;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.call.allele.Call.Status;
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
    int[] possible = possibleTargets(call);
    long named = IntStream.of(possible).filter(targets::get).count();
    if (named > 0) {
      return 2 * named > possible.length ? Answer.YES : Answer.MAYBE;
    }
    return genes.of(call.target()).relatives().stream().anyMatch(targets::get)
        ? Answer.RELATIVE
        : Answer.NO;
  }

  private int[] possibleTargets(Call call) {
    Stream<Integer> open =
        call.status() == Status.EXACT
            ? Stream.empty()
            : genes.of(call.target()).alleles().stream().filter(each -> !rulesOut(call, each));
    return Stream.of(Stream.of(call.target()), call.alternatives().stream(), open)
        .flatMapToInt(each -> each.mapToInt(target -> target))
        .distinct()
        .toArray();
  }

  /** Whether the reads settle a base of the called target that the allele lacks. */
  private boolean rulesOut(Call call, int allele) {
    byte[] called = panel.codes(call.target());
    byte[] other = panel.codes(allele);
    boolean allSettled = settles(call, 0, called.length);
    if (called.length != other.length) {
      return allSettled;
    }
    int[] differing = IntStream.range(0, other.length).filter(i -> called[i] != other[i]).toArray();
    // So many differences mean another strand or a shift, and then positions do not correspond.
    return 4 * differing.length < other.length
        ? IntStream.of(differing).anyMatch(at -> settles(call, at, at + 1) && !changes(call, at))
        : allSettled;
  }

  /** Calls that an earlier release stored do not say which of their bases are in doubt. */
  static boolean settles(Call call, int start, int end) {
    return call.unsettled().isEmpty()
        ? call.status() != Status.UNRESOLVED && call.status() != Status.PARTIAL
        : call.settles(start, end);
  }

  private static boolean changes(Call call, int at) {
    return Stream.concat(call.changes().stream(), call.mixed().stream())
        .anyMatch(change -> change.start() <= at && at < change.end());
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
