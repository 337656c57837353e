package io.nearmiss.core.backend.opencl;

/** Work on a device that has a queue of its own, which it closes. One thread at a time. */
public abstract class DeviceStage implements AutoCloseable {
  private final DeviceQueue queue;
  private final Program program;

  protected DeviceStage(DeviceContext context, Program program) {
    this.program = program;
    queue = context.newQueue();
  }

  protected final Kernel kernel(String name) {
    return queue.kernel(program, name);
  }

  protected final QueueBuffer newBuffer() {
    return queue.newBuffer();
  }

  @Override
  public final void close() {
    queue.close();
  }
}
