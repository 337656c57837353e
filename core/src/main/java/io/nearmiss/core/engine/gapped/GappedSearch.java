package io.nearmiss.core.engine.gapped;

import io.nearmiss.core.align.extend.DeviceExtender;
import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.Device;
import io.nearmiss.core.engine.gapped.device.DeviceHits;
import io.nearmiss.core.engine.gapped.device.DeviceSeedFilter;
import io.nearmiss.core.engine.gapped.device.DeviceTable;
import io.nearmiss.core.engine.gapped.seed.CodonSeeds;
import io.nearmiss.core.engine.gapped.seed.FlankTest;
import io.nearmiss.core.engine.gapped.seed.LazyFlanks;
import io.nearmiss.core.engine.gapped.seed.Lookups;
import io.nearmiss.core.engine.gapped.seed.SeedChains;
import io.nearmiss.core.engine.gapped.seed.SeedFilter;
import io.nearmiss.core.engine.gapped.seed.SeedPlan;
import io.nearmiss.core.engine.gapped.seed.SeedTable;
import io.nearmiss.core.engine.gapped.verify.BucketWalk;
import io.nearmiss.core.engine.gapped.verify.DistantHits;
import io.nearmiss.core.engine.gapped.verify.GappedVerifier;
import io.nearmiss.core.engine.gapped.verify.StrandSearch;
import io.nearmiss.core.search.DeviceTwin;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Reference;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The search behind {@code screen} and {@code compare} with the edit metric, and {@code detect}.
 */
public final class GappedSearch extends Search<Lookups> {
  private static final int MAX_WINDOW = 1000;

  /** A work group makes a whole hit, and a batch of long reads has only about a hundred. */
  private static final int BATCHES_A_LAUNCH = 16;

  private static final String SCAN = "scan";
  private static final List<String> FILTERS = List.of(SearchSpec.AUTO, "sampled", SCAN);

  private final Backend backend;
  private final SeedTable table;
  private final FlankTest test;
  private final LazyFlanks flanks;
  private final int[] sequenceOfBlock;

  /** It is built while the search starts. */
  private final @Nullable CompletableFuture<CodonSeeds> codons;

  private final long maxKeptRuns;
  private final CpuFallback fallback;
  private final @Nullable DeviceTable device;

  /** A twin on a device is given the processor's table. */
  GappedSearch(
      SearchSpec spec, SeedTable table, Backend backend, long maxKeptRuns, SearchStats stats) {
    super(spec, table.reference.catalog(), stats);
    this.table = table;
    this.backend = backend;
    this.maxKeptRuns = maxKeptRuns;
    fallback = new CpuFallback(stats);
    Optional<Device> asked = backend.device();
    sequenceOfBlock = spec.makesCalls() ? SeedChains.sequenceOfBlock(table.reference) : new int[0];
    codons =
        spec.makesCalls()
            ? CompletableFuture.supplyAsync(
                () -> new CodonSeeds(catalog().size(), catalog().totalLetters(), table::bases))
            : null;
    test = FlankTest.of(table, backend);
    device = asked.isPresent() ? fallback.attempt(() -> new DeviceTable(asked.get(), table)) : null;
    flanks = new LazyFlanks(table);
    stats.notePlan(
        table.plan.length()
            + "-mers every "
            + table.plan.stride()
            + " bases, "
            + (spec.filter().equals(SCAN) ? "compared with every position" : "looked up in a table")
            + (device != null
                ? "; OpenCL kernels on " + device.context.device().name()
                : "; extension in " + backend.processorName() + " code"));
  }

  public static GappedSearch plan(
      SearchSpec spec, Reference reference, Backend backend, int threads, SearchStats stats) {
    var table = new SeedTable(reference, SeedPlan.of(spec), !spec.filter().equals(SCAN), threads);
    return new GappedSearch(spec, table, backend, StrandSearch.MAX_KEPT_RUNS, stats);
  }

  /** Throws {@link BadSettingException} for settings that cannot be served. */
  public static void check(SearchSpec spec) {
    require(spec.alphabet() == Alphabet.DNA, "are only for DNA");
    require(
        spec.window() <= MAX_WINDOW,
        "take a window of at most " + MAX_WINDOW + " letters, not " + spec.window());
    require(
        4L * spec.maxErrors(0) <= spec.window(),
        "allow k up to a quarter of the window: " + spec.window() / 4 + ", not " + spec.k());
    require(
        spec.report() == SearchSpec.Report.SITES,
        "are whole alignments, and have no report of ends");
    require(
        spec.algorithm().equals(SearchSpec.AUTO),
        "have no algorithm " + spec.algorithm() + "; choose auto");
    require(
        FILTERS.contains(spec.filter()),
        "have no filter " + spec.filter() + "; choose auto, sampled or scan");
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadSettingException("gapped hits " + otherwise);
    }
  }

  @Override
  public int batchesALaunch() {
    return spec.makesCalls() || spec.firstHitOnly() ? 1 : BATCHES_A_LAUNCH;
  }

  @Override
  public Optional<DeviceTwin> deviceTwin() {
    return backend.twin(
        other -> new GappedSearch(spec, table, other, maxKeptRuns, new SearchStats()));
  }

  @Override
  public Filter<Lookups> newFilter() {
    DeviceTable sent = device;
    Supplier<Filter<Lookups>> onProcessor =
        () -> new SeedFilter(test, flanks, spec.bothStrands(), stats);
    return sent == null
        ? onProcessor.get()
        : fallback.run(() -> new DeviceSeedFilter(spec, test, sent, fallback, stats), onProcessor);
  }

  @Override
  public Verifier<Lookups> newVerifier() {
    var extender = new Extender(backend);
    var search = new StrandSearch(table.plan, table.reference, table::bases, extender, maxKeptRuns);
    var walk = new BucketWalk(test, search);
    DistantHits distant = codons == null ? null : new DistantHits(codons::join, table, extender);
    return new GappedVerifier(search, method(walk, extender), distant);
  }

  private GappedVerifier.Method method(BucketWalk walk, Extender extender) {
    if (spec.makesCalls()) {
      var chains = new SeedChains(test, sequenceOfBlock);
      var everySeed = new SeedFilter(test, null, false, stats);
      return new LikeliestTargets(test, walk, chains, everySeed);
    }
    if (spec.firstHitOnly()) {
      return (lookups, strand, _) -> walk.firstAnchor(lookups, strand);
    }
    GappedVerifier.Method onProcessor = (lookups, strand, _) -> walk.everyHit(lookups, strand);
    DeviceTable sent = device;
    return sent == null
        ? onProcessor
        : fallback.run(
            () ->
                new DeviceHits(
                    walk,
                    extender,
                    new DeviceExtender(sent.context, sent.strandCodes, sent.codes),
                    fallback),
            () -> onProcessor);
  }

  @Override
  public void close() {
    if (device != null) {
      device.close();
    }
  }
}
