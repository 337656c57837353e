package io.nearmiss.gateway.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a small checkout, with a Maven and a Java that only say how they were called. */
@Timeout(120)
class LauncherTest {
  private record Outcome(int status, List<String> out, String err) {}

  @TempDir Path folder;
  private Path checkout;

  @BeforeEach
  void makeCheckout() throws IOException {
    checkout = Files.createDirectories(folder.resolve("my checkout/bin")).getParent();
    for (String script : List.of("bin/nearmiss", "bin/find-java.bash")) {
      Files.copy(Path.of("..", script), checkout.resolve(script), COPY_ATTRIBUTES);
    }
    Files.createDirectories(checkout.resolve("gateway/src/main"));
    Files.createFile(checkout.resolve("pom.xml"));
    Files.createFile(checkout.resolve("gateway/pom.xml"));
    Files.createSymbolicLink(folder.resolve("link"), Path.of("my checkout/bin/nearmiss"));
    script("jdk/bin/java", "printf '%s\\n' \"$@\"");
    script("jdk/bin/javac", "");
    Files.writeString(folder.resolve("jdk/release"), "JAVA_VERSION=\"25.0.1\"\n");
    script(
        "tools/mvn",
        """
        echo maven speaks; echo >>builds; [ -z "$BREAK_BUILD" ] || exit 1
        lib='my checkout/gateway/target/lib'; mkdir -p "$lib"; touch "$lib/nearmiss-gateway.jar"
        """);
  }

  @Test
  void itBuildsOnlyWhenStaleAndKeepsTheBuildOffStandardOutput() throws Exception {
    Outcome first = launch(Map.of());
    assertThat(first.out())
        .doesNotContain("maven speaks")
        .endsWith(Main.class.getName(), "map", "a b");
    launch(Map.of());
    assertThat(Files.readAllLines(folder.resolve("builds"))).hasSize(1);
    Files.setLastModifiedTime(
        checkout.resolve("gateway/target/launcher/built"), FileTime.fromMillis(0));
    launch(Map.of());
    assertThat(Files.readAllLines(folder.resolve("builds"))).hasSize(2);
  }

  @Test
  void hidesTheIncubatorWarningAndNothingElseThatJavaSays() throws Exception {
    script(
        "jdk/bin/java",
        """
        echo 'WARNING: Using incubator modules: jdk.incubator.vector' >&2
        echo 'nearmiss: own words' >&9
        echo 'Error: no such option' >&2
        exit 3
        """);
    assertThat(launch(Map.of()).status()).isEqualTo(3);
    Path errors = folder.resolve("errors");
    await()
        .atMost(Duration.ofSeconds(90))
        .until(() -> Files.readString(errors).contains("Error: no such option"));
    assertThat(Files.readString(errors)).contains("own words").doesNotContain("incubator");
  }

  @Test
  void aFailedBuildRunsNothing() throws Exception {
    Outcome outcome = launch(Map.of("BREAK_BUILD", "yes"));
    assertThat(outcome.status()).isOne();
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains("maven speaks", "the build failed");
  }

  @Test
  void theUsersOptionsComeLastAndChooseTheCollector() throws Exception {
    assertThat(launch(Map.of()).out()).contains("-XX:+UseParallelGC");
    assertThat(launch(Map.of("JAVA_OPTS", "-Xmx1g  -XX:+UseZGC")).out())
        .containsSequence("-Xmx1g", "-XX:+UseZGC", "-cp")
        .doesNotContain("-XX:+UseParallelGC");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aLocaleThatIsNotInstalledGivesWayToUtf8() throws Exception {
    script("jdk/bin/java", "echo \"locale=$LC_ALL\"");
    assertThat(launch(Map.of()).out()).contains("locale=C.UTF-8");
    assertThat(launch(Map.of("LANG", "xx_XX.UTF-8")).out()).contains("locale=C.UTF-8");
    assertThat(launch(Map.of("LANG", "C.UTF-8", "LC_TIME", "xx_XX")).out())
        .contains("locale=C.UTF-8");
    assertThat(launch(Map.of("LANG", "C.UTF-8")).out()).contains("locale=");
  }

  private Outcome launch(Map<String, String> variables) throws Exception {
    var builder = new ProcessBuilder("./link", "map", "a b").directory(folder.toFile());
    builder.environment().clear();
    builder.environment().put("PATH", folder.resolve("tools") + ":" + System.getenv("PATH"));
    builder.environment().put("JAVA_HOME", folder.resolve("jdk").toString());
    builder.environment().putAll(variables);
    Path errors = folder.resolve("errors");
    Process process = builder.redirectError(errors.toFile()).start();
    List<String> out = process.inputReader().lines().toList();
    return new Outcome(process.waitFor(), out, Files.readString(errors));
  }

  private void script(String name, String body) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, "#!/bin/sh\n" + body).toFile().setExecutable(true)).isTrue();
  }
}
