package io.nearmiss.core.engine.gapped.device;

import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.DeviceStage;
import io.nearmiss.core.backend.opencl.Kernel;
import io.nearmiss.core.backend.opencl.QueueBuffer;
import io.nearmiss.core.engine.gapped.seed.FlankTest;
import io.nearmiss.core.engine.gapped.seed.Lookups;
import io.nearmiss.core.engine.gapped.seed.SeedFilter;
import io.nearmiss.core.engine.gapped.seed.SeedPlan;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The {@link SeedFilter} on a device. It also passes over the seeds at either end of each bucket
 * that have no anchor, which lead to no hit, except for calls, which count them.
 */
public final class DeviceSeedFilter extends DeviceStage implements Filter<Lookups> {
  /** A launch takes whole records up to so many samples. A longer one is left to the processor. */
  private static final int MAX_SAMPLES = 1 << 21;

  static final int ROW_INTS = 5;

  private final SeedPlan plan;
  private final FlankTest test;
  private final DeviceTable table;
  private final SeedFilter onProcessor;
  private final CpuFallback fallback;
  private final SearchStats stats;
  private final int strandBits;
  private final boolean testsAnchors;
  private final Kernel kernel = kernel("find_seeds");
  private final QueueBuffer letters = newBuffer();
  private final QueueBuffer records = newBuffer();
  private final QueueBuffer rows = newBuffer();
  private SequenceBatch batch = SequenceBatch.of();
  private int record;

  public DeviceSeedFilter(
      SearchSpec spec, FlankTest test, DeviceTable table, CpuFallback fallback, SearchStats stats) {
    super(table.context, table.program);
    plan = test.table.plan;
    this.test = test;
    this.table = table;
    this.fallback = fallback;
    this.stats = stats;
    onProcessor = new SeedFilter(test, null, spec.bothStrands(), stats);
    strandBits = spec.bothStrands() ? 1 : 0;
    testsAnchors = !spec.makesCalls() && plan.k() <= DeviceTable.MAX_ANCHOR_EDITS;
  }

  @Override
  public void open(SequenceBatch reads, int part) {
    batch = reads;
    record = 0;
    onProcessor.openAt(reads, reads.size());
  }

  @Override
  public @Nullable Lookups next(BooleanSupplier abandoned) {
    if (record < batch.size() && !abandoned.getAsBoolean()) {
      Lookups found = fallback.attempt(() -> onDevice(abandoned));
      if (found != null) {
        return found;
      }
      onProcessor.openAt(batch, record);
      record = batch.size();
    }
    return onProcessor.next(abandoned);
  }

  private @Nullable Lookups onDevice(BooleanSupplier abandoned) {
    int end = record;
    for (long samples = 0; end < batch.size(); end++) {
      samples += plan.samplesOf(batch.length(end));
      if (samples > MAX_SAMPLES) {
        break;
      }
    }
    if (end == record) {
      return null;
    }
    int[] firstSamples = new int[end - record + 1];
    for (int i = 0; i < end - record; i++) {
      firstSamples[i + 1] = firstSamples[i] + plan.samplesOf(batch.length(record + i));
    }
    int[] found = launch(firstSamples);
    long[] byItem = new long[found.length / ROW_INTS];
    Arrays.setAll(byItem, row -> (long) found[ROW_INTS * row] << 32 | row);
    Arrays.sort(byItem);
    var lookups = new Lookups(batch, abandoned);
    lookups.firstRecord = record;
    lookups.endRecord = end;
    int i = 0;
    for (long row : byItem) {
      int item = (int) (row >>> 32);
      for (; item >> strandBits >= firstSamples[i + 1]; i++) {
        record++;
      }
      keep(item - (firstSamples[i] << strandBits), found, ROW_INTS * (int) row, lookups);
    }
    record = end;
    stats.candidates.add(lookups.size());
    return lookups;
  }

  /** The rows of the records from the current one on, in no order. */
  private int[] launch(int[] firstSamples) {
    ByteRows reads = batch.letters();
    int count = firstSamples.length - 1;
    int[] described = new int[3 + 2 * count];
    for (int i = 0; i < count; i++) {
      described[2 + i] = reads.end(record + i) - reads.start(record);
    }
    System.arraycopy(firstSamples, 0, described, 2 + count, count + 1);
    int items = firstSamples[count] << strandBits;
    kernel.launch(
        items,
        table.bounds,
        table.flanks,
        table.positions,
        table.codes,
        test.table.span(),
        test.table.keyMask(),
        table.strandCodes,
        testsAnchors ? 1 : 0,
        strandBits,
        letters.write(reads.bytes(), reads.start(record), reads.end(record + count - 1)),
        records.write(described, described.length),
        count,
        rows.reserve((long) Integer.BYTES * ROW_INTS * items));
    records.read(described, 1);
    int[] found = new int[ROW_INTS * described[0]];
    rows.read(found, found.length);
    return found;
  }

  private void keep(int itemOfRecord, int[] found, int at, Lookups lookups) {
    int flanks = found[at + 1];
    int end = found[at + 3];
    int position = found[at + 4];
    int seed = position < 0 ? test.next(flanks, found[at + 2], end) : found[at + 2];
    if (seed < end) {
      boolean reverse = (itemOfRecord & strandBits) != 0;
      int start = (itemOfRecord >> strandBits) * plan.stride();
      lookups.add(
          record,
          reverse,
          reverse ? batch.length(record) - start - plan.length() : start,
          flanks,
          seed,
          end);
      lookups.setLastPosition(position < 0 ? test.table.position(seed) : position);
    }
  }
}
