package io.nearmiss.core.backend.opencl;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.slf4j.LoggerFactory;

/**
 * What the installed OpenCL drivers offer. They are loaded once, when this class is first used.
 *
 * @param problem what to tell the user if there are no devices
 */
record Drivers(List<Device> devices, String problem) {
  private static final String INSTALL_DRIVER =
      "; install your GPU's OpenCL driver, or PoCL for the CPU (Debian: pocl-opencl-icd)";

  static final Drivers FOUND = load();

  private static Drivers load() {
    keepDivisionByZeroAnException();
    // JOCL otherwise loads whatever has its library's name in the shared temporary folder.
    System.setProperty("uniqueLibraryNames", "true");
    try {
      CL.setExceptionsEnabled(true);
      var devices = new ArrayList<Device>();
      for (cl_platform_id platform : platforms()) {
        addDevices(platform, devices);
      }
      devices.sort(Comparator.comparing(Device::kind).thenComparingInt(d -> -d.computeUnits()));
      return new Drivers(List.copyOf(devices), "no driver offers a device" + INSTALL_DRIVER);
    } catch (CLException e) {
      return new Drivers(List.of(), "no OpenCL driver (" + e.getMessage() + ")" + INSTALL_DRIVER);
    } catch (LinkageError _) {
      return new Drivers(
          List.of(),
          "the OpenCL library cannot be loaded (Debian: ocl-icd-libopencl1)" + INSTALL_DRIVER);
    }
  }

  /** PoCL otherwise takes over SIGFPE, after which Java's {@code 7 / 0} quietly gives 7. */
  @SuppressWarnings("restricted")
  private static void keepDivisionByZeroAnException() {
    Linker linker = Linker.nativeLinker();
    Optional<MemorySegment> address = linker.defaultLookup().find("setenv");
    if (address.isEmpty()) {
      return;
    }
    MethodHandle setenv =
        linker.downcallHandle(address.get(), FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, JAVA_INT));
    try (Arena arena = Arena.ofConfined()) {
      setenv.invokeExact(arena.allocateFrom("POCL_SIGFPE_HANDLER"), arena.allocateFrom("0"), 1);
    } catch (Throwable e) {
      throw new IllegalStateException("cannot set POCL_SIGFPE_HANDLER", e);
    }
  }

  private static cl_platform_id[] platforms() {
    int[] count = new int[1];
    CL.clGetPlatformIDs(0, null, count);
    var platforms = new cl_platform_id[count[0]];
    CL.clGetPlatformIDs(count[0], platforms, null);
    return platforms;
  }

  /** One broken or idle driver must not hide the devices of the others. */
  private static void addDevices(cl_platform_id platform, List<Device> devices) {
    try {
      int[] count = new int[1];
      CL.clGetDeviceIDs(platform, CL.CL_DEVICE_TYPE_ALL, 0, null, count);
      var ids = new cl_device_id[count[0]];
      CL.clGetDeviceIDs(platform, CL.CL_DEVICE_TYPE_ALL, count[0], ids, null);
      for (cl_device_id id : ids) {
        if (usable(id)) {
          devices.add(describe(platform, id));
        }
      }
    } catch (CLException e) {
      LoggerFactory.getLogger(Drivers.class).debug("An OpenCL driver lists no device", e);
    }
  }

  /** Kernels are compiled from source and read little-endian data. */
  private static boolean usable(cl_device_id id) {
    return smallNumber(id, CL.CL_DEVICE_AVAILABLE) != 0
        && smallNumber(id, CL.CL_DEVICE_COMPILER_AVAILABLE) != 0
        && smallNumber(id, CL.CL_DEVICE_ENDIAN_LITTLE) != 0;
  }

  private static Device describe(cl_platform_id platform, cl_device_id id) {
    long type = number(id, CL.CL_DEVICE_TYPE);
    Device.Kind kind =
        (type & CL.CL_DEVICE_TYPE_CPU) != 0
            ? Device.Kind.CPU
            : (type & CL.CL_DEVICE_TYPE_GPU) != 0 ? Device.Kind.GPU : Device.Kind.ACCELERATOR;
    return new Device(
        text((size, into, got) -> CL.clGetDeviceInfo(id, CL.CL_DEVICE_NAME, size, into, got)),
        text(
            (size, into, got) ->
                CL.clGetPlatformInfo(platform, CL.CL_PLATFORM_NAME, size, into, got)),
        text((size, into, got) -> CL.clGetDeviceInfo(id, CL.CL_DEVICE_VERSION, size, into, got)),
        kind,
        smallNumber(id, CL.CL_DEVICE_MAX_COMPUTE_UNITS),
        number(id, CL.CL_DEVICE_GLOBAL_MEM_SIZE),
        number(id, CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE),
        id);
  }

  private static int smallNumber(cl_device_id id, int property) {
    int[] value = new int[1];
    CL.clGetDeviceInfo(id, property, Sizeof.cl_uint, Pointer.to(value), null);
    return value[0];
  }

  private static long number(cl_device_id id, int property) {
    long[] value = new long[1];
    CL.clGetDeviceInfo(id, property, Sizeof.cl_ulong, Pointer.to(value), null);
    return value[0];
  }

  private static String text(TextQuery query) {
    byte[] bytes = new byte[4096];
    long[] size = new long[1];
    query.read(bytes.length, Pointer.to(bytes), size);
    return new String(bytes, 0, (int) size[0], StandardCharsets.UTF_8).trim();
  }

  private interface TextQuery {
    void read(long size, Pointer into, long[] sizeRead);
  }
}
