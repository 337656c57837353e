package io.nearmiss.core.backend.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Runs kernels in a child JVM whose only device is Oclgrind, which checks bounds and races. It
 * interprets them, about a million instructions a second, so inputs must be tiny. The child's
 * locale is Persian, whose digits would break a kernel's build if they reached the compiler's
 * options.
 */
public final class Oclgrind {
  private Oclgrind() {}

  /** Runs a class with a no-argument constructor, and fails if it throws or Oclgrind objects. */
  public static void assertClean(Class<? extends Runnable> work, Path folder)
      throws IOException, InterruptedException {
    assertThat(findings(work, folder)).as("Oclgrind's log").isEmpty();
  }

  static String findings(Class<? extends Runnable> work, Path folder)
      throws IOException, InterruptedException {
    Optional<Path> library =
        Stream.of("/usr/lib/oclgrind", "/usr/lib64", "/usr/lib", "/usr/local/lib")
            .map(lib -> Path.of(lib, "liboclgrind-rt-icd.so"))
            .filter(Files::exists)
            .findFirst();
    if (library.isEmpty()) {
      OpenClTests.skip("Oclgrind is not installed (Debian: oclgrind)");
    }
    Path vendors = Files.createDirectories(folder.resolve("vendors"));
    Files.writeString(vendors.resolve("oclgrind.icd"), library.orElseThrow() + "\n");
    Path log = folder.resolve("oclgrind.log");
    Path output = folder.resolve("output.txt");
    var command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "--add-modules=jdk.incubator.vector",
            "--enable-native-access=ALL-UNNAMED",
            "-XX:TieredStopAtLevel=1",
            "-Duser.language=fa",
            "-Duser.country=IR",
            "-cp",
            System.getProperty("java.class.path"),
            Oclgrind.class.getName(),
            work.getName());
    command
        .environment()
        .putAll(
            Map.of(
                "OCL_ICD_VENDORS", vendors.toString(),
                "OCLGRIND_DATA_RACES", "1",
                "OCLGRIND_LOG", log.toString()));
    Process child = command.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    try {
      assertThat(child.waitFor(5, TimeUnit.MINUTES)).as("Oclgrind ended").isTrue();
    } finally {
      child.destroyForcibly();
    }
    assertThat(child.exitValue()).as(Files.readString(output)).isZero();
    assertThat(Files.readString(output)).doesNotContain("OpenCL failed");
    // Oclgrind makes its log when a context opens, so a missing one means that nothing was checked.
    return Files.readString(log);
  }

  public static void main(String[] arguments) throws ReflectiveOperationException {
    assertThat(Devices.list()).singleElement().extracting(Device::platform).isEqualTo("Oclgrind");
    assertThat("%d".formatted(7)).as("a number in this locale").isNotEqualTo("7");
    var constructor = Class.forName(arguments[0]).getDeclaredConstructor();
    constructor.setAccessible(true);
    ((Runnable) constructor.newInstance()).run();
  }
}
