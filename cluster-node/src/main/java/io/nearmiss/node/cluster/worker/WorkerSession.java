package io.nearmiss.node.cluster.worker;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.node.cluster.Fault;
import io.nearmiss.node.cluster.Link;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.ingest.EvidenceMaker;
import io.nearmiss.node.pipeline.Engine;
import io.nearmiss.node.pipeline.JobRunner;
import io.nearmiss.node.pipeline.RawHits;
import io.nearmiss.node.pipeline.StoredReference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A worker's end of one link: it loads searches, pulls batches and returns their hits. When the
 * link breaks it stops and drops everything, since the gateway has its batches redone.
 */
public final class WorkerSession extends AbstractBehavior<WorkerSession.Command> {
  private static final Duration REPORT_EVERY = Duration.ofSeconds(1);

  sealed interface Command {}

  private record Received(Protocol.ToWorker message) implements Command {}

  /** What to do now that something asynchronous has ended. */
  private record Resume(Runnable step) implements Command {}

  private enum Signal implements Command {
    TICK,
    BROKEN
  }

  /** What a worker works with; {@code onFarewell} runs when the gateway says that it stops. */
  public record Tools(
      Engine engine, ReferenceSupply references, Reading reading, Runnable onFarewell) {}

  /**
   * What a worker needs to read inputs itself.
   *
   * @param watchRoot where it sees the gateway's watch root, or null
   */
  public record Reading(EvidenceMaker evidence, @Nullable Path watchRoot) {}

  private record Loaded(SearchSpec spec, JobRunner runner) {}

  private final Engine engine;
  private final Tools tools;
  private final ActorRef<Protocol.FetchReference> gateway;
  private final Link link;
  private final int slots;
  private final InputPasses inputs;

  /** A question maps to null while its reference is being fetched. */
  private final Map<Long, @Nullable Loaded> questions = new HashMap<>();

  private final Map<Long, Attempt> attempts = new HashMap<>();
  private int unansweredPulls;
  private Engine.Effort reported = Engine.Effort.NONE;

  static Behavior<Command> create(Tools tools, Protocol.Offer offer) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(Signal.TICK, REPORT_EVERY);
          return Behaviors.setup(context -> new WorkerSession(context, tools, offer));
        });
  }

  private WorkerSession(ActorContext<Command> context, Tools tools, Protocol.Offer offer) {
    super(context);
    this.tools = tools;
    engine = tools.engine();
    gateway = offer.references();
    // Spare batches hide the round trip to the gateway.
    slots = engine.threads() + Math.clamp(engine.threads(), 2, 8);
    link = new Link(context, Signal.BROKEN);
    inputs = new InputPasses(context.getSystem(), tools, gateway, link);
    ActorRef<Command> self = context.getSelf();
    link.connect(offer.link(), Protocol.ToWorker.class, m -> self.tell(new Received(m)));
    offer
        .replyTo()
        .tell(new Protocol.Accept(link.address(), engine.backendName(), engine.threads(), slots));
    pullWork();
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Received.class, received -> after(() -> onReceived(received.message())))
        .onMessage(Resume.class, resume -> after(resume.step()))
        .onMessageEquals(Signal.TICK, () -> after(this::onTick))
        .onMessageEquals(Signal.BROKEN, Behaviors::stopped)
        .onSignal(PostStop.class, _ -> onStopped())
        .build();
  }

  private Behavior<Command> after(Runnable step) {
    step.run();
    pullWork();
    return this;
  }

  private void pullWork() {
    int running = (int) attempts.values().stream().filter(attempt -> !attempt.paused()).count();
    int wanted = slots - running - unansweredPulls;
    if (wanted > 0) {
      unansweredPulls += wanted;
      link.send(new Protocol.Pull(wanted));
    }
  }

  private void onReceived(Protocol.ToWorker message) {
    switch (message) {
      case Protocol.Prepare prepare -> onPrepare(prepare);
      case Protocol.Forget forget -> dismiss(questions.remove(forget.question()));
      case Protocol.Work work -> onWork(work);
      case Protocol.Consumed consumed -> onConsumed(consumed);
      case Protocol.ReadInput order -> inputs.start(order);
      case Protocol.CallFamilies request -> onCallFamilies(request);
      case Protocol.ToReader more -> inputs.receive(more);
      case Protocol.Cancel cancel -> {
        cancel(cancel.attempt());
        inputs.cancel(cancel.attempt());
      }
      case Protocol.DropReference drop -> {
        engine.release(drop.sha256());
        tools.references().drop(drop.sha256());
      }
      case Protocol.Farewell _ -> {
        link.close();
        tools.onFarewell().run();
      }
    }
  }

  private void onPrepare(Protocol.Prepare prepare) {
    questions.put(prepare.question(), null);
    await(
        tools.references().get(prepare.sha256(), gateway),
        reference -> onFetched(prepare, reference),
        fault -> link.send(new Protocol.Prepared(prepare.question(), fault)));
  }

  private void onFetched(Protocol.Prepare prepare, StoredReference reference) {
    long question = prepare.question();
    if (questions.containsKey(question)) {
      JobRunner runner = engine.hire(prepare.spec(), reference);
      questions.put(question, new Loaded(prepare.spec(), runner));
      await(
          runner.ready().thenApply(_ -> new Protocol.Prepared(question, null)),
          link::send,
          fault -> link.send(new Protocol.Prepared(question, fault)));
    }
  }

  private void onWork(Protocol.Work work) {
    unansweredPulls--;
    Loaded search = questions.get(work.question());
    if (search == null) {
      throw new IllegalStateException("the gateway sent a batch before its search was loaded");
    }
    var attempt = new Attempt(getContext().getSystem(), search.spec(), search.runner(), work, link);
    attempts.put(work.attempt(), attempt);
    pullHits(work.attempt(), attempt);
  }

  private void onCallFamilies(Protocol.CallFamilies request) {
    EvidenceMaker evidence = tools.reading().evidence();
    await(
        tools
            .references()
            .get(request.sha256(), gateway)
            .thenApplyAsync(
                reference -> evidence.call(request.spec(), reference, request.families()),
                task -> Thread.ofPlatform().daemon().name("nearmiss-caller").start(task)),
        calls -> link.send(new Protocol.Called(request.id(), calls, null)),
        fault -> link.send(new Protocol.Called(request.id(), null, fault)));
  }

  private void onConsumed(Protocol.Consumed consumed) {
    Attempt attempt = attempts.get(consumed.attempt());
    if (attempt != null) {
      attempt.consumed(consumed.bytes());
      pullHits(consumed.attempt(), attempt);
    }
  }

  private void pullHits(long id, Attempt attempt) {
    if (attempt.mayPull()) {
      await(
          attempt.pull(),
          chunk -> onHits(id, chunk),
          fault -> {
            if (attempts.remove(id) != null) {
              link.send(new Protocol.Failed(id, fault));
            }
          });
    }
  }

  private void onHits(long id, RawHits chunk) {
    Attempt attempt = attempts.get(id);
    if (attempt == null) {
      return;
    }
    attempt.pulled(chunk);
    if (chunk.endsBatch()) {
      cancel(id);
    } else {
      pullHits(id, attempt);
    }
  }

  private void onTick() {
    var moving = new ArrayList<Long>();
    attempts.forEach(
        (id, attempt) -> {
          if (attempt.tick()) {
            moving.add(id);
          }
        });
    Engine.Effort effort = engine.effort();
    if (!moving.isEmpty() || !effort.equals(reported)) {
      reported = effort;
      link.send(new Protocol.Report(effort, moving));
    }
  }

  private Behavior<Command> onStopped() {
    attempts.values().forEach(Attempt::cancel);
    inputs.cancelAll();
    questions.values().forEach(WorkerSession::dismiss);
    return this;
  }

  private void cancel(long id) {
    Attempt attempt = attempts.remove(id);
    if (attempt != null) {
      attempt.cancel();
    }
  }

  private static void dismiss(@Nullable Loaded search) {
    if (search != null) {
      var _ = search.runner().dismiss();
    }
  }

  /** Goes on, inside this actor, once the stage has ended. */
  private <T> void await(CompletionStage<T> stage, Consumer<T> onValue, Consumer<Fault> onFault) {
    getContext()
        .pipeToSelf(
            stage,
            (value, failure) ->
                new Resume(
                    failure == null
                        ? () -> onValue.accept(value)
                        : () -> onFault.accept(Fault.of(failure))));
  }
}
