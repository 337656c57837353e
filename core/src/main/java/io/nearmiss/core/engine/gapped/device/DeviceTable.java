package io.nearmiss.core.engine.gapped.device;

import io.nearmiss.core.align.extend.DeviceExtender;
import io.nearmiss.core.backend.opencl.Device;
import io.nearmiss.core.backend.opencl.DeviceBuffer;
import io.nearmiss.core.backend.opencl.DeviceContext;
import io.nearmiss.core.backend.opencl.Program;
import io.nearmiss.core.engine.gapped.seed.SeedPlan;
import io.nearmiss.core.engine.gapped.seed.SeedTable;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** A {@link SeedTable} on a device. Thread-safe. */
public final class DeviceTable implements AutoCloseable {
  /** Beyond this k, a test for anchors is too long for one work item. */
  static final int MAX_ANCHOR_EDITS = 15;

  public final DeviceContext context;
  final Program program;
  final DeviceBuffer bounds;
  final DeviceBuffer flanks;
  final DeviceBuffer positions;
  public final DeviceBuffer codes;

  public final DeviceBuffer strandCodes;

  public DeviceTable(Device device, SeedTable table) {
    SeedPlan plan = table.plan;
    List<MemorySegment> arrays = table.arrays();
    String options =
        "-DWINDOW=%s -DK=%s -DLENGTH=%s -DSTRIDE=%s -DFLANK=%s -DMAX_FLANK=%s -DROW_INTS=%s"
            .formatted(
                plan.window(),
                Math.min(plan.k(), MAX_ANCHOR_EDITS),
                plan.length(),
                plan.stride(),
                plan.flank(),
                SeedPlan.MAX_FLANK,
                DeviceSeedFilter.ROW_INTS);
    context = new DeviceContext(device);
    try {
      context.requireRoom(arrays.stream().mapToLong(MemorySegment::byteSize).sum());
      program = context.program(DeviceTable.class, "anchors.cl", options);
      bounds = context.upload(arrays.get(0));
      flanks = context.upload(arrays.get(1));
      positions = context.upload(arrays.get(2));
      codes = context.upload(arrays.get(3));
      strandCodes = context.upload(DeviceExtender.strandCodes());
    } catch (RuntimeException e) {
      context.close();
      throw e;
    }
  }

  @Override
  public void close() {
    context.close();
  }
}
