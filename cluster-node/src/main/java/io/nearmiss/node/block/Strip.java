package io.nearmiss.node.block;

import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import io.nearmiss.core.block.Cells;
import io.nearmiss.core.block.Recurrence;
import io.nearmiss.core.search.Backend;
import io.nearmiss.node.block.Protocol.Advanced;
import io.nearmiss.node.block.Protocol.Block;
import io.nearmiss.node.block.Protocol.Credit;
import io.nearmiss.node.block.Protocol.Failed;
import io.nearmiss.node.block.Protocol.Link;
import io.nearmiss.node.block.Protocol.More;
import io.nearmiss.node.block.Protocol.Open;
import io.nearmiss.node.block.Protocol.Opened;
import io.nearmiss.node.block.Protocol.Piece;
import io.nearmiss.node.block.Protocol.ToStrip;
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
  private final Open order;
  private final Backend backend;
  private final Queue<Block> waiting = new ArrayDeque<>();
  private final Packing.Writer findings = new Packing.Writer();
  private Parcel parcel = Parcel.awaited();
  private @Nullable Link link;
  private Recurrence.@Nullable Kernel kernel;
  private int credit;
  private int blocksDone;
  private int found;
  private long busyNanos;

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
        .onMessage(Credit.class, _ -> attempt(this::onCredit))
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
    Packing.Reader in = parcel.open();
    boolean last = neighbours.right() == null;
    kernel = order.recurrence().start(backend, in.bytes(), in.cells(), last, this::keep);
    parcel = Parcel.awaited();
    for (int i = 0; i < Pace.CREDIT; i++) {
      neighbours.left().tell(new Credit());
    }
  }

  private void onBlock(Block block) {
    waiting.add(block);
    computeIfAllowed();
  }

  private void onCredit() {
    credit++;
    computeIfAllowed();
  }

  /** A message brings one block or one credit, so it never allows more than one block. */
  private void computeIfAllowed() {
    if (link == null || kernel == null || waiting.isEmpty()) {
      return;
    }
    if (link.right() != null && credit == 0) {
      return;
    }
    Block block = waiting.remove();
    if (block.index() != blocksDone++) {
      throw new IllegalStateException("a boundary was lost on its way");
    }
    link.left().tell(new Credit());
    long started = System.nanoTime();
    Cells right = kernel.advance(block.letters(), new Packing.Reader(block.boundary()).cells());
    busyNanos += System.nanoTime() - started;
    if (link.right() != null) {
      credit--;
      byte[] boundary = new Packing.Writer().cells(right).toBytes();
      link.right().tell(new Block(block.index(), block.letters(), boundary));
    } else {
      order.director().tell(new Advanced(blocksDone));
    }
    if (blocksDone == order.blocks()) {
      var outcome = new StripOutcome(busyNanos, found, kernel.bottom(), findings.toBytes());
      parcel = new Parcel(outcome.pack());
      kernel = null;
      sendOutcome();
    }
  }

  private void keep(long row, int column, long value) {
    if (++found > order.pace().maxFindings()) {
      throw new IllegalStateException("too many findings in one band");
    }
    findings.found(row, column, value);
  }

  private void sendOutcome() {
    order.director().tell(parcel.nextPiece(order.strip(), order.pace().pieceBytes()));
  }
}
