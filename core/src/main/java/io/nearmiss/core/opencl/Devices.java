package io.nearmiss.core.opencl;

import io.nearmiss.core.search.Backend;
import io.nearmiss.core.search.BadSettingException;
import java.util.List;
import java.util.Optional;

/** Finds OpenCL devices and chooses the one that a back end runs on. */
public final class Devices {
  private Devices() {}

  /** Every usable device: GPUs first, then by compute units. The first call loads the drivers. */
  public static List<Device> list() {
    return Drivers.FOUND.devices();
  }

  /** Why {@link #list} is empty, and what to install. */
  public static String whyNone() {
    return Drivers.FOUND.problem();
  }

  /**
   * The device for a back end, or empty if its work stays on the processor.
   *
   * @throws BadSettingException if OpenCL is demanded and there is no device
   */
  public static Optional<Device> choose(Backend backend) {
    return switch (backend) {
      case SCALAR, VECTOR -> Optional.empty();
      case AUTO ->
          GpuHints.gpuPossible()
              ? list().stream().filter(device -> device.kind() == Device.Kind.GPU).findFirst()
              : Optional.empty();
      case OPENCL -> {
        if (list().isEmpty()) {
          throw new BadSettingException("the opencl back end has no device: " + whyNone());
        }
        yield Optional.of(list().getFirst());
      }
    };
  }
}
