package io.nearmiss.core.backend.opencl;

import static io.nearmiss.core.backend.opencl.DeviceException.guard;

import java.util.concurrent.locks.LockSupport;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_command_queue;
import org.jocl.cl_event;
import org.jocl.cl_kernel;

/** A kernel bound to one queue. */
public final class Kernel {
  /** Fixed, because some drivers compile a kernel again for each group size that they see. */
  static final int GROUP_SIZE = 64;

  private static final long SHORTEST_NAP_NANOS = 100_000;
  private static final long LONGEST_NAP_NANOS = 20_000_000;

  private final cl_command_queue queue;
  private final String name;
  private final cl_kernel kernel;
  private final long groupSize;

  /** What the last launch suggests for the next. */
  private double nanosAnItem;

  Kernel(cl_command_queue queue, Device device, Program program, String name, int wantedSize) {
    this.queue = queue;
    this.name = name;
    kernel = CL.clCreateKernel(program.handle(), name, null);
    long[] most = new long[1];
    CL.clGetKernelWorkGroupInfo(
        kernel, device.id(), CL.CL_KERNEL_WORK_GROUP_SIZE, Sizeof.size_t, Pointer.to(most), null);
    groupSize = Math.min(wantedSize, most[0]);
  }

  /**
   * Runs the kernel to its end. The items are rounded up to whole work groups, so the kernel must
   * compare its global id with a count among its arguments.
   *
   * @param arguments each a {@link DeviceBuffer}, an Integer or a Long
   */
  public void launch(long items, Object... arguments) {
    if (items == 0) {
      return;
    }
    long[] global = {Math.ceilDiv(items, groupSize) * groupSize};
    long[] local = {groupSize};
    guard(
        "run kernel " + name,
        () -> {
          for (int i = 0; i < arguments.length; i++) {
            bind(i, arguments[i]);
          }
          var launched = new cl_event();
          CL.clEnqueueNDRangeKernel(queue, kernel, 1, null, global, local, 0, null, launched);
          try {
            // Waiting in a later transfer instead would pin its array, and hold up the collector.
            nanosAnItem = (double) sleepUntilDone(launched, (long) (nanosAnItem * items)) / items;
          } finally {
            DeviceContext.release(() -> CL.clReleaseEvent(launched));
          }
          return true;
        });
  }

  /**
   * Some drivers keep a core busy for as long as their own calls wait. Each waking costs processor
   * time too, so the first nap lasts as long as the launch is expected to.
   *
   * @return what to expect of a like launch
   */
  private long sleepUntilDone(cl_event launched, long expectedNanos) {
    CL.clFlush(queue);
    long start = System.nanoTime();
    long running = expectedNanos / 2;
    for (long nap = expectedNanos; ; nap = running / 2) {
      LockSupport.parkNanos(Math.clamp(nap, SHORTEST_NAP_NANOS, LONGEST_NAP_NANOS));
      if (isDone(launched)) {
        return running;
      }
      running = System.nanoTime() - start;
    }
  }

  private boolean isDone(cl_event launched) {
    int[] status = new int[1];
    CL.clGetEventInfo(
        launched, CL.CL_EVENT_COMMAND_EXECUTION_STATUS, Sizeof.cl_int, Pointer.to(status), null);
    if (status[0] < 0) {
      throw new DeviceException("kernel " + name + " failed: " + CL.stringFor_errorCode(status[0]));
    }
    return status[0] == CL.CL_COMPLETE;
  }

  /** Runs so many work groups to their end. */
  public void launchGroups(int groups, Object... arguments) {
    launch(groups * groupSize, arguments);
  }

  private void bind(int index, Object argument) {
    switch (argument) {
      case DeviceBuffer buffer ->
          CL.clSetKernelArg(kernel, index, Sizeof.cl_mem, Pointer.to(buffer.memory()));
      case Integer value ->
          CL.clSetKernelArg(kernel, index, Sizeof.cl_int, Pointer.to(new int[] {value}));
      case Long value ->
          CL.clSetKernelArg(kernel, index, Sizeof.cl_long, Pointer.to(new long[] {value}));
      default -> throw new IllegalArgumentException("not a kernel argument: " + argument);
    }
  }

  void release() {
    DeviceContext.release(() -> CL.clReleaseKernel(kernel));
  }
}
