package io.nearmiss.node.pipeline;

import akka.actor.BootstrapSetup;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.net.URL;
import java.time.Duration;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/** An actor system for one command: no network, no logging, and threads that hold up no exit. */
public final class LocalSystem {
  private static final Duration STOP_WITHIN = Duration.ofSeconds(15);
  private static final ClassLoader LOADER = new LocalModulesOnly();

  private static final AtomicReference<@Nullable CompletableFuture<ActorSystem<Void>>> EARLY =
      new AtomicReference<>();

  private LocalSystem() {}

  /**
   * Starts a system in the background, before a command has parsed its arguments. The next {@link
   * #start} takes it if it has the right threads, and otherwise at least finds Akka loaded.
   */
  public static void startEarly() {
    int likelyThreads = Runtime.getRuntime().availableProcessors();
    EARLY.set(
        CompletableFuture.supplyAsync(
            () -> create(likelyThreads), task -> Thread.ofPlatform().daemon().start(task)));
  }

  public static ActorSystem<Void> start(int threads) {
    CompletableFuture<ActorSystem<Void>> early = EARLY.getAndSet(null);
    if (early != null) {
      ActorSystem<Void> system = early.join();
      if (KernelThreads.count(system) == threads) {
        return system;
      }
      system.terminate();
    }
    return create(threads);
  }

  private static ActorSystem<Void> create(int threads) {
    Config config =
        KernelThreads.config(threads)
            .withFallback(ConfigFactory.parseResources(LocalSystem.class, "local-system.conf"))
            .withFallback(ConfigFactory.defaultReference(LOADER));
    var setup = BootstrapSetup.create(Optional.of(LOADER), Optional.of(config), Optional.empty());
    return ActorSystem.create(Behaviors.empty(), "nearmiss", setup);
  }

  /**
   * Returns once every filter and verifier is closed, unless a kernel's step takes too long for a
   * stop to wait, as one that builds a genome's table can.
   */
  public static void stop(ActorSystem<?> system) {
    system.terminate();
    system
        .getWhenTerminated()
        .thenApply(_ -> true)
        .toCompletableFuture()
        .completeOnTimeout(false, STOP_WITHIN.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }

  /**
   * Hides what Akka would read at start-up to no purpose: the defaults of its network modules, and
   * every jar's manifest, in which it compares versions that the build has fixed.
   */
  private static final class LocalModulesOnly extends ClassLoader {
    private static final List<String> HIDDEN =
        List.of(
            "akka-remote",
            "akka-cluster",
            "akka-coordination",
            "akka-distributed-data",
            "akka-serialization",
            "akka-http",
            "akka-parsing",
            "ssl-config");

    LocalModulesOnly() {
      super(LocalSystem.class.getClassLoader());
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
      if (name.equals(JarFile.MANIFEST_NAME)) {
        return Collections.emptyEnumeration();
      }
      List<URL> found = Collections.list(super.getResources(name));
      for (String module : HIDDEN) {
        found.removeIf(url -> jarName(url).startsWith(module));
      }
      return Collections.enumeration(found);
    }

    private static String jarName(URL url) {
      String path = url.getPath();
      int end = Math.max(0, path.lastIndexOf("!/"));
      return path.substring(path.lastIndexOf('/', end) + 1, Math.max(end, 1));
    }
  }
}
