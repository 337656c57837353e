package io.nearmiss.core.engine.map;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.Device;
import io.nearmiss.core.backend.opencl.SharedCopies;
import io.nearmiss.core.engine.map.device.DeviceData;
import io.nearmiss.core.engine.map.device.DeviceSeeding;
import io.nearmiss.core.engine.map.device.OpenClNeighbourhoodKernel;
import io.nearmiss.core.engine.map.device.OpenClVerifyKernel;
import io.nearmiss.core.engine.map.seed.CandidateKeys;
import io.nearmiss.core.engine.map.seed.MapFilterKind;
import io.nearmiss.core.engine.map.seed.MapKernels;
import io.nearmiss.core.engine.map.seed.NeighbourhoodKernel;
import io.nearmiss.core.engine.map.seed.SeedLookup;
import io.nearmiss.core.engine.map.verify.CandidateChunk;
import io.nearmiss.core.engine.map.verify.MapCandidates;
import io.nearmiss.core.engine.map.verify.MapVerifier;
import io.nearmiss.core.engine.map.verify.MateWindows;
import io.nearmiss.core.engine.map.verify.VerifyKernel;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.rank.Pairing;
import io.nearmiss.core.search.DeviceTwin;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.FragmentRule;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans {@code map}, and gives each filter and verifier the kernels of its back end. */
public final class MapSearch extends Search<MapCandidates> {
  /**
   * How many candidates make a chunk, how many are sorted at once, and how many a query must have
   * for the {@code BlockFilter} to pay.
   */
  record Bounds(int chunk, int round, int crowd) {
    static final Bounds DEFAULT = new Bounds(1 << 14, 1 << 20, 8);
  }

  static final String SEEDS_ON_DEVICE = "seeds looked up on the device";

  /** Verifying takes time in proportion to length times k, and tracing back to k squared. */
  private static final int LONG_READ = 1 << 15;

  private final MapFilterKind kind;
  private final Bounds bounds;
  private final @Nullable NeighbourhoodIndex index;
  private final Reference reference;
  private final MapKernels kernels;
  private final Optional<DeviceTwin> twin;
  private final CpuFallback fallback = new CpuFallback(stats);
  private final SharedCopies.@Nullable Use<DeviceData> onDevice;

  MapSearch(SearchSpec spec, ReferenceSource source, Backend backend, Bounds bounds) {
    super(spec, load(spec, source, backend).catalog(), new SearchStats());
    this.bounds = bounds;
    kind = MapFilterKind.of(spec);
    Optional<Device> device = backend.device();
    NeighbourhoodIndex loaded = kind == MapFilterKind.SCAN ? null : source.index();
    reference = loaded != null ? loaded.reference() : source.reference(spec.alphabet());
    kernels = backend.usesVectors() ? MapKernels.VECTOR : MapKernels.SCALAR;
    index = loaded;
    twin =
        loaded == null
            ? Optional.empty()
            : backend.twin(other -> new MapSearch(spec, source, other, bounds).asAsked());
    onDevice =
        loaded != null && device.isPresent()
            ? fallback.attempt(() -> DeviceData.share(device.get(), loaded))
            : null;
    String onCpu = backend.usesVectors() ? "vector kernels" : "scalar kernels";
    stats.notePlan(
        loaded == null
            ? "scan of the whole reference, in scalar code"
            : "%s filter on k + 1 pieces (seeds of %d, stride %d), %s"
                .formatted(
                    kind.label(),
                    loaded.seedLength(),
                    loaded.stride(),
                    onDevice != null ? "OpenCL kernels on " + device.orElseThrow().name() : onCpu));
  }

  public static Search<?> plan(SearchSpec spec, ReferenceSource source, Backend backend) {
    return new MapSearch(spec, source, backend, Bounds.DEFAULT).asAsked();
  }

  /** Throws {@link BadSettingException} for settings that cannot be served. */
  public static void check(SearchSpec spec) {
    if (!spec.algorithm().equals(SearchSpec.AUTO)) {
      throw new BadSettingException(
          "map has no algorithm '"
              + spec.algorithm()
              + "'; it is steered by its filter and back end");
    }
    MapFilterKind.of(spec);
  }

  /** Refuses bad settings and a missing device first, since an index takes long to build. */
  private static Reference load(SearchSpec spec, ReferenceSource source, Backend backend) {
    check(spec);
    var _ = backend.device();
    return MapFilterKind.of(spec) == MapFilterKind.SCAN
        ? source.reference(spec.alphabet())
        : source.index().reference();
  }

  /** This search, or the one built on it that the settings ask for. */
  Search<?> asAsked() {
    if (spec.firstHitOnly()) {
      return new GroupSearch(
          this, () -> new FirstHitVerifier(spec, reference, newCandidates(), verifyKernel()));
    }
    FragmentRule rule = spec.fragments();
    return rule == null ? this : new GroupSearch(this, () -> newPairVerifier(rule));
  }

  private PairVerifier newPairVerifier(FragmentRule rule) {
    return new PairVerifier(
        newCandidates(),
        new MapVerifier(spec, reference, verifyKernel()),
        new MateWindows(spec, rule, reference),
        new CandidateChunk(reference, bounds.chunk),
        new Pairing(rule, spec.best()),
        stats);
  }

  @Override
  public boolean hasLongSteps(SequenceBatch batch) {
    return IntStream.range(0, batch.size()).anyMatch(read -> batch.length(read) >= LONG_READ);
  }

  @Override
  public Optional<DeviceTwin> deviceTwin() {
    return twin;
  }

  @Override
  public Filter<MapCandidates> newFilter() {
    BestScout scout =
        index != null && spec.best() ? new BestScout(index, spec, kernels, bounds.round) : null;
    return new MapFilter(spec, newCandidates(), scout, deviceSeeding());
  }

  @Override
  public Verifier<MapCandidates> newVerifier() {
    return new MapVerifier(spec, reference, verifyKernel());
  }

  @Override
  public void close() {
    if (onDevice != null) {
      onDevice.close();
    }
  }

  private @Nullable DeviceData deviceData() {
    return onDevice == null ? null : onDevice.get();
  }

  private @Nullable DeviceSeeding deviceSeeding() {
    DeviceData data = deviceData();
    DeviceData.Seeds seeds = data == null ? null : data.seeds;
    if (data == null || seeds == null) {
      return null;
    }
    stats.notePlan(SEEDS_ON_DEVICE);
    int round = Math.min(DeviceSeeding.MAX_ROUND, 4 * bounds.round);
    return fallback.attempt(() -> new DeviceSeeding(data, seeds, spec, round, fallback, stats));
  }

  private GroupCandidates newCandidates() {
    GroupCandidates.Seeding seeding =
        index == null
            ? null
            : new GroupCandidates.Seeding(
                new SeedLookup(index, spec, kind, kernels, stats),
                new CandidateKeys(
                    index,
                    neighbourhoodKernel(index),
                    kernels.blocks(
                        reference, spec.metric() == SearchSpec.Metric.EDIT, bounds.crowd),
                    bounds.round));
    return new GroupCandidates(spec, reference, seeding, stats, bounds.chunk);
  }

  private VerifyKernel verifyKernel() {
    VerifyKernel onCpu = VerifyKernel.onCpu(kernels, reference);
    DeviceData data = deviceData();
    return data == null
        ? onCpu
        : fallback.run(() -> new OpenClVerifyKernel(data, fallback, onCpu), () -> onCpu);
  }

  private NeighbourhoodKernel neighbourhoodKernel(NeighbourhoodIndex loaded) {
    NeighbourhoodKernel onCpu = kernels.neighbourhoods(loaded);
    DeviceData data = deviceData();
    return data == null
        ? onCpu
        : fallback.run(() -> new OpenClNeighbourhoodKernel(data, fallback, onCpu), () -> onCpu);
  }
}
