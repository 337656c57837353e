package io.nearmiss.core.call;

import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.call.allele.FamilyCalls;
import io.nearmiss.core.call.evidence.FamilyEvidence;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.call.model.Family;
import io.nearmiss.core.call.model.Parameters;
import io.nearmiss.core.call.propose.Proposals;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.Primer;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gathers each sample's {@link Segment}s and makes its calls; docs/calls.md has the model. The
 * calls depend on the set of segments alone, and memory stops growing once a gene is deep.
 * Thread-safe: samples may be called at once, and segments added meanwhile.
 */
public final class Caller {
  /** Has the costly part of calling done elsewhere. */
  public interface Helper {
    /** What {@link #callPacked} makes of the bytes, or null to leave the work to this caller. */
    @Nullable List<FamilyCalls> calls(Supplier<byte[]> packed);
  }

  private final Panel panel;
  private final SearchSpec spec;
  private final Parameters parameters;
  private final Backend backend;
  private final List<Primer> primers;
  private final Map<String, SampleEvidence> samples = new ConcurrentHashMap<>();

  /** On a target with primers, it masks exactly those. */
  public Caller(Panel panel, SearchSpec spec, Backend backend, List<Primer> primers) {
    this.panel = panel;
    this.spec = spec;
    this.backend = backend;
    this.primers = primers;
    parameters = Parameters.of(spec);
  }

  public Panel panel() {
    return panel;
  }

  public void add(String sample, Segment segment) {
    samples
        .computeIfAbsent(
            sample,
            _ -> new SampleEvidence(panel, parameters.keptDepth(), spec.find(Setting.INPUT_KIND)))
        .add(segment);
  }

  /** Whether a sample is taken for an assembly, in which one record settles a base. */
  public boolean isAssembly(String sample) {
    SampleEvidence evidence = samples.get(sample);
    return evidence != null && evidence.isAssembly();
  }

  /**
   * A sample's calls, by target name and then deepest first. It takes some milliseconds for each
   * gene that has new segments, and none for the others.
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
    List<FamilyCalls> families = evidence.calls(stale -> callEach(stale, helper));
    return Linkage.of(families, evidence.isAssembly()).stream()
        .sorted(
            Comparator.<Call, String>comparing(call -> panel.catalog().name(call.target()))
                .thenComparingDouble(call -> -call.depth()))
        .toList();
  }

  /** Does a {@link Helper}'s work for a caller with the same panel and settings. */
  public List<FamilyCalls> callPacked(byte[] packed) {
    return callEach(FamilyEvidence.unpack(packed));
  }

  private List<FamilyCalls> callEach(List<FamilyEvidence> families, Helper helper) {
    List<FamilyCalls> made =
        families.isEmpty() ? null : helper.calls(() -> FamilyEvidence.pack(families));
    return made != null ? made : callEach(families);
  }

  /** On a thread of a fork-join pool, the families are shared among that pool. */
  private List<FamilyCalls> callEach(List<FamilyEvidence> families) {
    return (ForkJoinTask.inForkJoinPool() ? families.parallelStream() : families.stream())
        .map(this::call)
        .toList();
  }

  private FamilyCalls call(FamilyEvidence evidence) {
    long bases = evidence.segments().stream().mapToLong(kept -> kept.segment().length()).sum();
    if (bases
        < Math.min(
            Parameters.LEAST_PART,
            parameters.minCoverage() * panel.shortestOf(evidence.family()))) {
      return FamilyCalls.NONE;
    }
    var family = new Family(panel, parameters, primers, evidence, new Extender(backend));
    return FamilyCalls.of(Proposals.explain(family));
  }
}
