package io.nearmiss.core.report;

import io.nearmiss.core.call.Call;
import io.nearmiss.core.panel.Panel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the negative control that holds a sample's gene too. */
final class Controls {
  /** A control counts from this share of the sample's depth. */
  private static final double LEAST_SHARE = 0.1;

  /** Targets that share half of these k-mers are about 95% identical. */
  private static final int WORD = 14;

  private final Panel panel;
  private final List<SampleCalls> negatives;
  private final Map<List<Integer>, Boolean> sameGene = new HashMap<>();

  Controls(Panel panel, List<SampleCalls> samples) {
    this.panel = panel;
    negatives = samples.stream().filter(sample -> sample.type().isNegative()).toList();
  }

  /** The control in which the call's gene is deepest, or an empty string if none counts. */
  String sharing(SampleCalls sample, Call call) {
    String deepest = "";
    double most = 0;
    for (SampleCalls control : negatives) {
      double depth =
          control.calls().stream()
              .filter(other -> isSameGene(call.target(), other.target()))
              .mapToDouble(Call::depth)
              .sum();
      if (!control.name().equals(sample.name()) && depth > most) {
        deepest = control.name();
        most = depth;
      }
    }
    return most >= LEAST_SHARE * call.depth() ? deepest : "";
  }

  /** A few stray reads seldom name the right allele, and a family may chain unlike genes. */
  private boolean isSameGene(int one, int other) {
    return one == other
        || (panel.family(one) == panel.family(other)
            && sameGene.computeIfAbsent(List.of(one, other), _ -> shareHalf(one, other)));
  }

  private boolean shareHalf(int one, int other) {
    Set<String> ours = words(panel.letters(one));
    Set<String> theirs = words(panel.letters(other));
    return 2 * ours.stream().filter(theirs::contains).count()
        >= Math.min(ours.size(), theirs.size());
  }

  private static Set<String> words(String letters) {
    return IntStream.rangeClosed(0, letters.length() - WORD)
        .mapToObj(at -> letters.substring(at, at + WORD))
        .collect(Collectors.toSet());
  }
}
