package io.nearmiss.node.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.util.ByteString;
import io.nearmiss.node.message.ClusterMessage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One end of a channel for messages of any size. They arrive in order with none missing, or the
 * link breaks. It has no flow control, since the {@link Protocol} bounds what may be on its way.
 * Between actors of one system nothing is serialized. Thread-safe.
 *
 * <p>Stream references would serve, but they copy each byte three more times and acknowledge what
 * the protocol does already.
 */
public final class Link {
  /** A lost frame is noticed at the next, so an end that has sent none in this time sends one. */
  private static final Duration TICK = Duration.ofSeconds(3);

  private static final int MOST_SILENT_TICKS = 20;

  /** What the actor at one end takes. Only frames come from the other. */
  public sealed interface Command {}

  /** A piece of a packed message. One that is empty and ends none is a sign of life. */
  record Frame(long number, boolean endsMessage, ByteString bytes) implements Command {}

  private record Unpacked(ClusterMessage message) implements Command {}

  private record Send(ClusterMessage message) implements Command {}

  private record Connect(ActorRef<Command> other, Consumer<ClusterMessage> receiver)
      implements Command {}

  private enum Signal implements Command {
    TICK,
    CLOSE
  }

  private final ActorRef<Command> end;

  /** The link ends with its owner, which is told {@code broken} if it ends before. */
  public <T> Link(ActorContext<T> owner, T broken) {
    Behavior<Command> behavior =
        Behaviors.withTimers(
            timers -> {
              timers.startTimerWithFixedDelay(Signal.TICK, TICK);
              return Behaviors.setup(End::new);
            });
    // Beside the connection's own actors, so that a message need not change threads.
    end =
        owner.spawnAnonymous(
            behavior, DispatcherSelector.fromConfig("akka.actor.internal-dispatcher"));
    owner.watchWith(end, broken);
  }

  /** What the other end must {@link #connect} to. */
  public ActorRef<Command> address() {
    return end;
  }

  /** Passes on the other end's messages, one at a time. {@code receiver} must not block. */
  public <T> void connect(ActorRef<Command> other, Class<T> type, Consumer<T> receiver) {
    end.tell(new Connect(other, message -> receiver.accept(type.cast(message))));
  }

  /** What is sent before {@link #connect} waits for it. */
  public void send(ClusterMessage message) {
    end.tell(new Send(message));
  }

  public void close() {
    end.tell(Signal.CLOSE);
  }

  /** Any fault stops it, and so the other end too. */
  private static final class End extends AbstractBehavior<Command> {
    private final Wire wire;
    private final List<Command> early = new ArrayList<>();
    private @Nullable Connect connection;
    private ByteString joined = ByteString.emptyByteString();
    private long framesSent;
    private long framesReceived;
    private boolean sentSinceTick;
    private int silentTicks;

    End(ActorContext<Command> context) {
      super(context);
      wire = new Wire(context.getSystem());
    }

    @Override
    public Receive<Command> createReceive() {
      return newReceiveBuilder()
          .onAnyMessage(command -> take(command) ? this : Behaviors.stopped())
          .onSignal(Terminated.class, _ -> Behaviors.stopped())
          .build();
    }

    /** Returns whether the link still stands. */
    private boolean take(Command command) {
      if (command instanceof Connect connect) {
        connection = connect;
        getContext().watch(connect.other());
        boolean stands = early.stream().allMatch(this::take);
        early.clear();
        return stands;
      }
      Connect to = connection;
      if (command instanceof Signal signal) {
        return signal == Signal.TICK && (to == null || onTick(to.other()));
      } else if (to == null) {
        early.add(command);
      } else if (command instanceof Send send) {
        transmit(to.other(), send.message());
      } else if (command instanceof Unpacked unpacked) {
        to.receiver().accept(unpacked.message());
      } else if (command instanceof Frame frame) {
        return onFrame(frame, to.receiver());
      }
      return true;
    }

    private void transmit(ActorRef<Command> other, ClusterMessage message) {
      if (other.path().address().hasLocalScope()) {
        other.tell(new Unpacked(message));
        return;
      }
      for (ByteString rest = wire.pack(message); rest.nonEmpty(); ) {
        ByteString piece = rest.take(ClusterMessage.MAX_PAYLOAD_BYTES);
        rest = rest.drop(piece.size());
        other.tell(new Frame(framesSent++, rest.isEmpty(), piece));
      }
      sentSinceTick = true;
    }

    private boolean onFrame(Frame frame, Consumer<ClusterMessage> receiver) {
      if (frame.number() != framesReceived++) {
        return false;
      }
      silentTicks = 0;
      joined = joined.concat(frame.bytes());
      if (frame.endsMessage()) {
        ByteString whole = joined;
        joined = ByteString.emptyByteString();
        receiver.accept(wire.unpack(whole));
      }
      return true;
    }

    private boolean onTick(ActorRef<Command> other) {
      if (!sentSinceTick) {
        other.tell(new Frame(framesSent++, false, ByteString.emptyByteString()));
      }
      sentSinceTick = false;
      return ++silentTicks <= MOST_SILENT_TICKS;
    }
  }
}
