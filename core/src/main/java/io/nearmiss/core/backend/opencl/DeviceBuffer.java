package io.nearmiss.core.backend.opencl;

import java.util.Objects;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;

/** Memory on a device, which a kernel takes as a {@code __global} argument. */
public sealed class DeviceBuffer permits QueueBuffer {
  @Nullable cl_mem memory;

  DeviceBuffer(@Nullable cl_mem memory) {
    this.memory = memory;
  }

  final cl_mem memory() {
    return Objects.requireNonNull(memory, "a buffer is reserved or written before it is used");
  }
}
