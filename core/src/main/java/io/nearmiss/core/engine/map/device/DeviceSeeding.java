package io.nearmiss.core.engine.map.device;

import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.DeviceStage;
import io.nearmiss.core.backend.opencl.Kernel;
import io.nearmiss.core.backend.opencl.QueueBuffer;
import io.nearmiss.core.engine.map.seed.MapFilterKind;
import io.nearmiss.core.engine.map.seed.MapKernels;
import io.nearmiss.core.engine.map.seed.Pieces;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.engine.map.seed.SeedLookup;
import io.nearmiss.core.engine.map.verify.MeasuredKeys;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.SlicedStep;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Has a device look up a whole group's pieces, test their neighbourhoods and verify the candidates,
 * so that only the diagonals near a match come back. One thread at a time.
 */
public final class DeviceSeeding extends DeviceStage {
  /** The most index entries in one launch, and the most probes or kept diagonals of a group. */
  public static final int MAX_ROUND = 1 << 22;

  /** A group's diagonals, and the queries that need a scan. */
  public record Found(MeasuredKeys diagonals, BitSet scanned, long rejected) {}

  private final DeviceData data;
  private final DeviceData.Seeds seeds;
  private final NeighbourhoodIndex index;
  private final SeedLookup planner;
  private final boolean edits;
  private final int round;
  private final CpuFallback fallback;
  private final SearchStats stats;
  private final Kernel lookUp = kernel("look_up");
  private final Kernel sift = kernel("sift");
  private final Kernel place = kernel("place");
  private final Kernel verify = kernel("verify_keys");
  private final Kernel measure = kernel("measure_keys");
  private final QueueBuffer planes = newBuffer();
  private final QueueBuffer queries = newBuffer();
  private final QueueBuffer starts = newBuffer();
  private final QueueBuffer probes = newBuffer();
  private final QueueBuffer keyBases = newBuffer();
  private final QueueBuffer counts = newBuffer();
  private final QueueBuffer keys = newBuffer();
  private final QueueBuffer slots = newBuffer();
  private final QueueBuffer kept = newBuffer();
  private final QueueBuffer measures = newBuffer();
  private final QueueBuffer tallies = newBuffer();

  // The group in hand.
  private int[] firstProbes = new int[0];
  private int[] entriesOfProbe = new int[0];
  private double expected;
  private long rejected;

  public DeviceSeeding(
      DeviceData data,
      DeviceData.Seeds seeds,
      SearchSpec spec,
      int round,
      CpuFallback fallback,
      SearchStats stats) {
    super(data.context, data.program);
    this.data = data;
    this.seeds = seeds;
    this.fallback = fallback;
    this.stats = stats;
    this.round = (int) Math.min(round, data.context.maxAllocation() / Long.BYTES);
    index = seeds.index();
    planner = new SeedLookup(index, spec, MapFilterKind.of(spec), MapKernels.SCALAR, stats);
    edits = spec.metric() == SearchSpec.Metric.EDIT;
  }

  /** Null if the device failed, or if the group is too much for it to hold at once. */
  public @Nullable Found find(QueryGroup group) {
    return fallback.attempt(() -> onDevice(group));
  }

  private @Nullable Found onDevice(QueryGroup group) {
    var scanned = new BitSet();
    int[] shapes = cutIntoPieces(group, scanned);
    if (firstProbes[group.size()] > MAX_ROUND / 4) {
      return null;
    }
    lookUpPieces(group, shapes);
    long[] entries = entriesOfQueries(scanned);
    MeasuredKeys found = MeasuredKeys.NONE;
    rejected = 0;
    for (int from = 0, to = 0; from < group.size(); from = to) {
      SlicedStep.mayPause();
      long total = 0;
      for (; to < group.size() && total + entries[to] <= round; to++) {
        total += entries[to];
      }
      if (to == from || found.keys().length > MAX_ROUND) {
        return null;
      }
      found = found.followedBy(measure(verify(sift(firstProbes[from], firstProbes[to], total))));
    }
    stats.expectedCandidates.add(expected);
    stats.candidates.add(rejected);
    return new Found(found, scanned, rejected);
  }

  private int[] cutIntoPieces(QueryGroup group, BitSet scanned) {
    int[] shapes = new int[4 * group.size()];
    firstProbes = new int[group.size() + 1];
    expected = 0;
    for (int query = 0; query < group.size(); query++) {
      int length = group.lengths[query];
      int k = group.maxErrors[query];
      Pieces pieces = length > k ? planner.piecesToLookUp(length, k) : null;
      firstProbes[query + 1] = firstProbes[query];
      if (pieces != null) {
        shapes[4 * query] = group.firstBlocks[query];
        shapes[4 * query + 1] = length;
        shapes[4 * query + 2] = k;
        shapes[4 * query + 3] = pieces.step();
        firstProbes[query + 1] += (k + 1) * index.stride();
        expected += planner.expectedOccurrences();
      } else if (length > k) {
        scanned.set(query);
      }
    }
    return shapes;
  }

  private void lookUpPieces(QueryGroup group, int[] shapes) {
    int count = firstProbes[group.size()];
    lookUp.launch(
        count,
        seeds.buckets(),
        data.neighbourhoods.getFirst().buffer(),
        index.seedLength(),
        index.stride(),
        planner.testKind(1),
        planner.testKind(2),
        planes.write(group.planes, group.planes.length),
        queries.write(shapes, shapes.length),
        starts.write(firstProbes, firstProbes.length),
        group.size(),
        probes.reserve(3L * Long.BYTES * count),
        keyBases.reserve((long) Long.BYTES * count),
        counts.reserve((long) Integer.BYTES * count));
    entriesOfProbe = new int[count];
    counts.read(entriesOfProbe, count);
  }

  private long[] entriesOfQueries(BitSet scanned) {
    long[] entries = new long[firstProbes.length - 1];
    for (int query = 0; query < entries.length; query++) {
      for (int probe = firstProbes[query]; probe < firstProbes[query + 1]; probe++) {
        entries[query] += entriesOfProbe[probe];
      }
      if (planner.scansInsteadOf(entries[query])) {
        scanned.set(query);
        entries[query] = 0;
        Arrays.fill(entriesOfProbe, firstProbes[query], firstProbes[query + 1], 0);
      }
    }
    return entries;
  }

  /** Tests the entries of probes {@code [from, to)}, and returns how many passed. */
  private int sift(int from, int to, long entries) {
    int[] itemStarts = new int[to + 1];
    for (int probe = from; probe < to; probe++) {
      itemStarts[probe + 1] = itemStarts[probe] + (entriesOfProbe[probe] + 3 >> 2);
    }
    int[] passed = {0};
    sift.launch(
        itemStarts[to],
        data.neighbourhoods.getFirst().buffer(),
        0L,
        index.entries(),
        probes,
        starts.write(itemStarts, itemStarts.length),
        0,
        to,
        tallies.write(passed, 1),
        keys.reserve(Long.BYTES * entries),
        (int) entries);
    tallies.read(passed, 1);
    return passed[0];
  }

  private long[] verify(int count) {
    long bytes = (long) Long.BYTES * count;
    place.launch(
        count,
        seeds.positions(),
        index.stride(),
        probes,
        keyBases,
        count,
        keys,
        slots.reserve(bytes));
    int[] keptAndRejected = {0, 0};
    verify.launch(
        count,
        data.text.getFirst().buffer(),
        index.reference().span(),
        edits ? 1 : 0,
        planes,
        queries,
        keys,
        count,
        slots,
        tallies.write(keptAndRejected, 2),
        kept.reserve(bytes));
    tallies.read(keptAndRejected, 2);
    rejected += keptAndRejected[1];
    long[] found = new long[keptAndRejected[0]];
    kept.read(found, found.length);
    Arrays.sort(found);
    return found;
  }

  /** One launch here saves one for each chunk, each with the group's letters. */
  private MeasuredKeys measure(long[] sorted) {
    int[] values = new int[MeasuredKeys.WIDTH * sorted.length];
    measure.launch(
        sorted.length,
        data.text.getFirst().buffer(),
        edits ? 1 : 0,
        planes,
        queries,
        kept.write(sorted, sorted.length),
        sorted.length,
        measures.reserve((long) Integer.BYTES * values.length));
    measures.read(values, values.length);
    return new MeasuredKeys(sorted, values);
  }
}
