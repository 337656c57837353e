package io.nearmiss.core.report;

import io.nearmiss.core.call.Caller;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.finding.Findings;
import io.nearmiss.core.panel.Amplicon;
import io.nearmiss.core.sample.SampleType;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * One sample and its calls.
 *
 * @param reads all of its records that were searched, with a hit or without
 * @param assembly whether the records were taken for contigs
 */
public record SampleCalls(
    String name, SampleType type, long reads, boolean assembly, List<Call> calls) {
  private static final Pattern DIGITS = Pattern.compile("[0-9]+");

  /** Alphabetical, except that S2 comes before S10. */
  public static final Comparator<String> NAME_ORDER =
      Comparator.comparing(SampleCalls::sortKey).thenComparing(Comparator.naturalOrder());

  /** Makes the sample's calls. */
  public static SampleCalls of(Caller caller, String name, SampleType type, long reads) {
    return new SampleCalls(name, type, reads, caller.isAssembly(name), caller.calls(name));
  }

  /** Whether any row is of a gene, and not just of a part of one. */
  public boolean hasWholeGene() {
    return calls.stream().anyMatch(call -> !call.isPartial());
  }

  /** The same sample, with its calls as they are reported. */
  SampleCalls listedBy(Findings findings) {
    return new SampleCalls(name, type, reads, assembly, findings.listed(calls));
  }

  int depthOf(Amplicon amplicon) {
    return calls.stream()
        .filter(call -> call.target() == amplicon.target())
        .mapToInt(call -> call.amplicons().getOrDefault(amplicon.name(), 0))
        .sum();
  }

  /** Such as "no genes", "2 genes" or "2 genes and 1 partial gene". */
  String genesInWords() {
    long parts = calls.stream().filter(Call::isPartial).count();
    String whole = hasWholeGene() ? CallText.count(calls.size() - parts, "gene") : "";
    return parts == 0
        ? (whole.isEmpty() ? "no genes" : whole)
        : (whole.isEmpty() ? "" : whole + " and ") + CallText.count(parts, "partial gene");
  }

  /** Such as "1,204 reads" or "assembly of 7 contigs". */
  String sizeInWords() {
    return assembly
        ? "assembly of " + CallText.count(reads, "contig")
        : reads == 0 ? "no reads" : CallText.count(reads, "read");
  }

  private static String sortKey(String name) {
    return DIGITS
        .matcher(name.toLowerCase(Locale.ROOT))
        .replaceAll(number -> "0".repeat(Math.max(0, 20 - number.group().length())) + "$0");
  }
}
