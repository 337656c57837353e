package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.marker.Release;
import io.nearmiss.core.panel.Change;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** The changes as VCF 4.2: a record for each, mixed or not, and a column for each sample. */
final class VcfCalls {
  private static final String FIELDS =
      """
      ##ALT=<ID=DEL,Description="A deletion of bases of which the panel leaves some open">
      ##INFO=<ID=END,Number=1,Type=Integer,Description="The last base deleted">
      ##INFO=<ID=IMPRECISE,Number=0,Type=Flag,Description="The reads do not give the insertion's length">
      ##FORMAT=<ID=GT,Number=1,Type=String,Description="The consensus of each of the sample's rows with this target">
      ##FORMAT=<ID=DP,Number=1,Type=Integer,Description="The gene's molecules at the change">
      ##FORMAT=<ID=AD,Number=R,Type=Integer,Description="Those without the change, and those with it">
      ##FORMAT=<ID=AF,Number=A,Type=Float,Description="The fraction of them with the change">
      ##FORMAT=<ID=AAC,Number=A,Type=String,Description="The effect on the gene">
      """;

  /**
   * The names that a header may declare. htsjdk refuses any other there, but like bcftools it reads
   * them in records, where they must stay as the panel has them.
   */
  private static final Pattern DECLARABLE =
      Pattern.compile("(?![*=])[0-9A-Za-z!#$%&*+./:;=?@^_|~-]+");

  /** A change without its evidence, so that it is equal in all samples. */
  private record Site(int start, String removed, String added, boolean open) {
    static final Comparator<Site> ORDER =
        Comparator.comparingInt(Site::start)
            .thenComparing(Site::removed)
            .thenComparing(Site::added)
            .thenComparing(Site::open);

    static Site of(Change change) {
      return new Site(
          change.start(), change.removed(), change.added(), change.form() == Change.Form.OPEN);
    }

    int end() {
      return start + removed.length();
    }

    boolean isGap() {
      return removed.length() != added.length();
    }
  }

  /** A site as a record has it. {@code position} is 1-based. */
  private record Spelt(Site site, int position, String reference, String alternative, String info) {
    /**
     * A gap takes the base before it, or else the one after. Readers compare the reference allele
     * with the panel's file, so it avoids the letters that are known here only as N.
     */
    static Spelt of(Site site, String target) {
      String info = site.open ? "IMPRECISE" : ".";
      String before = target.substring(Math.max(0, site.start - 1), site.start);
      String after = target.substring(site.end(), Math.min(target.length(), site.end() + 1));
      if (!site.removed.isEmpty() && !site.added.isEmpty()) {
        return new Spelt(site, site.start + 1, site.removed, site.added, info);
      }
      if (site.removed.contains("N") && !before.isEmpty()) {
        return new Spelt(site, site.start, before, "<DEL>", "END=" + site.end());
      }
      return before.isEmpty() || (before.equals("N") && !after.isEmpty())
          ? new Spelt(site, site.start + 1, site.removed + after, site.added + after, info)
          : new Spelt(site, site.start, before + site.removed, before + site.added, info);
    }
  }

  private VcfCalls() {}

  static void write(CallTable table, Writer out) throws IOException {
    Map<Integer, Set<Site>> sites = new TreeMap<>();
    for (CallRow row : table.rows()) {
      sites
          .computeIfAbsent(row.call().target(), _ -> new TreeSet<>(Site.ORDER))
          .addAll(row.call().allChanges().map(Site::of).toList());
    }
    out.write("##fileformat=VCFv4.2\n##source=nearmiss " + Release.VERSION + "\n");
    out.write("##reference=" + CallText.oneLine(table.panelName()) + "\n");
    for (int target : sites.keySet()) {
      if (DECLARABLE.matcher(contig(table, target)).matches()) {
        int length = table.panel().catalog().length(target);
        out.write("##contig=<ID=" + contig(table, target) + ",length=" + length + ">\n");
      }
    }
    out.write(FIELDS + "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO");
    out.write(table.samples().isEmpty() ? "" : "\tFORMAT");
    for (SampleCalls sample : table.samples()) {
      out.write("\t" + CallText.oneLine(sample.name()));
    }
    out.write('\n');
    List<Integer> ploidies = table.samples().stream().map(VcfCalls::ploidy).toList();
    for (var entry : sites.entrySet()) {
      records(table, entry.getKey(), entry.getValue(), ploidies, out);
    }
  }

  private static void records(
      CallTable table, int target, Set<Site> sites, List<Integer> ploidies, Writer out)
      throws IOException {
    String letters = table.panel().letters(target);
    List<List<Call>> callsBySample =
        table.samples().stream()
            .map(sample -> sample.calls().stream().filter(call -> call.target() == target).toList())
            .toList();
    List<Double> wholes =
        table.samples().stream().map(sample -> shareOfGene(table, sample, target)).toList();
    // bcftools applies a gap after a substitution of the base that it starts from, but not before.
    var order = Comparator.comparingInt(Spelt::position).thenComparing(each -> each.site.isGap());
    for (Spelt each : sites.stream().map(site -> Spelt.of(site, letters)).sorted(order).toList()) {
      out.write(contig(table, target) + "\t" + each.position + "\t.\t" + each.reference + "\t");
      out.write(each.alternative + "\t.\tPASS\t" + each.info + "\tGT:DP:AD:AF:AAC");
      for (int sample = 0; sample < ploidies.size(); sample++) {
        List<Call> calls = callsBySample.get(sample);
        out.write(
            "\t"
                + genotype(each.site, calls, ploidies.get(sample))
                + evidence(each.site, calls, wholes.get(sample)));
      }
      out.write('\n');
    }
  }

  /** bcftools stops at a genotype that lacks the haplotype asked for, so all have as many. */
  private static int ploidy(SampleCalls sample) {
    Map<Integer, Integer> rows = new HashMap<>();
    sample.calls().forEach(call -> rows.merge(call.target(), 1, Integer::sum));
    return rows.values().stream().reduce(1, Math::max);
  }

  private static String contig(CallTable table, int target) {
    return table.panel().catalog().name(target).replaceAll("\\p{Cc}|^#", "_");
  }

  private static String genotype(Site site, List<Call> calls, int ploidy) {
    List<String> alleles = new ArrayList<>();
    int from = site.start - (site.isGap() ? 1 : 0);
    int to = site.end() + (site.isGap() ? 1 : 0);
    for (Call call : calls) {
      boolean other =
          call.changes().stream()
              .anyMatch(each -> each.start() < site.end() && site.start < each.end());
      boolean lacks = !other && (call.settles(from, to) || own(site, call).isPresent());
      alleles.add(
          call.changes().stream().map(Site::of).anyMatch(site::equals) ? "1" : lacks ? "0" : ".");
    }
    while (!calls.isEmpty() && alleles.size() < ploidy) {
      alleles.add(alleles.getFirst());
    }
    return calls.isEmpty() ? "." : String.join("|", alleles);
  }

  /** The sum of the shares of a sample's rows of the target's gene. */
  private static double shareOfGene(CallTable table, SampleCalls sample, int target) {
    return sample.calls().stream()
        .filter(call -> table.panel().family(call.target()) == table.panel().family(target))
        .filter(call -> table.catalogue().areRelated(target, call.target()))
        .mapToDouble(VcfCalls::weight)
        .sum();
  }

  /** Calls that an earlier release stored have no share. */
  private static double weight(Call call) {
    return Objects.requireNonNullElse(call.share(), call.depth());
  }

  /** Over all the gene's molecules, of which each row has its share. */
  private static String evidence(Site site, List<Call> calls, double shareOfGene) {
    double shares = 0;
    double fraction = 0;
    long support = 0;
    long depth = 0;
    String effect = ".";
    for (Call call : calls) {
      Change change = own(site, call).orElse(null);
      if (change != null) {
        double share = weight(call) / shareOfGene;
        shares += share;
        fraction += share * change.share() / 100;
        support += change.support();
        depth += change.depth();
        effect = change.protein() == null ? effect : change.protein();
      }
    }
    if (!(shares > 0)) {
      return "";
    }
    long molecules = Math.max(support, Math.round(depth / shares));
    return String.format(
        Locale.ROOT,
        ":%d:%d,%d:%.4f:%s",
        molecules,
        molecules - support,
        support,
        fraction,
        effect.replace(':', '|').replaceAll("[;,\\s]", "&"));
  }

  private static Optional<Change> own(Site site, Call call) {
    return call.allChanges()
        .filter(each -> each.start() == site.start && Site.of(each).equals(site))
        .findFirst();
  }
}
