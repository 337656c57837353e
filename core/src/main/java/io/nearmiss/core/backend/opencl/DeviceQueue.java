package io.nearmiss.core.backend.opencl;

import static io.nearmiss.core.backend.opencl.DeviceException.guard;

import java.util.ArrayList;
import java.util.List;
import org.jocl.CL;
import org.jocl.cl_command_queue;

/** A command queue with its own buffers and kernels. One thread at a time. */
public final class DeviceQueue implements AutoCloseable {
  private final DeviceContext context;
  private final cl_command_queue queue;
  private final List<QueueBuffer> buffers = new ArrayList<>();
  private final List<Kernel> kernels = new ArrayList<>();
  private boolean closed;

  DeviceQueue(DeviceContext context, cl_command_queue queue) {
    this.context = context;
    this.queue = queue;
  }

  /** An empty buffer that lives as long as this queue. */
  public QueueBuffer newBuffer() {
    buffers.add(new QueueBuffer(context, queue));
    return buffers.getLast();
  }

  /**
   * This queue's own handle on a kernel, to be kept and launched many times. A failure closes the
   * queue, which is of no use without it.
   */
  public Kernel kernel(Program program, String name) {
    return kernel(program, name, Kernel.GROUP_SIZE);
  }

  /** The same with work groups of at most so many items. */
  public Kernel kernel(Program program, String name, int groupSize) {
    try {
      kernels.add(
          guard(
              "load kernel " + name,
              () -> new Kernel(queue, context.device(), program, name, groupSize)));
    } catch (DeviceException e) {
      close();
      throw e;
    }
    return kernels.getLast();
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      kernels.forEach(Kernel::release);
      buffers.forEach(QueueBuffer::release);
      DeviceContext.release(() -> CL.clReleaseCommandQueue(queue));
      context.queueClosed();
    }
  }
}
