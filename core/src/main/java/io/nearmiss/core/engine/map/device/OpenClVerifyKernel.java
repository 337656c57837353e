package io.nearmiss.core.engine.map.device;

import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.DeviceStage;
import io.nearmiss.core.backend.opencl.Kernel;
import io.nearmiss.core.backend.opencl.QueueBuffer;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.engine.map.verify.MapCandidates;
import io.nearmiss.core.engine.map.verify.VerifyKernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Verifies a chunk on a device, a work item for each candidate. Each has its own result slot. */
public final class OpenClVerifyKernel extends DeviceStage implements VerifyKernel {
  private final DeviceData data;
  private final CpuFallback fallback;
  private final VerifyKernel onCpu;
  private final Kernel hamming = kernel("count_mismatches");
  private final Kernel edit = kernel("fill_bands");
  private final QueueBuffer planes = newBuffer();
  private final QueueBuffer shapes = newBuffer();
  private final QueueBuffer diagonals = newBuffer();
  private final QueueBuffer[] outputs = {newBuffer(), newBuffer(), newBuffer()};

  public OpenClVerifyKernel(DeviceData data, CpuFallback fallback, VerifyKernel onCpu) {
    super(data.context, data.program);
    this.data = data;
    this.fallback = fallback;
    this.onCpu = onCpu;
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

  private boolean tryDevice(Kernel kernel, MapCandidates candidates, int[]... results) {
    return Arrays.stream(candidates.widths()).anyMatch(width -> width == 0)
        && Arrays.stream(candidates.group().lengths).allMatch(n -> n <= data.maxQueryLength)
        && fallback.succeeds(() -> run(kernel, candidates, results));
  }

  private void run(Kernel kernel, MapCandidates candidates, int[][] results) {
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
      List<Object> arguments =
          new ArrayList<>(
              List.of(shard.buffer(), shard.from(), shard.to(), planes, shapes, diagonals, count));
      arguments.addAll(List.of(outputs).subList(0, results.length));
      kernel.launch(count, arguments.toArray());
    }
    for (int i = 0; i < results.length; i++) {
      outputs[i].read(results[i], count);
    }
  }
}
