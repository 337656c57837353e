package io.nearmiss.core.backend.opencl;

import static io.nearmiss.core.backend.opencl.DeviceException.guard;

import java.util.Objects;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_mem;

/** One queue's input or output, grown on demand. Transfers are done when their calls return. */
public final class QueueBuffer extends DeviceBuffer {
  private final DeviceContext context;
  private final cl_command_queue queue;
  private long capacity;

  QueueBuffer(DeviceContext context, cl_command_queue queue) {
    super(null);
    this.context = context;
    this.queue = queue;
  }

  /** Makes room for so many bytes. Growing discards the contents. */
  public QueueBuffer reserve(long bytes) {
    if (memory == null || bytes > capacity) {
      long grown = Math.max(bytes, Math.min(2 * capacity, context.maxAllocation()));
      release();
      memory = context.allocate(CL.CL_MEM_READ_WRITE, grown);
      capacity = grown;
    }
    return this;
  }

  /** Replaces the contents with the first {@code count} values. */
  public QueueBuffer write(byte[] values, int count) {
    Objects.checkFromIndexSize(0, count, values.length);
    return write(Pointer.to(values), count);
  }

  /** The same for {@code values[from, to)}. */
  public QueueBuffer write(byte[] values, int from, int to) {
    Objects.checkFromToIndex(from, to, values.length);
    return write(Pointer.to(values).withByteOffset(from), to - from);
  }

  public QueueBuffer write(int[] values, int count) {
    Objects.checkFromIndexSize(0, count, values.length);
    return write(Pointer.to(values), (long) Integer.BYTES * count);
  }

  public QueueBuffer write(long[] values, int count) {
    Objects.checkFromIndexSize(0, count, values.length);
    return write(Pointer.to(values), (long) Long.BYTES * count);
  }

  private QueueBuffer write(Pointer values, long bytes) {
    cl_mem target = reserve(bytes).memory();
    if (bytes > 0) {
      guard(
          "write to the device",
          () -> CL.clEnqueueWriteBuffer(queue, target, true, 0, bytes, values, 0, null, null));
    }
    return this;
  }

  /** Copies the first {@code count} values out. */
  public void read(int[] values, int count) {
    Objects.checkFromIndexSize(0, count, values.length);
    read(Pointer.to(values), (long) Integer.BYTES * count);
  }

  public void read(long[] values, int count) {
    Objects.checkFromIndexSize(0, count, values.length);
    read(Pointer.to(values), (long) Long.BYTES * count);
  }

  private void read(Pointer values, long bytes) {
    if (bytes > 0) {
      guard(
          "read from the device",
          () -> CL.clEnqueueReadBuffer(queue, memory(), true, 0, bytes, values, 0, null, null));
    }
  }

  void release() {
    cl_mem released = memory;
    memory = null;
    capacity = 0;
    if (released != null) {
      DeviceContext.release(() -> CL.clReleaseMemObject(released));
    }
  }
}
