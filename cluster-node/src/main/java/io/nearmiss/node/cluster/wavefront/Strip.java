package io.nearmiss.node.cluster.wavefront;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.core.wavefront.BoundaryCells;
import io.nearmiss.core.wavefront.Recurrence;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Advanced;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Block;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Credit;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Failed;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Link;
import io.nearmiss.node.cluster.wavefront.BandProtocol.More;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Open;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Opened;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Piece;
import io.nearmiss.node.cluster.wavefront.BandProtocol.ToStrip;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The diagonal-block actor. It computes one strip of a band, a block at a time, and sends each
 * block's right boundary straight to its neighbour, as far as that neighbour has given credit. It
 * ends with its director. If it is lost, so is the band, and nothing above the band.
 */
final class Strip extends AbstractBehavior<ToStrip> {
  private static final Duration REPORT_EVERY = Duration.ofMillis(500);

  /** Sent to itself between blocks, so that other work gets its turn on the thread. */
  private record NextBlock() implements ToStrip {}

  private final Open order;
  private final Backend backend;
  private final Queue<Block> waiting = new ArrayDeque<>();
  private final Packer findings = new Packer();
  private ChunkedPayload parcel = ChunkedPayload.awaited();
  private @Nullable Link link;
  private Recurrence.@Nullable Kernel kernel;
  private int credit;
  private int blocksDone;
  private int found;
  private long busyNanos;
  private long nextReport = System.nanoTime();

  static Behavior<ToStrip> create(Open order, Backend backend) {
    return Behaviors.setup(context -> new Strip(context, order, backend));
  }

  private Strip(ActorContext<ToStrip> context, Open order, Backend backend) {
    super(context);
    this.order = order;
    this.backend = backend;
    context.watch(order.director());
    order.director().tell(new Opened(order.strip(), context.getSelf()));
  }

  @Override
  public Receive<ToStrip> createReceive() {
    return newReceiveBuilder()
        .onMessage(Link.class, neighbours -> attempt(() -> link = neighbours))
        .onMessage(Piece.class, piece -> attempt(() -> onPiece(piece)))
        .onMessage(Block.class, block -> attempt(() -> onBlock(block)))
        .onMessage(Credit.class, more -> attempt(() -> onCredit(more)))
        .onMessage(NextBlock.class, _ -> attempt(this::computeIfAllowed))
        .onMessage(More.class, _ -> attempt(this::sendOutcome))
        .onSignal(Terminated.class, _ -> Behaviors.stopped())
        .build();
  }

  private Behavior<ToStrip> attempt(Runnable step) {
    try {
      step.run();
      return this;
    } catch (RuntimeException | OutOfMemoryError e) {
      order.director().tell(new Failed(found > order.pace().maxFindings(), e.toString()));
      // Stopping now could overtake that message with news of a lost strip.
      return Behaviors.receive(ToStrip.class)
          .onAnyMessage(_ -> Behaviors.same())
          .onSignal(Terminated.class, _ -> Behaviors.stopped())
          .build();
    }
  }

  private void onPiece(Piece piece) {
    if (!parcel.add(piece)) {
      order.director().tell(new More(order.strip()));
      return;
    }
    Link neighbours = Objects.requireNonNull(link);
    Unpacker in = parcel.open();
    boolean last = neighbours.right() == null;
    kernel = order.recurrence().start(backend, in.bytes(), PackedCells.read(in), last, this::keep);
    parcel = ChunkedPayload.awaited();
    neighbours.left().tell(new Credit(Pace.CREDIT));
  }

  private void onBlock(Block block) {
    waiting.add(block);
    computeIfAllowed();
  }

  private void onCredit(Credit more) {
    credit += more.blocks();
    computeIfAllowed();
  }

  private void computeIfAllowed() {
    if (link == null || kernel == null || waiting.isEmpty()) {
      return;
    }
    ActorRef<ToStrip> neighbour = link.right();
    if (neighbour != null && credit == 0) {
      return;
    }
    Block block = waiting.remove();
    if (block.index() != blocksDone++) {
      throw new IllegalStateException("a boundary was lost on its way");
    }
    if (blocksDone % Pace.CREDIT_STEP == 0) {
      link.left().tell(new Credit(Pace.CREDIT_STEP));
    }
    long started = System.nanoTime();
    BoundaryCells right = kernel.advance(block.letters(), PackedCells.unpack(block.boundary()));
    long now = System.nanoTime();
    busyNanos += now - started;
    if (neighbour != null) {
      credit--;
      neighbour.tell(new Block(block.index(), block.letters(), PackedCells.pack(right)));
    } else if (now - nextReport >= 0 || blocksDone == order.blocks()) {
      nextReport = now + REPORT_EVERY.toNanos();
      order.director().tell(new Advanced(blocksDone));
    }
    if (!waiting.isEmpty()) {
      getContext().getSelf().tell(new NextBlock());
    }
    if (blocksDone == order.blocks()) {
      var outcome = new StripOutcome(busyNanos, found, kernel.bottom(), findings.toBytes());
      parcel = new ChunkedPayload(outcome.pack());
      kernel = null;
      sendOutcome();
    }
  }

  private void keep(long row, int column, long value) {
    if (++found > order.pace().maxFindings()) {
      throw new IllegalStateException("too many findings in one band");
    }
    StripOutcome.packFinding(findings, row, column, value);
  }

  private void sendOutcome() {
    order.director().tell(parcel.nextPiece(order.strip(), order.pace().pieceBytes()));
  }
}
