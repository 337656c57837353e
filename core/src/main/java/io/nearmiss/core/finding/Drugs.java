package io.nearmiss.core.finding;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.finding.DrugVerdict.Marker;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.panel.annotation.Catalogue.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The drugs that a panel knows, each with the genes and changes that are its markers. */
final class Drugs {
  /** A row counts toward an organism from this identity, in per cent. */
  private static final double SAME_SPECIES = 95;

  private static final class Drug {
    final String name;
    final Map<String, Integer> classes = new LinkedHashMap<>();
    final Map<Integer, List<Rule>> genes = new HashMap<>();
    final List<Rule> changes = new ArrayList<>();

    Drug(String name) {
      boolean capitals =
          name.equals(name.toUpperCase(Locale.ROOT)) && name.matches("[A-Z ]{5,}|.*[A-Z]{6}.*");
      this.name = capitals ? name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT) : name;
    }

    void add(Rule rule) {
      if (rule.mutation() == null) {
        genes.computeIfAbsent(rule.target(), _ -> new ArrayList<>()).add(rule);
      } else {
        changes.add(rule);
      }
    }

    /** A row for several drugs may list all of their classes, so rows with one class decide. */
    String drugClass() {
      return classes.entrySet().stream()
          .max(
              Comparator.<Map.Entry<String, Integer>, Boolean>comparing(
                      each -> !each.getKey().contains(","))
                  .thenComparing(Map.Entry::getValue))
          .map(Map.Entry::getKey)
          .orElse("");
    }
  }

  private final Catalogue catalogue;
  private final List<Drug> drugs;
  private final Set<Integer> acquired = new HashSet<>();

  private final Map<String, Set<Integer>> byOrganism = new HashMap<>();
  private final Map<String, Set<Integer>> byTable = new HashMap<>();

  Drugs(Catalogue catalogue) {
    this.catalogue = catalogue;
    Map<String, Drug> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    List<Rule> rules = catalogue.rules().filter(rule -> !rule.entry().drugs().isEmpty()).toList();
    for (Rule rule : rules) {
      Annotation annotation = rule.entry().annotation();
      for (String name : rule.entry().drugs()) {
        Drug drug = byName.computeIfAbsent(name, Drug::new);
        String drugClass = annotation.drugs().isEmpty() ? name : annotation.drugClass();
        if (!drugClass.isEmpty()) {
          drug.classes.merge(drugClass, 1, Integer::sum);
        }
        drug.add(rule);
      }
      if (rule.mutation() == null) {
        acquired.add(rule.target());
      }
    }
    for (Rule rule : rules) {
      String organism = rule.entry().terms().organism();
      if (!acquired.contains(rule.target())) {
        (organism.isEmpty() ? byTable : byOrganism)
            .computeIfAbsent(
                organism.isEmpty() ? rule.entry().table() : organism, _ -> new HashSet<>())
            .add(rule.target());
      }
    }
    drugs =
        byName.values().stream()
            .sorted(
                Comparator.<Drug, Boolean>comparing(drug -> drug.drugClass().isEmpty())
                    .thenComparing(Drug::drugClass, String.CASE_INSENSITIVE_ORDER))
            .toList();
  }

  /** The organisms of which the sample has the most genes. */
  Set<String> organisms(Rows rows) {
    Set<Integer> seen =
        rows.all()
            .filter(call -> call.identity() >= SAME_SPECIES)
            .flatMap(call -> Stream.concat(Stream.of(call.target()), call.alternatives().stream()))
            .collect(Collectors.toSet());
    Map<String, Long> counts = new HashMap<>();
    byOrganism.forEach(
        (organism, targets) ->
            counts.put(organism, targets.stream().filter(seen::contains).count()));
    long most = counts.values().stream().reduce(1L, Math::max);
    counts.values().removeIf(count -> count < most);
    return counts.keySet();
  }

  /** The chromosomal genes of each table. A table for other organisms gives an empty set. */
  Stream<Set<Integer>> chromosomal(Set<String> organisms) {
    return Stream.concat(
        byTable.values().stream(),
        byOrganism.entrySet().stream()
            .map(each -> organisms.contains(each.getKey()) ? each.getValue() : Set.of()));
  }

  List<DrugVerdict> verdicts(Judge judge) {
    Map<Call, List<Integer>> possible = possible(judge, acquired);
    return drugs.stream().map(drug -> verdict(drug, judge, possible)).toList();
  }

  /** Changes that could matter to the drugs that have no marker by these {@link #verdicts}. */
  List<String> unlistedChanges(Judge judge, List<DrugVerdict> verdicts) {
    var unlisted = new UnlistedChanges(judge);
    for (int i = 0; i < drugs.size(); i++) {
      Drug drug = drugs.get(i);
      if (!verdicts.get(i).isFound()) {
        drug.changes.stream()
            .filter(judge::concerns)
            .forEach(rule -> unlisted.addNear(rule, drug.name, acquired.contains(rule.target())));
      }
    }
    return unlisted.texts();
  }

  /** The verdict on a drug whose markers are these rules. */
  DrugVerdict verdict(String name, List<Rule> rules, Judge judge) {
    var drug = new Drug(name);
    rules.forEach(drug::add);
    return verdict(drug, judge, possible(judge, drug.genes.keySet()));
  }

  /** Each row that may be one of these genes, with the alleles that it could be. */
  private Map<Call, List<Integer>> possible(Judge judge, Set<Integer> genes) {
    Panel panel = catalogue.panel();
    Set<Integer> families = genes.stream().map(panel::family).collect(Collectors.toSet());
    Map<Call, List<Integer>> possible = new LinkedHashMap<>();
    judge
        .rows()
        .all()
        .filter(call -> families.contains(panel.family(call.target())))
        .sorted(Comparator.comparing(call -> judge.rows().symbol(call.target())))
        .forEach(call -> possible.put(call, alleles(call)));
    return possible;
  }

  /**
   * A scheme's locus may take the row of a gene, and then it could be any of that gene's alleles.
   */
  private List<Integer> alleles(Call call) {
    Panel panel = catalogue.panel();
    return catalogue.locus(call.target()) == null
        ? Alleles.possible(panel, call)
        : panel.genes().of(call.target()).alleles().stream().filter(acquired::contains).toList();
  }

  private boolean isKnown(Call call) {
    return Alleles.isSettled(call) && catalogue.locus(call.target()) == null;
  }

  private DrugVerdict verdict(Drug drug, Judge judge, Map<Call, List<Integer>> possible) {
    if (!judge.hasReads()) {
      return new DrugVerdict(
          drug.name, drug.drugClass(), List.of(), List.of("no reads"), List.of());
    }
    List<Judge.Outcome> outcomes = new ArrayList<>();
    List<Integer> undecided = new ArrayList<>();
    Set<String> lacking = new LinkedHashSet<>();
    possible.forEach(
        (call, alleles) -> {
          List<Rule> rules = rulesMet(drug, call, alleles);
          if (judge.carries(call) && !rules.isEmpty()) {
            rules.forEach(
                rule -> outcomes.add(judge.withPartners(rule, List.of(judge.ofGene(call)))));
          } else if (!isKnown(call)
              && alleles.stream().anyMatch(drug.genes::containsKey)
              && judge.mayCarry(call)) {
            undecided.add(call.target());
            String gene = catalogue.panel().genes().of(call.target()).name();
            lacking.add((call.isPartial() ? "the rest of " : "the allele of ") + gene);
          }
        });
    for (Rule rule : drug.changes) {
      if (judge.concerns(rule)) {
        // A table for many species lists genes that only some strains have.
        Judge.Outcome own =
            judge.ofChange(
                rule,
                acquired.contains(rule.target()) || !rule.entry().terms().organism().isEmpty());
        outcomes.add(own.markers().isEmpty() ? own : judge.withPartners(rule, own.markers()));
      }
    }
    lacking.addAll(
        Gaps.describe(
            outcomes.stream().flatMap(each -> each.open().stream()).toList(), drug.changes, judge));
    List<Marker> markers =
        outcomes.stream().flatMap(each -> each.markers().stream()).distinct().toList();
    if (markers.isEmpty()
        && !judge.deep()
        && (!drug.genes.isEmpty() || drug.changes.stream().noneMatch(judge::concerns))) {
      lacking.add("a depth of " + Findings.ENOUGH_DEPTH + " on the chromosome");
    }
    return new DrugVerdict(drug.name, drug.drugClass(), markers, List.copyOf(lacking), undecided);
  }

  /**
   * The drug's rules on a row's allele. Entries with the very same bases count as one allele. Where
   * the reads allow others, the drug must be one of all that are markers of anything.
   */
  private List<Rule> rulesMet(Drug drug, Call call, List<Integer> alleles) {
    Panel panel = catalogue.panel();
    List<Integer> marking = alleles.stream().filter(drug.genes::containsKey).toList();
    Predicate<Integer> marks =
        allele ->
            marking.contains(allele)
                || marking.stream()
                    .anyMatch(other -> Arrays.equals(panel.codes(allele), panel.codes(other)));
    boolean settled = isKnown(call);
    boolean met =
        !marking.isEmpty()
            && (settled
                ? marks.test(call.target())
                : alleles.stream().filter(this::namesDrugs).allMatch(marks));
    return met ? drug.genes.getOrDefault(marking.getFirst(), List.of()) : List.of();
  }

  /** Tables list many an allele as of an unknown drug, which says nothing against the others. */
  private boolean namesDrugs(int target) {
    return catalogue.rules(target).stream()
        .filter(rule -> rule.mutation() == null)
        .flatMap(rule -> rule.entry().drugs().stream())
        .anyMatch(drug -> !drug.startsWith("Unknown "));
  }
}
