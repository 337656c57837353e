package io.nearmiss.core.call;

import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.call.allele.Effects;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gathers each sample's {@link Fragment}s and makes its calls. The calls depend on the set of
 * fragments alone, and memory stops growing once a gene is deep. Thread-safe: samples may be called
 * at once, and fragments added meanwhile.
 */
public final class Caller {
  /** Has the costly part of calling done elsewhere. */
  public interface Helper {
    /** What {@link #callPacked} makes of the bytes, or null to leave the work to this caller. */
    @Nullable List<List<Call>> calls(Supplier<byte[]> packed);
  }

  private final Panel panel;
  private final Backend backend;
  private final double minCoverage;
  private final Naming naming;
  private final Map<String, SampleEvidence> samples = new ConcurrentHashMap<>();

  public Caller(Panel panel, SearchSpec spec, Backend backend) {
    this.panel = panel;
    this.backend = backend;
    minCoverage = spec.get(Setting.MIN_COVERAGE, 0.0);
    naming = new Naming(panel, minCoverage, spec.get(Setting.MIN_IDENTITY, 0.0));
  }

  public Panel panel() {
    return panel;
  }

  public void add(String sample, Fragment fragment) {
    samples.computeIfAbsent(sample, _ -> new SampleEvidence(panel)).add(fragment);
  }

  /** The samples that have any fragment. */
  public SortedSet<String> samples() {
    return new TreeSet<>(samples.keySet());
  }

  /**
   * Whether a sample is taken for an assembly, in which one record settles a base. That is so if no
   * record has qualities, most hits are on long records and have hardly a gap, and genes are
   * shallow.
   */
  public boolean isAssembly(String sample) {
    SampleEvidence evidence = samples.get(sample);
    return evidence != null && evidence.isAssembly();
  }

  /**
   * A sample's calls, by target name and then deepest first. It takes some milliseconds for each
   * gene that has new fragments, and none for the others.
   */
  public List<Call> calls(String sample) {
    return calls(sample, _ -> null);
  }

  /** The same calls, made by the helper if it will. */
  public List<Call> calls(String sample, Helper helper) {
    SampleEvidence evidence = samples.get(sample);
    if (evidence == null) {
      return List.of();
    }
    List<Call> calls =
        evidence.calls(
            stale -> {
              List<List<Call>> made =
                  stale.isEmpty() ? null : helper.calls(() -> FamilyReads.pack(stale));
              return made != null ? made : callEach(stale);
            });
    calls.sort(
        Comparator.<Call, String>comparing(call -> panel.catalog().name(call.target()))
            .thenComparingDouble(call -> -call.depth()));
    return calls;
  }

  /** Does a {@link Helper}'s work for a caller with the same panel and settings. */
  public List<List<Call>> callPacked(byte[] packed) {
    return callEach(FamilyReads.unpack(packed));
  }

  private List<List<Call>> callEach(List<FamilyReads> families) {
    return families.stream()
        .map(each -> callFamily(each.family(), each.reads(), each.copies()))
        .toList();
  }

  private List<Call> callFamily(int family, List<Read> reads, int copies) {
    long bases = reads.stream().mapToLong(read -> read.fragment.length).sum();
    if (200 * bases < minCoverage * panel.shortestOf(family)) {
      return List.of();
    }
    return naming
        .calls(HaplotypeFinder.find(panel, family, reads, copies, new Extender(backend)))
        .stream()
        .map(call -> Effects.annotate(panel, call))
        .toList();
  }
}
