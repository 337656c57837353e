package io.nearmiss.node.cluster.membership;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.cluster.ClusterEvent;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.UniqueAddress;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Down;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the gateway's side of every partition, however small. The gateway downs each member that
 * stays unreachable; a worker that loses the gateway gives up its membership, and downs nobody.
 *
 * <p>Akka's own strategies may down the gateway too, when it is half of a broken link or a worker
 * has quarantined it. That would end the service, which holds the only copy of the runs.
 *
 * <p>A cluster never has two gateways. A standby stays outside, and founds its own when it takes
 * over.
 */
public final class SplitBrainResolver extends AbstractBehavior<SplitBrainResolver.Tick> {
  private static final Logger LOG = LoggerFactory.getLogger(SplitBrainResolver.class);
  private static final Duration TICK = Duration.ofMillis(250);

  record Tick() {}

  private final Cluster cluster;
  private final long patienceTicks;
  private final Consumer<String> onCutOff;

  /** Counted in ticks, not by the clock, so that a pause of this process blames nobody else. */
  private final Map<UniqueAddress, Long> unreachableTicks = new HashMap<>();

  private boolean sawGateway;

  public static Behavior<Tick> onGateway() {
    return onWorker(false, _ -> {});
  }

  /**
   * {@code onCutOff} is told why the worker should start afresh. One that knows of a standby does
   * not wait for an unreachable gateway to come back.
   */
  public static Behavior<Tick> onWorker(boolean hasStandby, Consumer<String> onCutOff) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Tick(), TICK);
          return Behaviors.setup(context -> new SplitBrainResolver(context, hasStandby, onCutOff));
        });
  }

  private SplitBrainResolver(
      ActorContext<Tick> context, boolean hasStandby, Consumer<String> onCutOff) {
    super(context);
    this.onCutOff = onCutOff;
    cluster = Cluster.get(context.getSystem());
    var config = context.getSystem().settings().config();
    patienceTicks =
        hasStandby ? 0 : config.getDuration("nearmiss.cluster.down-after").dividedBy(TICK);
  }

  @Override
  public Receive<Tick> createReceive() {
    return newReceiveBuilder().onMessage(Tick.class, _ -> onTick()).build();
  }

  private Behavior<Tick> onTick() {
    ClusterEvent.CurrentClusterState state = cluster.state();
    var before = Map.copyOf(unreachableTicks);
    unreachableTicks.clear();
    for (Member member : state.getUnreachable()) {
      UniqueAddress address = member.uniqueAddress();
      unreachableTicks.put(address, before.getOrDefault(address, 0L) + 1);
    }
    if (cluster.selfMember().hasRole(ClusterSettings.GATEWAY)) {
      state.getUnreachable().forEach(this::downIfLost);
    } else {
      checkGateway(state);
    }
    return this;
  }

  private void downIfLost(Member member) {
    boolean leaving = member.status().equals(MemberStatus.leaving());
    if ((leaving || isLost(member))
        && !member.hasRole(ClusterSettings.GATEWAY)
        && !member.status().equals(MemberStatus.down())) {
      String address = Members.hostAndPort(member.address());
      LOG.warn("Removing {}, which cannot be reached", address);
      cluster.manager().tell(new Down(member.address()));
    }
  }

  private void checkGateway(ClusterEvent.CurrentClusterState state) {
    boolean present = false;
    for (Member member : state.getMembers()) {
      if (member.hasRole(ClusterSettings.GATEWAY)) {
        present = true;
        if (isLost(member)) {
          onCutOff.accept("the gateway cannot be reached");
        }
      }
    }
    sawGateway |= present;
    if (sawGateway
        && (!present
            || cluster.isTerminated()
            || cluster.selfMember().status().equals(MemberStatus.down()))) {
      onCutOff.accept("the gateway has removed this node");
    }
  }

  private boolean isLost(Member member) {
    return unreachableTicks.getOrDefault(member.uniqueAddress(), 0L) > patienceTicks;
  }
}
