package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Genes;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.sequence.Alphabet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the negative control that holds a sample's gene too. */
final class Controls {
  /** A control counts from this share of the sample's depth. */
  private static final double LEAST_SHARE = 0.1;

  private final Panel panel;
  private final List<SampleCalls> negatives;
  private @Nullable Genes genes;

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

  /** A few stray reads seldom name the right allele. */
  private boolean isSameGene(int one, int other) {
    if (genes == null) {
      genes = new Genes(panel.catalog(), Alphabet.DNA, panel::codes);
    }
    return genes.areRelated(one, other);
  }
}
