package io.nearmiss.core.backend.opencl;

import org.jocl.cl_device_id;

/**
 * An OpenCL device as its driver describes it.
 *
 * @param maxAllocation the largest single buffer, in bytes
 */
public record Device(
    String name,
    String platform,
    String version,
    Kind kind,
    int computeUnits,
    long memory,
    long maxAllocation,
    cl_device_id id) {

  /** The kinds of device, the preferred first. */
  public enum Kind {
    GPU,
    ACCELERATOR,
    CPU
  }
}
