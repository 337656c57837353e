package io.nearmiss.node.pipeline;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.DispatcherSelector;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Map;

/** The dispatcher on which kernels run, apart from the one that keeps streams and heartbeats. */
public final class KernelThreads {
  private static final String DISPATCHER = "nearmiss.kernel-dispatcher";
  private static final String SIZE = DISPATCHER + ".thread-pool-executor.fixed-pool-size";

  private KernelThreads() {}

  /** The setting that gives an actor system exactly this many kernel threads. */
  public static Config config(int threads) {
    return ConfigFactory.parseMap(Map.of(SIZE, threads));
  }

  public static int count(ActorSystem<?> system) {
    return system.settings().config().getInt(SIZE);
  }

  public static DispatcherSelector selector() {
    return DispatcherSelector.fromConfig(DISPATCHER);
  }
}
