package io.nearmiss.core.backend.opencl;

import static io.nearmiss.core.backend.opencl.DeviceException.guard;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_context;
import org.jocl.cl_device_id;
import org.jocl.cl_mem;
import org.jocl.cl_program;
import org.slf4j.LoggerFactory;

/**
 * One search's programs and read-only data on a device. Thread-safe. Every failure of the device is
 * a {@link DeviceException}.
 */
public final class DeviceContext implements AutoCloseable {
  /** A system property that lowers the size of the largest buffer, in bytes. */
  static final String MAX_ALLOCATION = "nearmiss.opencl.maxAllocation";

  private static final long UPLOAD_STEP = 1 << 22;

  private final Device device;
  private final long maxAllocation;
  private final cl_context context;
  private final Map<String, Program> programs = new HashMap<>();
  private final List<cl_mem> uploads = new ArrayList<>();
  private long uploadedBytes;
  private int openQueues;
  private boolean closed;

  public DeviceContext(Device device) {
    this.device = device;
    maxAllocation = Math.min(device.maxAllocation(), Long.getLong(MAX_ALLOCATION, Long.MAX_VALUE));
    context =
        guard(
            "open " + device.name(),
            () -> CL.clCreateContext(null, 1, new cl_device_id[] {device.id()}, null, null, null));
  }

  public Device device() {
    return device;
  }

  /** The largest buffer, in bytes. Callers split larger data. */
  public long maxAllocation() {
    return maxAllocation;
  }

  /**
   * Compiles an OpenCL C 1.2 resource that lies beside a class, once for each set of options.
   * Kernels must guard their divisors: on a CPU device, a division by zero kills the JVM.
   *
   * @param options compiler options, such as {@code -DWORDS=2}; format numbers with %s, since %d
   *     writes the locale's digits
   */
  public Program program(Class<?> owner, String resource, String options) {
    return program(owner, List.of(resource), options);
  }

  /** The same for several resources, each of which may use those before it. */
  public synchronized Program program(Class<?> owner, List<String> resources, String options) {
    requireOpen();
    String[] sources = resources.stream().map(name -> source(owner, name)).toArray(String[]::new);
    return programs.computeIfAbsent(
        owner.getPackageName() + '/' + resources + ' ' + options,
        _ -> guard("compile " + String.join(" and ", resources), () -> build(sources, options)));
  }

  /** Whether so many more bytes may be uploaded. */
  public boolean hasRoom(long bytes) {
    return bytes <= DeviceMemory.room(device);
  }

  /** Fails unless so many more bytes may be uploaded. */
  public void requireRoom(long bytes) {
    DeviceMemory.require(device, bytes);
  }

  /** Copies data to the device, where it stays until this context is closed. */
  public synchronized DeviceBuffer upload(MemorySegment data) {
    requireOpen();
    DeviceMemory.take(device, data.byteSize());
    uploadedBytes += data.byteSize();
    cl_mem memory = allocate(CL.CL_MEM_READ_ONLY, data.byteSize());
    uploads.add(memory);
    cl_command_queue queue = commandQueue();
    try {
      for (long done = 0; done < data.byteSize(); done += UPLOAD_STEP) {
        long at = done;
        MemorySegment step = data.asSlice(at, Math.min(UPLOAD_STEP, data.byteSize() - at));
        // A copy, because the driver would crash on memory whose owner is closed meanwhile.
        Pointer bytes = Pointer.to(step.toArray(JAVA_BYTE));
        guard(
            "copy data to the device",
            () ->
                CL.clEnqueueWriteBuffer(
                    queue, memory, true, at, step.byteSize(), bytes, 0, null, null));
      }
    } finally {
      release(() -> CL.clReleaseCommandQueue(queue));
    }
    return new DeviceBuffer(memory);
  }

  /** A queue for one filter or verifier, which closes it. */
  public synchronized DeviceQueue newQueue() {
    requireOpen();
    var queue = new DeviceQueue(this, commandQueue());
    openQueues++;
    return queue;
  }

  /** Frees the device's memory, as soon as no open queue can still be reading it. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      releaseIfUnused();
    }
  }

  synchronized void queueClosed() {
    openQueues--;
    releaseIfUnused();
  }

  cl_mem allocate(long access, long bytes) {
    if (bytes > maxAllocation) {
      throw new DeviceException(
          "a buffer of " + bytes + " bytes exceeds the device's limit of " + maxAllocation);
    }
    // OpenCL has no empty buffers.
    return guard(
        "allocate " + bytes + " bytes on the device",
        () -> CL.clCreateBuffer(context, access, Math.max(1, bytes), null, null));
  }

  /** A lost device may refuse even to free things, and that must not fail the search. */
  static void release(Runnable call) {
    try {
      call.run();
    } catch (CLException e) {
      LoggerFactory.getLogger(DeviceContext.class).debug("Cannot free an OpenCL object", e);
    }
  }

  private void releaseIfUnused() {
    if (closed && openQueues == 0) {
      uploads.forEach(memory -> release(() -> CL.clReleaseMemObject(memory)));
      programs.values().forEach(program -> release(() -> CL.clReleaseProgram(program.handle())));
      release(() -> CL.clReleaseContext(context));
      DeviceMemory.free(device, uploadedBytes);
    }
  }

  private void requireOpen() {
    if (closed) {
      throw new DeviceException("the device's context is closed");
    }
  }

  // Its successor needs OpenCL 2.0, which macOS and Oclgrind lack.
  @SuppressWarnings("deprecation")
  private cl_command_queue commandQueue() {
    return guard("open a queue", () -> CL.clCreateCommandQueue(context, device.id(), 0, null));
  }

  private Program build(String[] sources, String options) {
    cl_program program = CL.clCreateProgramWithSource(context, sources.length, sources, null, null);
    try {
      CL.clBuildProgram(program, 0, null, "-cl-std=CL1.2 " + options, null, null);
    } catch (CLException e) {
      release(() -> CL.clReleaseProgram(program));
      throw e;
    }
    return new Program(program);
  }

  private static String source(Class<?> owner, String resource) {
    return Uncheck.get(() -> IOUtils.toString(owner.getResource(resource), StandardCharsets.UTF_8));
  }
}
