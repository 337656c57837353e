package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.marker.Release;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.sequence.Catalog;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The established changes as VCF 4.2: a record for each change, and a column for each sample. */
final class VcfCalls {
  private static final String FIELDS =
      """
      ##FORMAT=<ID=GT,Number=1,Type=String,Description="An allele for each of the sample's calls of this target">
      ##FORMAT=<ID=DP,Number=1,Type=Integer,Description="Reads at the change; deep samples count a subset">
      ##FORMAT=<ID=AO,Number=A,Type=Integer,Description="Those of them that show the change">
      ##FORMAT=<ID=AAC,Number=A,Type=String,Description="Amino acid change, if the target is a whole coding sequence">
      """;

  /** A place is found in a consensus by this many bases on each side. */
  private static final int CONTEXT = 8;

  /** Gaps that are not established may have moved it this far. */
  private static final int DRIFT = 50;

  /**
   * A change without its evidence, so that it is equal in all samples. {@code start} is 0-based.
   */
  private record Site(int start, String removed, String added) {
    static Site of(Change change) {
      int start = change.position() - (change.removed().isEmpty() ? 0 : 1);
      return new Site(start, change.removed(), change.added());
    }

    int end() {
      return start + removed.length();
    }

    boolean isGap() {
      return removed.length() != added.length();
    }

    /** A gap takes the base before it, or the one after it at the target's start. */
    int position() {
      return isGap() ? Math.max(1, start) : start + 1;
    }

    String allele(String bases, String target) {
      if (!isGap()) {
        return bases;
      }
      return start > 0 ? target.charAt(start - 1) + bases : bases + target.charAt(end());
    }
  }

  private VcfCalls() {}

  static void write(CallTable table, Writer out) throws IOException {
    Catalog catalog = table.panel().catalog();
    Map<Integer, Set<Site>> sites = new TreeMap<>();
    Comparator<Site> order =
        Comparator.comparingInt(Site::position)
            .thenComparing(Site::isGap)
            .thenComparingInt(Site::start)
            .thenComparing(Site::removed)
            .thenComparing(Site::added);
    for (CallRow row : table.rows()) {
      sites
          .computeIfAbsent(row.call().target(), _ -> new TreeSet<>(order))
          .addAll(row.call().changes().stream().map(Site::of).toList());
    }
    out.write("##fileformat=VCFv4.2\n##source=nearmiss " + Release.VERSION + "\n");
    out.write("##reference=" + CallText.oneLine(table.panelName()) + "\n");
    for (int target : sites.keySet()) {
      out.write(
          "##contig=<ID=" + contig(catalog, target) + ",length=" + catalog.length(target) + ">\n");
    }
    out.write(FIELDS + "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO");
    out.write(table.samples().isEmpty() ? "" : "\tFORMAT");
    for (SampleCalls sample : table.samples()) {
      out.write("\t" + CallText.oneLine(sample.name()));
    }
    out.write('\n');
    for (var entry : sites.entrySet()) {
      records(table, entry.getKey(), entry.getValue(), out);
    }
  }

  private static void records(CallTable table, int target, Set<Site> sites, Writer out)
      throws IOException {
    String letters = table.panel().letters(target);
    String contig = contig(table.panel().catalog(), target);
    List<List<Call>> callsBySample =
        table.samples().stream()
            .map(sample -> sample.calls().stream().filter(call -> call.target() == target).toList())
            .toList();
    for (Site site : sites) {
      out.write(contig + "\t" + site.position() + "\t.\t" + site.allele(site.removed, letters));
      out.write("\t" + site.allele(site.added, letters) + "\t.\tPASS\t.\tGT:DP:AO:AAC");
      for (List<Call> calls : callsBySample) {
        out.write("\t" + genotype(site, calls, letters));
      }
      out.write('\n');
    }
  }

  /** The panel's own name, so that its FASTA serves as the reference, less what ends a header. */
  private static String contig(Catalog catalog, int target) {
    return catalog.name(target).replaceAll("[,<>\"\\p{Cc}]|^[#\\[]", "_");
  }

  private static String genotype(Site site, List<Call> calls, String target) {
    List<String> alleles = new ArrayList<>();
    String evidence = "";
    for (Call call : calls) {
      Optional<Change> own =
          call.changes().stream().filter(each -> Site.of(each).equals(site)).findFirst();
      alleles.add(own.isPresent() ? "1" : hasTargetsBases(call, site, target) ? "0" : ".");
      if (own.isPresent() && evidence.isEmpty()) {
        Change change = own.get();
        evidence =
            ":"
                + change.depth()
                + ":"
                + change.support()
                + ":"
                + Objects.requireNonNullElse(change.protein(), ".");
      }
    }
    alleles.sort(null);
    return (calls.isEmpty() ? "." : String.join("/", alleles)) + evidence;
  }

  /** Whether the consensus is settled at the site, and is the target there. */
  private static boolean hasTargetsBases(Call call, Site site, String target) {
    if (call.status() == Call.Status.EXACT) {
      return true;
    }
    int from = site.isGap() ? Math.max(0, site.start - 1) : site.start;
    int to = site.isGap() ? Math.min(target.length(), site.end() + 1) : site.end();
    int left = Math.max(0, from - CONTEXT);
    int right = Math.min(target.length(), to + CONTEXT);
    int shift = 0;
    // The context stops short of the call's own changes.
    for (Change change : call.changes()) {
      Site own = Site.of(change);
      if (own.end() <= from) {
        left = Math.max(left, own.end());
        shift += own.added.length() - own.removed.length();
      } else if (own.start >= to) {
        right = Math.min(right, own.start);
      } else {
        return false;
      }
    }
    String consensus = call.consensus();
    int drift = right - left > CONTEXT ? DRIFT : 0;
    for (int step = 0; step <= 2 * drift; step++) {
      int moved = shift + (step % 2 == 0 ? step / 2 : -step / 2 - 1);
      if (consensus.regionMatches(true, left + moved, target, left, right - left)) {
        return consensus.regionMatches(from + moved, target, from, to - from);
      }
    }
    return false;
  }
}
