package io.nearmiss.core.finding;

import htsjdk.samtools.util.SequenceUtil;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.annotation.Scheme;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compares a row's consensus with targets other than its own. */
public final class Alleles {
  private static final int WORD = 20;

  /** The share of an allele's words that a consensus has if it holds that locus at all. */
  private static final double SAME_LOCUS = 0.5;

  private static final Pattern SETTLED = Pattern.compile("[ACGT]{" + WORD + ",}");

  private Alleles() {}

  /** Whether further reads would say no more about the row's bases. */
  public static boolean isSettled(Call call) {
    return call.unsettled().isEmpty() && call.status() != Call.Status.UNRESOLVED;
  }

  /** The alleles of the row's gene that further reads could show it to be, its own first. */
  public static List<Integer> possible(Panel panel, Call call) {
    Set<Integer> possible = new LinkedHashSet<>(List.of(call.target()));
    possible.addAll(call.alternatives());
    if (!isSettled(call)) {
      String own = panel.letters(call.target());
      List<String> words =
          SETTLED
              .matcher(call.consensus())
              .results()
              .flatMap(run -> words(run.group()))
              .filter(own::contains)
              .toList();
      panel.genes().of(call.target()).alleles().stream()
          .filter(allele -> !contradicts(words, panel.letters(allele)))
          .forEach(possible::add);
    }
    return List.copyOf(possible);
  }

  /** The mark of the locus's allele that lies within a longer row, if any does. */
  static List<String> within(Panel panel, List<Integer> alleles, Call call) {
    String strands = call.consensus() + " " + SequenceUtil.reverseComplement(call.consensus());
    String anyCase = strands.toUpperCase(Locale.ROOT);
    String nearest = "";
    double most = SAME_LOCUS;
    for (int allele : alleles) {
      String letters = panel.letters(allele);
      String name = Scheme.allele(panel.catalog().name(allele));
      if (strands.contains(letters) && call.mixed().isEmpty()) {
        return List.of(name);
      }
      double shared =
          words(letters).mapToInt(word -> anyCase.contains(word) ? 1 : 0).average().orElse(0);
      if (shared > most) {
        most = shared;
        nearest = name;
      }
    }
    return nearest.isEmpty()
        ? List.of()
        : List.of(
            call.unsettled().isEmpty() && call.mixed().isEmpty() ? "~" + nearest : nearest + "?");
  }

  /** Whether it lacks a word between two that it has. Its ends may just be shorter. */
  private static boolean contradicts(List<String> words, String allele) {
    String strands = allele + " " + SequenceUtil.reverseComplement(allele);
    boolean begun = false;
    boolean lacking = false;
    for (String word : words) {
      boolean has = strands.contains(word);
      if (has && lacking) {
        return true;
      }
      lacking |= begun && !has;
      begun |= has;
    }
    return false;
  }

  /** Words laid end to end, with the last one against the end. */
  private static Stream<String> words(String letters) {
    return IntStream.range(0, letters.length() < WORD ? 0 : Math.ceilDiv(letters.length(), WORD))
        .map(word -> Math.min(word * WORD, letters.length() - WORD))
        .mapToObj(start -> letters.substring(start, start + WORD));
  }
}
