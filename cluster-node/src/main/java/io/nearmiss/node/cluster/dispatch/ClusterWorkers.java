package io.nearmiss.node.cluster.dispatch;

import akka.NotUsed;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Props;
import akka.cluster.ClusterEvent;
import akka.cluster.Member;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Join;
import akka.stream.javadsl.Flow;
import com.typesafe.config.Config;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.cluster.membership.ClusterSettings;
import io.nearmiss.node.cluster.membership.Members;
import io.nearmiss.node.cluster.membership.SplitBrainResolver;
import io.nearmiss.node.cluster.worker.WorkerNode;
import io.nearmiss.node.cluster.worker.WorkerSession;
import io.nearmiss.node.ingest.InputDealer;
import io.nearmiss.node.pipeline.Engine;
import io.nearmiss.node.pipeline.SearchPipeline;
import io.nearmiss.node.pipeline.StoredReference;
import io.nearmiss.node.pipeline.Traffic;
import io.nearmiss.node.pipeline.WorkStatus;
import io.nearmiss.node.pipeline.Workers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The gateway's side of a cluster: the workers are whichever nodes have joined it. */
public final class ClusterWorkers implements Workers {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterWorkers.class);

  private final Cluster cluster;
  private final Engine engine;
  private final Dispatcher dispatcher;
  private final Dealer dealer;
  private final ReferenceShelf shelf = new ReferenceShelf();
  private final Traffic traffic = new Traffic();

  /** Founds a cluster on a system made from {@link ClusterSettings#gatewayConfig}. */
  public static ClusterWorkers start(
      ActorSystem<?> system, Backend backend, WorkerSession.Reading reading) {
    return start(system, backend, reading, () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
  }

  /** The same with the clock by which batches become overdue and inputs stop waiting. */
  public static ClusterWorkers start(
      ActorSystem<?> system,
      Backend backend,
      WorkerSession.Reading reading,
      LongSupplier clockMillis) {
    var workers =
        new ClusterWorkers(
            system, new Engine(system, backend, Planner::plan), reading, clockMillis);
    LOG.info("Nodes may join with: nearmiss node --join {}", workers.address());
    return workers;
  }

  private ClusterWorkers(
      ActorSystem<?> system,
      Engine engine,
      WorkerSession.Reading reading,
      LongSupplier clockMillis) {
    this.engine = engine;
    Config settings = system.settings().config().getConfig("nearmiss.cluster");
    Duration patience = settings.getDuration("batch-patience");
    dispatcher = new Dispatcher(patience, clockMillis);
    dealer =
        new Dealer(dispatcher, shelf, patience, settings.getBytes("whole-input-size"), clockMillis);
    cluster = Cluster.get(system);
    cluster.manager().tell(Join.create(cluster.selfMember().address()));
    system.systemActorOf(SplitBrainResolver.onGateway(), "resolver", Props.empty());
    system.systemActorOf(WorkerRoster.create(dispatcher, shelf), "roster", Props.empty());
    if (searchesHere()) {

      WorkerNode.spawnWorker(system, new WorkerSession.Tools(engine, shelf, reading, () -> {}));
    }
  }

  private boolean searchesHere() {
    return cluster.selfMember().hasRole(ClusterSettings.WORKER);
  }

  /** What nodes give to {@code --join}. */
  public String address() {
    return Members.hostAndPort(cluster.selfMember().address());
  }

  @Override
  public CompletionStage<Catalog> prepare(SearchSpec spec, StoredReference reference) {
    return searchesHere() ? engine.prepare(spec, reference) : engine.survey(spec, reference);
  }

  @Override
  public Flow<SequenceBatch, Results, NotUsed> search(SearchSpec spec, StoredReference reference) {
    return SearchPipeline.search(
        spec,
        () -> {
          shelf.add(reference);
          return dispatcher.hire(spec, reference.sha256());
        },
        traffic);
  }

  public InputDealer dealer() {
    return dealer;
  }

  @Override
  public void release(StoredReference reference) {
    shelf.remove(reference);
    engine.release(reference.sha256());
    dispatcher.broadcast(new Protocol.DropReference(reference.sha256()));
  }

  @Override
  public WorkStatus status() {
    ClusterEvent.CurrentClusterState state = cluster.state();
    var members = new ArrayList<WorkStatus.Member>();
    for (Member member : state.getMembers()) {
      String status = Members.status(member, state.getUnreachable().contains(member));
      String address = Members.hostAndPort(member.address());
      members.add(dispatcher.describe(address, status, Members.roles(member)));
    }
    int queued = dispatcher.queuedBatches();
    boolean noTakers = queued > 0 && members.stream().allMatch(m -> m.batchesInFlight() == 0);
    return new WorkStatus(
        members,
        queued,
        dispatcher.redoneBatches(),
        traffic.holdsInput() || dealer.holdsInput() || noTakers,
        dispatcher.effort());
  }

  @Override
  public void close() {
    dispatcher.sayFarewell().completeOnTimeout(false, 1, TimeUnit.SECONDS).join();
    engine.close();
  }
}
