package io.nearmiss.node.cluster.worker;

import akka.actor.Address;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Props;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.JoinSeedNodes;
import akka.cluster.typed.Leave;
import com.typesafe.config.Config;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.node.cluster.membership.ClusterSettings;
import io.nearmiss.node.cluster.membership.ClusterSystems;
import io.nearmiss.node.cluster.membership.GatewayAddress;
import io.nearmiss.node.cluster.membership.Members;
import io.nearmiss.node.cluster.membership.SplitBrainResolver;
import io.nearmiss.node.cluster.wavefront.StripHost;
import io.nearmiss.node.pipeline.Engine;
import io.nearmiss.node.pipeline.KernelThreads;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A worker process. It joins a gateway, and joins again whenever it loses it. Akka admits an actor
 * system to a cluster only once, so each membership gets a new one.
 */
public final class WorkerNode implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerNode.class);
  private static final Duration LEAVE_WITHIN = Duration.ofSeconds(5);
  private static final Duration TRY_AGAIN_AFTER = Duration.ofSeconds(3);

  /**
   * How a node runs.
   *
   * @param gateways the gateway and its standbys, of which at most one accepts nodes at a time
   * @param data the folder in which it keeps references and their indexes
   * @param overrides the user's configuration
   */
  public record Options(
      List<GatewayAddress> gateways,
      ClusterSettings cluster,
      Path data,
      Backend backend,
      int threads,
      WorkerSession.Reading reading,
      Config overrides) {}

  private final Options options;
  private final Engine.Planning planning;
  private final Config config;
  private final CompletableFuture<String> closing = new CompletableFuture<>();
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private boolean hasListened;

  /** Checks the options; {@link #run} does the rest. */
  public WorkerNode(Options options) {
    this(options, Planner::plan);
  }

  public WorkerNode(Options options, Engine.Planning planning) {
    this.options = options;
    this.planning = planning;
    config =
        KernelThreads.config(options.threads())
            .withFallback(options.cluster().workerConfig(options.overrides()));
  }

  /** Starts the actors that every worker has, be it a node or inside the gateway. */
  public static void spawnWorker(ActorSystem<?> system, WorkerSession.Tools tools) {
    system.systemActorOf(WorkerActor.create(tools), "worker", Props.empty());
    StripHost.startAll(system, tools.engine().backend());
  }

  /** Works until {@link #close} is called. */
  public void run() {
    try {
      while (!closing.isDone()) {
        List<Address> gateways =
            options.gateways().stream().flatMap(each -> lookUp(each).stream()).toList();
        ActorSystem<Void> system = gateways.isEmpty() ? null : startSystem();
        if (system != null) {
          serveOneMembership(system, gateways);
        } else {
          await(closing, TRY_AGAIN_AFTER);
        }
      }
    } finally {
      closed.complete(true);
    }
  }

  /** Leaves the cluster, and waits for {@link #run} to return. */
  @Override
  public void close() {
    closing.complete("this node is stopping");
    await(closed, LEAVE_WITHIN.multipliedBy(3));
  }

  /** Looked up for each membership, since a restarted gateway may have moved. */
  private Optional<Address> lookUp(GatewayAddress named) {
    InetAddress gateway;
    try {
      gateway = ClusterSettings.resolve(named.host());
    } catch (BadSettingException unknown) {
      LOG.warn("Still trying to join: {}", unknown.getMessage());
      return Optional.empty();
    }
    if (!gateway.isLoopbackAddress()
        && ClusterSettings.resolve(options.cluster().host()).isLoopbackAddress()) {
      throw new BadSettingException(
          "the gateway at %s cannot reach a node on loopback: give this machine's address as"
                  .formatted(named)
              + " --cluster-host");
    }
    return Optional.of(named.at(gateway));
  }

  /** Only a first failure is fatal: later, the last system may hold the port for a while yet. */
  private @Nullable ActorSystem<Void> startSystem() {
    try {
      ActorSystem<Void> system = ClusterSystems.start(config);
      hasListened = true;
      return system;
    } catch (UncheckedIOException taken) {
      if (!hasListened) {
        throw taken;
      }
      LOG.warn("Still trying to join: {}", taken.getMessage());
      return null;
    }
  }

  private void serveOneMembership(ActorSystem<Void> system, List<Address> gateways) {
    try (var engine = new Engine(system, options.backend(), planning)) {
      var cutOff = new CompletableFuture<String>();
      var references =
          new ReferenceCache(
              system,
              options.data().resolve("references-v1"),
              config.getDuration("nearmiss.cluster.keep-references"));
      spawnWorker(
          system,
          new WorkerSession.Tools(
              engine,
              references,
              options.reading(),
              () -> cutOff.complete("the gateway has stopped")));
      system.systemActorOf(
          SplitBrainResolver.onWorker(options.gateways().size() > 1, cutOff::complete),
          "resolver",
          Props.empty());
      var _ = system.getWhenTerminated().thenRun(() -> cutOff.complete("its actors have stopped"));
      Cluster cluster = Cluster.get(system);
      cluster.manager().tell(new JoinSeedNodes(gateways));
      if (awaitJoining(system, cutOff)) {
        LOG.info(
            "Joined {} as {}",
            Members.gatewayOf(cluster.state()).orElse("the cluster"),
            Members.hostAndPort(cluster.selfMember().address()));
        CompletableFuture.anyOf(cutOff, closing).join();
        if (cutOff.isDone()) {
          LOG.warn("Joining again, because {}", cutOff.join());
        } else {
          cluster.manager().tell(Leave.create(cluster.selfMember().address()));
          await(system.getWhenTerminated().toCompletableFuture(), LEAVE_WITHIN);
        }
      } else if (!closing.isDone()) {
        LOG.warn(
            "Still trying to join: no gateway answers at {}. It must be serving with that"
                + " --cluster-host and --cluster-port, and with the same TLS settings",
            options.gateways().stream().map(String::valueOf).collect(Collectors.joining(" or ")));
      }
    } finally {
      system.terminate();
      // A kernel that hangs would keep the old system alive for ever.
      await(system.getWhenTerminated().toCompletableFuture(), LEAVE_WITHIN);
    }
  }

  private boolean awaitJoining(ActorSystem<?> system, CompletableFuture<String> cutOff) {
    var joined = new CompletableFuture<Boolean>();
    var cluster = akka.cluster.Cluster.get(system);
    cluster.registerOnMemberUp(() -> joined.complete(true));
    await(
        CompletableFuture.anyOf(joined, cutOff, closing),
        config.getDuration("nearmiss.cluster.join-timeout"));
    return !cluster.selfMember().status().equals(MemberStatus.removed());
  }

  private static void await(CompletableFuture<?> event, Duration limit) {
    event
        .handle((_, _) -> true)
        .completeOnTimeout(false, limit.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }
}
