package io.nearmiss.gateway.call;

import io.nearmiss.core.panel.GeneNames;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.report.SampleCalls;
import java.util.BitSet;
import java.util.List;

/**
 * What a name picks in a reference, as a user is shown it.
 *
 * @param names the first few of {@code totalNames} genes and alleles, without their accessions
 */
public record NameMatch(int sequences, int totalNames, List<String> names) {
  private static final int LISTED = 8;

  public static NameMatch of(GeneNames panel, BitSet targets) {
    List<String> names =
        targets.stream()
            .mapToObj(target -> TargetName.of(panel.catalog().name(target)).gene())
            .distinct()
            .sorted(SampleCalls.NAME_ORDER)
            .toList();
    return new NameMatch(
        targets.cardinality(), names.size(), names.stream().limit(LISTED).toList());
  }
}
