package io.nearmiss.core.finding;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.panel.annotation.Scheme;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sequence types from the calls on a scheme's loci. */
public final class Typing {
  /** A locus's own alleles are at least this like the scheme's, in per cent. */
  private static final double LEAST_IDENTITY = 90;

  /**
   * A row that is this many points less like the scheme than another of its locus is a paralogue.
   */
  static final double PARALOGUE = 3;

  /** The shares of a large scheme's loci that may be missing from a new type, or look mixed. */
  private static final double MOST_MISSING = 0.05;

  private static final double MOST_MIXED = 0.01;

  private Typing() {}

  /** One row's allele, marked as {@link SequenceType} says. */
  public static String mark(String allele, Call call) {
    return switch (call.status()) {
      case EXACT -> allele;
      case VARIANT, MIXED -> isSettled(call) ? "~" + allele : allele + "?";
      case UNRESOLVED, PARTIAL -> allele + "?";
    };
  }

  static Map<String, List<Call>> byLocus(Catalogue catalogue, List<Call> calls) {
    Map<String, List<Call>> byLocus = new HashMap<>();
    for (Call call : calls) {
      String locus = catalogue.locus(call.target());
      if (locus != null) {
        byLocus.computeIfAbsent(locus, _ -> new ArrayList<>()).add(call);
      }
    }
    return byLocus;
  }

  /** Loci are also left out of {@code linked}, since all of a chromosome's would be there. */
  static List<Call> withoutParalogues(Catalogue catalogue, List<Call> calls) {
    Map<String, List<Call>> byLocus = byLocus(catalogue, calls);
    if (byLocus.isEmpty()) {
      return calls;
    }
    List<Call> kept = new ArrayList<>();
    for (Call call : calls) {
      String locus = catalogue.locus(call.target());
      List<Call> rivals = locus == null ? List.of(call) : byLocus.getOrDefault(locus, List.of());
      List<Call> own =
          locus == null ? rivals : rivals.stream().filter(each -> isOwn(each, rivals)).toList();
      if (own.stream().noneMatch(each -> each.equals(call))) {
        continue;
      }
      double share = Objects.requireNonNullElse(call.share(), 100.0);
      if (own.size() < rivals.size()) {
        share = 100 * call.depth() / own.stream().mapToDouble(Call::depth).sum();
      }
      kept.add(
          call.among(
              share,
              locus != null
                  ? List.of()
                  : call.linked().stream().filter(each -> catalogue.locus(each) == null).toList()));
    }
    return kept;
  }

  private static boolean isOwn(Call call, List<Call> rivals) {
    return call.identity() >= LEAST_IDENTITY
        && rivals.stream()
            .filter(other -> !other.isPartial() && other.identity() >= LEAST_IDENTITY)
            .noneMatch(
                other -> call.isPartial() || other.identity() >= call.identity() + PARALOGUE);
  }

  static SequenceType type(
      Catalogue catalogue,
      Scheme scheme,
      Map<String, List<Call>> byLocus,
      List<Call> calls,
      boolean deep) {
    Map<String, String> alleles = new LinkedHashMap<>();
    List<@Nullable String> settled = new ArrayList<>();
    int mixed = 0;
    for (String locus : scheme.loci()) {
      List<Call> rows = byLocus.getOrDefault(locus, List.of());
      List<String> marks = new ArrayList<>();
      for (Call row : rows) {
        String allele = Scheme.allele(catalogue.panel().catalog().name(row.target()));
        boolean twofold = row.status() == Call.Status.MIXED && isSettled(row);
        marks.addAll(
            twofold && row.mixed().containsAll(row.changes())
                ? List.of(allele, "~" + allele)
                : List.of(mark(allele, row)));
      }
      if (rows.isEmpty()) {
        marks.addAll(withinOthers(catalogue, locus, calls));
      }
      List<String> distinct = marks.stream().distinct().toList();
      boolean several =
          distinct.stream().filter(mark -> !mark.endsWith("?")).count() > 1
              || rows.stream().anyMatch(row -> row.status() == Call.Status.MIXED);
      mixed += several ? 1 : 0;
      alleles.put(locus, marks.isEmpty() ? (deep ? "-" : "?") : String.join(",", distinct));
      settled.add(
          distinct.size() == 1 && !several && !marks.getFirst().endsWith("?")
              ? marks.getFirst()
              : null);
    }
    String type =
        mixed > MOST_MIXED * settled.size()
            ? SequenceType.MIXED
            : profile(scheme, settled, List.copyOf(alleles.values()));
    return new SequenceType(scheme.name(), type, alleles);
  }

  /** A type is named only when no further reads could make it another. */
  private static String profile(Scheme scheme, List<@Nullable String> settled, List<String> marks) {
    String type = SequenceType.NEW;
    long fewestOpen = Long.MAX_VALUE;
    for (var profile : scheme.profiles().entrySet()) {
      String[] wanted = profile.getValue().split(" ", -1);
      boolean possible = true;
      boolean sure = true;
      for (int i = 0; possible && i < wanted.length; i++) {
        String has = settled.get(i);
        possible = has == null || wanted[i].equals("N") || wanted[i].equals(has);
        sure &=
            has != null
                || wanted[i].equals("N")
                || (wanted[i].equals("0") && marks.get(i).equals("-"));
      }
      long open = possible ? Stream.of(wanted).filter("N"::equals).count() : 0;
      if (possible && sure && open < fewestOpen) {
        type = profile.getKey();
        fewestOpen = open;
      } else if (possible && !sure) {
        return SequenceType.UNRESOLVED;
      }
    }
    long missing = settled.stream().filter(Objects::isNull).count();
    return type.equals(SequenceType.NEW) && missing > MOST_MISSING * settled.size()
        ? SequenceType.UNRESOLVED
        : type;
  }

  /**
   * A locus may be a part of a gene that another database has whole, as gyrB is, and then the reads
   * make one row. Its alleles are those that lie within that row's settled bases.
   */
  private static List<String> withinOthers(Catalogue catalogue, String locus, List<Call> calls) {
    Panel panel = catalogue.panel();
    List<Integer> alleles = catalogue.alleles(locus);
    List<String> marks = new ArrayList<>();
    for (Call call : calls) {
      if (catalogue.locus(call.target()) == null
          && alleles.stream()
              .anyMatch(allele -> panel.family(allele) == panel.family(call.target()))) {
        marks.addAll(Alleles.within(panel, alleles, call));
      }
    }
    return marks;
  }

  private static boolean isSettled(Call call) {
    return call.unsettled().isEmpty();
  }
}
