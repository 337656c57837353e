package io.nearmiss.core.finding;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.call.allele.Effects;
import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.Primer;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.panel.annotation.Scheme;
import io.nearmiss.core.panel.database.PrimerBed;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Makes the findings of any sample on one panel. Thread-safe. */
public final class Findings {
  /**
   * At this depth a gene with as many copies as the chromosome has no read once in 20,000 times,
   * which leaves room for uneven coverage.
   */
  public static final int ENOUGH_DEPTH = 10;

  private record Known(List<Call> calls, boolean assembly, SampleFindings findings) {}

  private final Catalogue catalogue;
  private final Drugs drugs;
  private final List<Primer> primers;

  /** A live run asks again and again, mostly about samples that have not changed. */
  private final Map<String, Known> latest = new ConcurrentHashMap<>();

  public Findings(Catalogue catalogue) {
    this.catalogue = catalogue;
    drugs = new Drugs(catalogue);
    primers = PrimerBed.place(catalogue.annotations().primers(), catalogue.panel().catalog());
  }

  public Catalogue catalogue() {
    return catalogue;
  }

  public List<Primer> primers() {
    return primers;
  }

  /** The calls to report: without a scheme's paralogues, and with their effects on placed genes. */
  public List<Call> listed(List<Call> calls) {
    List<Call> listed = new ArrayList<>();
    for (Call call : Typing.withoutParalogues(catalogue, calls)) {
      List<Feature> genes = catalogue.features(call.target());
      listed.add(genes.isEmpty() ? call : Effects.annotate(catalogue.panel(), genes, call));
    }
    return listed;
  }

  /** {@code calls} are {@link #listed} ones. A sample without reads has no negative result. */
  public SampleFindings of(String sample, List<Call> calls, boolean assembly, boolean hasReads) {
    if (!hasReads) {
      return make(List.of(), false, false);
    }
    Known known = latest.get(sample);
    if (known == null || known.assembly != assembly || !known.calls.equals(calls)) {
      known = new Known(calls, assembly, make(calls, assembly, true));
      latest.put(sample, known);
    }
    return known.findings;
  }

  /** As a drug is judged for {@link #of}, but on any markers, such as those of a whole class. */
  public DrugVerdict verdict(
      String name, List<Catalogue.Rule> markers, List<Call> calls, boolean assembly) {
    return drugs.verdict(name, markers, judge(calls, assembly, true));
  }

  private Judge judge(List<Call> calls, boolean assembly, boolean hasReads) {
    Map<String, List<Call>> byLocus = Typing.byLocus(catalogue, calls);
    var rows = new Rows(catalogue, calls);
    Set<String> organisms = drugs.organisms(rows);
    List<Double> medians = new ArrayList<>();
    for (Scheme scheme : catalogue.annotations().schemes()) {
      medians.add(
          median(scheme.loci().stream().map(locus -> byLocus.getOrDefault(locus, List.of()))));
    }
    drugs
        .chromosomal(organisms)
        .forEach(targets -> medians.add(median(targets.stream().map(rows::ofGene))));
    Double depth = medians.stream().max(Comparator.naturalOrder()).orElse(null);
    return new Judge(catalogue, rows, organisms, depth, assembly, hasReads);
  }

  private SampleFindings make(List<Call> calls, boolean assembly, boolean hasReads) {
    Judge judge = judge(calls, assembly, hasReads);
    boolean deep = judge.deep();
    Map<String, List<Call>> byLocus = Typing.byLocus(catalogue, calls);
    List<SequenceType> types =
        catalogue.annotations().schemes().stream()
            .map(scheme -> Typing.type(catalogue, scheme, byLocus, calls, deep))
            .toList();
    List<DrugVerdict> verdicts = drugs.verdicts(judge);
    // Without chromosomal genes, nothing says how far the reads have come.
    boolean enough =
        deep
            && judge.depth() != null
            && types.stream().allMatch(SequenceType::isSettled)
            && verdicts.stream().noneMatch(DrugVerdict::isOpen);
    return new SampleFindings(
        judge.depth(), deep, enough, types, verdicts, drugs.unlistedChanges(judge, verdicts));
  }

  private static double median(Stream<List<Call>> genes) {
    double[] depths =
        genes.mapToDouble(rows -> rows.stream().mapToDouble(Call::depth).sum()).sorted().toArray();
    return depths.length == 0 ? 0 : depths[(depths.length - 1) / 2];
  }
}
