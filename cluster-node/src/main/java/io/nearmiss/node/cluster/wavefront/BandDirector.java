package io.nearmiss.node.cluster.wavefront;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.receptionist.Receptionist;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.wavefront.BoundaryCells;
import io.nearmiss.core.wavefront.Wavefront;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Advanced;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Block;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Credit;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Failed;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Link;
import io.nearmiss.node.cluster.wavefront.BandProtocol.More;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Open;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Opened;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Piece;
import io.nearmiss.node.cluster.wavefront.BandProtocol.ToDirector;
import io.nearmiss.node.cluster.wavefront.BandProtocol.ToStrip;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;

/**
 * Sees one band through. It links the strips, stands in as the first one's left neighbour, and
 * collects their last rows; no boundary between two strips passes through it. At the first sign of
 * a lost strip it gives up, which stops the rest.
 */
final class BandDirector extends AbstractBehavior<ToDirector> {
  /** How a band ends. */
  sealed interface Ending {}

  record Finished(List<StripOutcome> strips) implements Ending {}

  /** A strip or its node went away or fell silent. */
  record Lost(String reason) implements Ending {}

  record Refused(Failed failure) implements Ending {}

  /**
   * A band to compute below {@code top}. Completing {@code cancel} stops it.
   *
   * @param onRows told how many of the band's rows are done
   */
  record Order(
      Wavefront matrix,
      BoundaryCells top,
      Band band,
      Pace pace,
      IntConsumer onRows,
      CompletableFuture<Boolean> cancel,
      CompletableFuture<Ending> ending) {}

  private record Hosts(Receptionist.Listing listing) implements ToDirector {}

  private record Abandon(String reason) implements ToDirector {}

  private final Order order;
  private final Band band;
  private final SortedMap<Integer, ActorRef<ToStrip>> strips = new TreeMap<>();
  private final SortedMap<Integer, StripOutcome> outcomes = new TreeMap<>();
  private final List<ChunkedPayload> setups = new ArrayList<>();
  private final List<ChunkedPayload> returns = new ArrayList<>();
  private int blocksSent;

  static Behavior<ToDirector> create(Order order) {
    return Behaviors.setup(context -> new BandDirector(context, order));
  }

  private BandDirector(ActorContext<ToDirector> context, Order order) {
    super(context);
    this.order = order;
    band = order.band();
    ActorRef<ToDirector> self = context.getSelf();
    var _ = order.cancel().thenRun(() -> self.tell(new Abandon("cancelled")));
    // The listing leaves out a node as soon as it is unreachable, well before it is removed.
    var listings = context.messageAdapter(Receptionist.Listing.class, Hosts::new);
    context.getSystem().receptionist().tell(Receptionist.subscribe(StripHost.KEY, listings));
    context.setReceiveTimeout(order.pace().patience(), new Abandon("the strips fell silent"));
    for (int strip = 0; strip < band.shares().size(); strip++) {
      var open = new Open(self, strip, band.blocks(), order.pace(), order.matrix().recurrence());
      band.shares().get(strip).host().tell(open);
    }
  }

  @Override
  public Receive<ToDirector> createReceive() {
    return newReceiveBuilder()
        .onMessage(Opened.class, this::onOpened)
        .onMessage(More.class, more -> sendSetup(more.strip()))
        .onMessage(Credit.class, this::onCredit)
        .onMessage(Advanced.class, this::onAdvanced)
        .onMessage(Piece.class, this::onPiece)
        .onMessage(Hosts.class, this::onHosts)
        .onMessage(Failed.class, failed -> end(new Refused(failed)))
        .onMessage(Abandon.class, abandon -> end(new Lost(abandon.reason())))
        .onSignal(Terminated.class, _ -> end(new Lost("a strip has stopped")))
        .onSignal(PostStop.class, _ -> end(new Refused(new Failed(false, "the band was stopped"))))
        .build();
  }

  private Behavior<ToDirector> onOpened(Opened opened) {
    getContext().watch(opened.address());
    strips.put(opened.strip(), opened.address());
    for (int strip = 0; strips.size() == band.shares().size() && strip < strips.size(); strip++) {
      Band.Share share = band.shares().get(strip);
      ActorRef<Credit> left =
          strip == 0 ? getContext().getSelf().narrow() : strip(strip - 1).narrow();
      strip(strip).tell(new Link(left, strips.get(strip + 1)));
      var setup =
          new Packer().bytes(order.matrix().columnLetters(share.from(), share.to() - share.from()));
      PackedCells.write(setup, order.top().slice(share.from(), share.to() + 1));
      setups.add(new ChunkedPayload(setup.toBytes()));
      returns.add(ChunkedPayload.awaited());
      sendSetup(strip);
    }
    return this;
  }

  private Behavior<ToDirector> sendSetup(int strip) {
    strip(strip).tell(setups.get(strip).nextPiece(strip, order.pace().pieceBytes()));
    return this;
  }

  private Behavior<ToDirector> onCredit(Credit credit) {
    for (int i = 0; i < credit.blocks() && blocksSent < band.blocks(); i++) {
      long from = band.firstRow() + band.rowsOfBlocks(blocksSent);
      int count = band.rowsOfBlocks(blocksSent + 1) - band.rowsOfBlocks(blocksSent);
      byte[] margin = PackedCells.pack(order.matrix().left(from, count));
      strip(0).tell(new Block(blocksSent++, order.matrix().rowLetters(from, count), margin));
    }
    return this;
  }

  private Behavior<ToDirector> onAdvanced(Advanced advanced) {
    order.onRows().accept(band.rowsOfBlocks(advanced.blocks()));
    return this;
  }

  private Behavior<ToDirector> onPiece(Piece piece) {
    if (!returns.get(piece.strip()).add(piece)) {
      strip(piece.strip()).tell(new More(piece.strip()));
      return this;
    }
    ChunkedPayload whole = returns.set(piece.strip(), ChunkedPayload.awaited());
    outcomes.put(piece.strip(), StripOutcome.unpack(whole.open()));
    return outcomes.size() < strips.size()
        ? this
        : end(new Finished(List.copyOf(outcomes.values())));
  }

  private Behavior<ToDirector> onHosts(Hosts hosts) {
    var reachable = hosts.listing().getServiceInstances(StripHost.KEY);
    for (Band.Share share : band.shares()) {
      if (!reachable.contains(share.host())) {
        return end(new Lost(share.host().path().address().hostPort() + " cannot be reached"));
      }
    }
    return this;
  }

  private Behavior<ToDirector> end(Ending ending) {
    order.ending().complete(ending);
    return Behaviors.stopped();
  }

  private ActorRef<ToStrip> strip(int index) {
    return Objects.requireNonNull(strips.get(index));
  }
}
