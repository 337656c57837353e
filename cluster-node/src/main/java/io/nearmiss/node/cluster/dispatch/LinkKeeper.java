package io.nearmiss.node.cluster.dispatch;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import io.nearmiss.node.cluster.Link;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.pipeline.Failures;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The gateway's end of one link to a worker, from the offer until it breaks. The actor then stops,
 * which puts the worker's batches back in the queue.
 */
final class LinkKeeper extends AbstractBehavior<LinkKeeper.Command> {
  private static final Logger LOG = LoggerFactory.getLogger(LinkKeeper.class);
  private static final Duration ANSWER_WITHIN = Duration.ofSeconds(20);

  sealed interface Command {}

  private record Accepted(Protocol.Accept accept) implements Command {}

  private record Broken(@Nullable Throwable cause) implements Command {}

  private final Dispatcher dispatcher;
  private final Peer peer;
  private final Link link;

  static Behavior<Command> create(
      Dispatcher dispatcher,
      Peer peer,
      ActorRef<Protocol.Offer> worker,
      ActorRef<Protocol.FetchReference> references) {
    return Behaviors.setup(
        context -> new LinkKeeper(context, dispatcher, peer, worker, references));
  }

  private LinkKeeper(
      ActorContext<Command> context,
      Dispatcher dispatcher,
      Peer peer,
      ActorRef<Protocol.Offer> worker,
      ActorRef<Protocol.FetchReference> references) {
    super(context);
    this.dispatcher = dispatcher;
    this.peer = peer;
    link = new Link(context, new Broken(null));
    context.ask(
        Protocol.Accept.class,
        worker,
        ANSWER_WITHIN,
        replyTo -> new Protocol.Offer(Protocol.VERSION, link.address(), replyTo, references),
        (accept, cause) -> accept == null ? new Broken(cause) : new Accepted(accept));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Accepted.class, accepted -> onAccepted(accepted.accept()))
        .onMessage(Broken.class, broken -> onBroken(broken.cause()))
        .onSignal(PostStop.class, _ -> onStopped())
        .build();
  }

  private Behavior<Command> onAccepted(Protocol.Accept accept) {
    Peer.Session session =
        dispatcher.linked(peer, accept.backend(), accept.threads(), accept.slots(), link::send);
    if (session == null) {
      return Behaviors.stopped();
    }
    link.connect(
        accept.link(), Protocol.ToGateway.class, each -> dispatcher.receive(session, each));
    LOG.info(
        "Worker {} is ready: {} threads, {}", peer.address, accept.threads(), accept.backend());
    return this;
  }

  private Behavior<Command> onBroken(@Nullable Throwable cause) {
    if (cause != null) {
      String why = Failures.unwrap(cause).toString();
      LOG.debug("The link to {} broke: {}", peer.address, why);
    }
    return Behaviors.stopped();
  }

  private Behavior<Command> onStopped() {
    dispatcher.unlinked(peer);
    return this;
  }
}
