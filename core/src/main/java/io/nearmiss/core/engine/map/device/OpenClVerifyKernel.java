package io.nearmiss.core.engine.map.device;

import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.DeviceQueue;
import io.nearmiss.core.backend.opencl.Kernel;
import io.nearmiss.core.backend.opencl.QueueBuffer;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.engine.map.verify.MapCandidates;
import io.nearmiss.core.engine.map.verify.VerifyKernel;
import java.util.Arrays;

/** Verifies a chunk on a device, a work item for each candidate. Each has its own result slot. */
public final class OpenClVerifyKernel implements VerifyKernel {
  private final DeviceData data;
  private final CpuFallback fallback;
  private final VerifyKernel onCpu;
  private final DeviceQueue queue;
  private final Kernel hamming;
  private final Kernel edit;
  private final QueueBuffer planes;
  private final QueueBuffer shapes;
  private final QueueBuffer diagonals;
  private final QueueBuffer[] outputs = new QueueBuffer[3];

  public OpenClVerifyKernel(DeviceData data, CpuFallback fallback, VerifyKernel onCpu) {
    this.data = data;
    this.fallback = fallback;
    this.onCpu = onCpu;
    queue = data.context.newQueue();
    hamming = queue.kernel(data.program, "count_mismatches");
    edit = queue.kernel(data.program, "fill_bands");
    planes = queue.newBuffer();
    shapes = queue.newBuffer();
    diagonals = queue.newBuffer();
    Arrays.setAll(outputs, _ -> queue.newBuffer());
  }

  @Override
  public void countMismatches(MapCandidates candidates, int[] distances) {
    if (!tryDevice(hamming, candidates, distances)) {
      onCpu.countMismatches(candidates, distances);
    }
  }

  @Override
  public void fillBands(MapCandidates candidates, int[] firstCells, int[] pvs, int[] mvs) {
    if (!tryDevice(edit, candidates, firstCells, pvs, mvs)) {
      onCpu.fillBands(candidates, firstCells, pvs, mvs);
    }
  }

  @Override
  public void close() {
    queue.close();
  }

  private boolean tryDevice(Kernel kernel, MapCandidates candidates, int[]... results) {
    return Arrays.stream(candidates.widths()).anyMatch(width -> width == 0)
        && Arrays.stream(candidates.group().lengths).allMatch(n -> n <= data.maxQueryLength)
        && fallback.run(() -> run(kernel, candidates, results), () -> false);
  }

  private boolean run(Kernel kernel, MapCandidates candidates, int[][] results) {
    QueryGroup group = candidates.group();
    int count = candidates.size();
    int[] shape = new int[3 * count];
    for (int i = 0; i < count; i++) {
      int query = candidates.queries()[i];
      shape[3 * i] = group.firstBlocks[query];
      shape[3 * i + 1] = candidates.widths()[i] == 0 ? group.lengths[query] : 0;
      shape[3 * i + 2] = group.maxErrors[query];
    }
    planes.write(group.planes, group.planes.length);
    shapes.write(shape, shape.length);
    diagonals.write(candidates.positions(), count);
    for (QueueBuffer output : outputs) {
      output.reserve(4L * count);
    }
    for (DeviceData.Shard shard : data.text) {
      Object[] arguments = {
        shard.buffer(),
        shard.from(),
        shard.to(),
        planes,
        shapes,
        diagonals,
        count,
        outputs[0],
        outputs[1],
        outputs[2]
      };
      int unusedOutputs = outputs.length - results.length;
      kernel.launch(count, Arrays.copyOf(arguments, arguments.length - unusedOutputs));
    }
    for (int i = 0; i < results.length; i++) {
      outputs[i].read(results[i], count);
    }
    return true;
  }
}
