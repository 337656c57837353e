package io.nearmiss.core.engine.screen.verify;

import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.Device;
import io.nearmiss.core.backend.opencl.DeviceBuffer;
import io.nearmiss.core.backend.opencl.DeviceContext;
import io.nearmiss.core.backend.opencl.Program;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Reference;
import org.jspecify.annotations.Nullable;

/** A search's OpenCL device, which gets the kernel and the reference at first use. Thread-safe. */
public final class WindowDevice implements AutoCloseable {
  /** What is on the device. */
  record Loaded(DeviceContext context, Program program, DeviceBuffer reference) {}

  final CpuFallback fallback;

  private final Device device;
  private final SearchSpec spec;
  private final Reference reference;
  private final SearchStats stats;
  private @Nullable DeviceContext context;
  private @Nullable Loaded loaded;

  public WindowDevice(Device device, SearchSpec spec, Reference reference, SearchStats stats) {
    this.device = device;
    this.spec = spec;
    this.reference = reference;
    this.stats = stats;
    fallback = new CpuFallback(stats);
  }

  synchronized Loaded load() {
    if (loaded == null) {
      if (context == null) {
        context = new DeviceContext(device);
      }
      String options = spec.alphabet() == Alphabet.DNA ? "-DDNA" : "";
      Program program = context.program(WindowDevice.class, "extend.cl", options);
      loaded = new Loaded(context, program, context.upload(reference.storage()));
      stats.notePlan("candidates extended by OpenCL on " + device.name());
    }
    return loaded;
  }

  @Override
  public synchronized void close() {
    if (context != null) {
      context.close();
    }
  }
}
