package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.Device;
import io.nearmiss.core.backend.opencl.DeviceBuffer;
import io.nearmiss.core.backend.opencl.DeviceContext;
import io.nearmiss.core.backend.opencl.DeviceException;
import io.nearmiss.core.backend.opencl.DeviceStage;
import io.nearmiss.core.backend.opencl.Kernel;
import io.nearmiss.core.backend.opencl.Program;
import io.nearmiss.core.backend.opencl.QueueBuffer;
import io.nearmiss.core.sequence.SequenceBatch;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;

/** The lanes on an OpenCL device: a work item takes one probe along a slice of 64 stripes. */
final class DeviceLanePlan implements FilterPlan {
  /** Blocks for one launch times their symbols; it bounds the planes at a few megabytes. */
  private static final int BLOCK_SYMBOLS = 48;

  /** Keeps a launch short enough for a GPU that also drives a display. */
  private static final int PROBES_A_LAUNCH = 4096;

  /** Where the probes are few, the stripes are sliced until a launch has so many items a unit. */
  private static final int ITEMS_A_COMPUTE_UNIT = 512;

  private final LanePlan onCpu;
  private final LaneLayout layout;
  private final CpuFallback fallback;
  private final DeviceContext context;
  private final Program program;

  /** For each probe, where its rows and its strict rows begin; the next probe's rows end them. */
  private final DeviceBuffer bounds;

  private final DeviceBuffer rows;

  DeviceLanePlan(LanePlan onCpu, Device device, CpuFallback fallback) {
    this.onCpu = onCpu;
    this.fallback = fallback;
    layout = onCpu.layout;
    List<LaneProgram> programs = layout.programs;
    IntStream.Builder all = IntStream.builder();
    int[] starts = new int[2 * programs.size() + 1];
    int mostRows = 0;
    for (int i = 0; i < programs.size(); i++) {
      LaneProgram probe = programs.get(i);
      IntStream.concat(IntStream.of(probe.rows()), IntStream.of(probe.strict())).forEach(all);
      starts[2 * i + 1] = starts[2 * i] + probe.rows().length;
      starts[2 * i + 2] = starts[2 * i + 1] + probe.strict().length;
      mostRows = Math.max(mostRows, probe.rows().length);
    }
    // Rounded, so that the driver's cache of compiled programs serves similar searches.
    String options =
        "-DMAX_ROWS=" + Math.ceilDiv(mostRows, 32) * 32 + " -DGAPLESS=" + (layout.gapless ? 1 : 0);
    context = new DeviceContext(device);
    try {
      program = context.program(DeviceLanePlan.class, "lanes.cl", options);
      bounds = context.upload(MemorySegment.ofArray(starts));
      rows = context.upload(MemorySegment.ofArray(all.build().toArray()));
    } catch (DeviceException e) {
      context.close();
      throw e;
    }
  }

  @Override
  public String describe() {
    return "OpenCL lanes on " + context.device().name();
  }

  @Override
  public int tile() {
    return TILE * Math.max(1, BLOCK_SYMBOLS / layout.symbols());
  }

  @Override
  public PatternFilter newFilter() {
    return fallback.run(DeviceFilter::new, onCpu::newFilter);
  }

  @Override
  public void close() {
    context.close();
  }

  private final class DeviceFilter extends DeviceStage implements PatternFilter {
    private final PatternFilter standIn = onCpu.newFilter();
    private final Stripes stripes = layout.newStripes();
    private final QueueBuffer planes = newBuffer();
    private final QueueBuffer counter = newBuffer();
    private final QueueBuffer results = newBuffer();
    private final Kernel kernel = kernel("sift");

    DeviceFilter() {
      super(context, program);
    }

    @Override
    public void sift(SequenceBatch batch, Hints hints) {
      // Hints that a failing device has already given are merely given again.
      if (!fallback.succeeds(() -> siftOnDevice(batch, hints))) {
        standIn.sift(batch, hints);
      }
    }

    private void siftOnDevice(SequenceBatch batch, Hints hints) {
      layout.lay(batch, hints, stripes);
      planes.write(stripes.planes, stripes.blocks * stripes.blockSize);
      int probes = layout.programs.size();
      for (int first = 0; first < probes; first += PROBES_A_LAUNCH) {
        launch(first, Math.min(PROBES_A_LAUNCH, probes - first), hints);
      }
    }

    /** The results have room for all that one probe can give; more are split until they fit. */
    private void launch(int firstProbe, int probes, Hints hints) {
      int words = stripes.blocks * Stripes.WORDS;
      int groups = layout.groups(stripes);
      int room = words * groups;
      int[] count = {0};
      int wantedItems = ITEMS_A_COMPUTE_UNIT * context.device().computeUnits();
      int sliceGroups = Math.clamp((long) probes * room / wantedItems, 1, groups);
      int slices = Math.ceilDiv(groups, sliceGroups);
      kernel.launch(
          (long) probes * words * slices,
          probes * words * slices,
          firstProbe,
          words,
          groups,
          slices,
          sliceGroups,
          layout.extraSteps / Hints.GROUP,
          layout.errors,
          stripes.stride(),
          stripes.blockSize,
          planes,
          bounds,
          rows,
          room,
          counter.write(count, 1),
          results.reserve(2L * Long.BYTES * room));
      counter.read(count, 1);
      if (count[0] > room) {
        launch(firstProbe, probes / 2, hints);
        launch(firstProbe + probes / 2, probes - probes / 2, hints);
        return;
      }
      long[] found = new long[2 * count[0]];
      results.read(found, found.length);
      for (int i = 0; i < found.length; i += 2) {
        int item = (int) (found[i] >>> 32);
        LaneProgram probe = layout.programs.get(firstProbe + item / words);
        stripes.hint(probe, item % words, (int) found[i], found[i + 1], hints);
      }
    }
  }
}
