package io.nearmiss.node.cluster.worker;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.receptionist.Receptionist;
import io.nearmiss.node.cluster.Protocol;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's entry in the receptionist. It gives each link that the gateway offers a session. */
final class WorkerActor {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerActor.class);

  private WorkerActor() {}

  static Behavior<Protocol.Offer> create(WorkerSession.Tools tools) {
    return Behaviors.setup(
        context -> {
          context
              .getSystem()
              .receptionist()
              .tell(Receptionist.register(Protocol.WORKERS, context.getSelf()));
          return Behaviors.receiveMessage(
              offer -> {
                if (offer.version() == Protocol.VERSION) {
                  context.getChildren().forEach(context::stop);
                  context.spawnAnonymous(WorkerSession.create(tools, offer));
                } else {
                  LOG.error(
                      "Refusing work: the gateway speaks protocol {} and this node {}; run one release",
                      offer.version(),
                      Protocol.VERSION);
                }
                return Behaviors.same();
              });
        });
  }
}
