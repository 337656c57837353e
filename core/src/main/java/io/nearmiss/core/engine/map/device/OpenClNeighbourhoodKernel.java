package io.nearmiss.core.engine.map.device;

import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.DeviceStage;
import io.nearmiss.core.backend.opencl.Kernel;
import io.nearmiss.core.backend.opencl.QueueBuffer;
import io.nearmiss.core.engine.map.seed.NeighbourhoodKernel;
import io.nearmiss.core.engine.map.seed.SeedHits;

/** Tests neighbourhoods on a device, four to a work item. */
public final class OpenClNeighbourhoodKernel extends DeviceStage implements NeighbourhoodKernel {
  private static final int FIRST_CAPACITY = 256;

  private final DeviceData data;
  private final CpuFallback fallback;
  private final NeighbourhoodKernel onCpu;
  private final Kernel sift = kernel("sift");
  private final QueueBuffer probeTable = newBuffer();
  private final QueueBuffer itemStarts = newBuffer();
  private final QueueBuffer counter = newBuffer();
  private final QueueBuffer results = newBuffer();
  private int capacity = FIRST_CAPACITY;

  public OpenClNeighbourhoodKernel(
      DeviceData data, CpuFallback fallback, NeighbourhoodKernel onCpu) {
    super(data.context, data.program);
    this.data = data;
    this.fallback = fallback;
    this.onCpu = onCpu;
  }

  @Override
  public int sift(SeedHits probes, int from, int to, long[] survivors) {
    return fallback.run(
        () -> onDevice(probes, from, to, survivors), () -> onCpu.sift(probes, from, to, survivors));
  }

  private int onDevice(SeedHits probes, int from, int to, long[] survivors) {
    int count = to - from;
    long[] table = new long[3 * count];
    int[] starts = new int[count + 1];
    for (int i = 0; i < count; i++) {
      table[3 * i] = probes.firstEntries[from + i];
      table[3 * i + 1] = probes.words[from + i];
      table[3 * i + 2] = (long) probes.counts[from + i] << 32 | probes.tests[from + i];
      starts[i + 1] = starts[i] + Math.ceilDiv(probes.counts[from + i], 4);
    }
    probeTable.write(table, table.length);
    itemStarts.write(starts, starts.length);
    int found = launch(starts[count], from, count);
    // The counter runs on when the buffer is full, so it says how much room a second run needs.
    if (found > capacity) {
      capacity = found;
      launch(starts[count], from, count);
    }
    results.read(survivors, found);
    return found;
  }

  private int launch(int items, int firstProbe, int probeCount) {
    int[] found = {0};
    counter.write(found, 1);
    results.reserve(8L * capacity);
    for (DeviceData.Shard shard : data.neighbourhoods) {
      sift.launch(
          items,
          shard.buffer(),
          shard.from(),
          shard.to(),
          probeTable,
          itemStarts,
          firstProbe,
          probeCount,
          counter,
          results,
          capacity);
    }
    counter.read(found, 1);
    return found[0];
  }
}
