package io.nearmiss.node.pipeline;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.ConfigFactory;

/** An actor system for one command: no network, no logging, and threads that hold up no exit. */
public final class LocalSystem {
  private LocalSystem() {}

  public static ActorSystem<Void> start(int threads) {
    var config =
        KernelThreads.config(threads)
            .withFallback(ConfigFactory.parseResources(LocalSystem.class, "local-system.conf"))
            .withFallback(ConfigFactory.defaultReference());
    return ActorSystem.create(Behaviors.empty(), "nearmiss", config);
  }

  /** Returns once every filter and verifier is closed. A process about to exit may skip it. */
  public static void stop(ActorSystem<?> system) {
    system.terminate();
    system.getWhenTerminated().toCompletableFuture().join();
  }
}
