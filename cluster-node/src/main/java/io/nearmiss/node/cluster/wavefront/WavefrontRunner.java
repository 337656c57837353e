package io.nearmiss.node.cluster.wavefront;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.AskPattern;
import akka.actor.typed.receptionist.Receptionist;
import io.nearmiss.core.wavefront.BoundaryCells;
import io.nearmiss.core.wavefront.Recurrence;
import io.nearmiss.core.wavefront.Wavefront;
import io.nearmiss.node.cluster.wavefront.BandProtocol.Open;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Computes a matrix on whichever {@link StripHost}s there are, one band of rows after another.
 *
 * <p>Each band is shared out afresh below the last boundary kept. That one step serves a lost node,
 * a new node, a slow node and a restarted gateway alike, and costs at most one band's work.
 */
public final class WavefrontRunner {
  /** Follows a computation. */
  public interface Observer {
    /** Rows done on this many strips, which is 0 while there is no worker. From any thread. */
    void advanced(long rows, int strips);

    /** A band is done. Its findings, replayed on request, come with no other band. */
    void keep(Checkpoint boundary, Consumer<Recurrence.Findings> findings);
  }

  private static final Logger LOG = LoggerFactory.getLogger(WavefrontRunner.class);
  private static final Duration LOOK_AGAIN = Duration.ofMillis(200);
  private static final int MAX_REFUSALS = 3;
  private static final int MAX_LOSSES = 20;

  private final ActorSystem<?> system;
  private final Pace pace;

  public WavefrontRunner(ActorSystem<?> system) {
    this(system, Pace.from(system.settings().config()));
  }

  WavefrontRunner(ActorSystem<?> system, Pace pace) {
    this.system = system;
    this.pace = pace;
  }

  /**
   * Blocks until the last row is done, and returns it. An interrupt cancels the work.
   *
   * @throws IllegalStateException if one band fails again and again
   */
  public BoundaryCells run(Wavefront matrix, Checkpoint start, Observer observer)
      throws InterruptedException {
    var planner = new BandPlanner(pace, matrix.columns());
    Checkpoint kept = start;
    int refusals = 0;
    int losses = 0;
    while (kept.row() < matrix.rows() && matrix.columns() > 0) {
      Band band = planner.plan(awaitHosts(kept, observer), kept.row(), matrix.rows() - kept.row());
      switch (compute(matrix, kept, band, observer)) {
        case BandDirector.Finished(List<StripOutcome> strips) -> {
          LOG.debug(
              "{} rows are done; each strip was busy for {} ms",
              band.rows(),
              strips.stream().map(strip -> strip.busyNanos() / 1_000_000).toList());
          planner.finished(band, strips);
          kept = join(band, strips);
          observer.keep(kept, findings -> replay(band, strips, findings));
          refusals = 0;
          losses = 0;
        }
        case BandDirector.Refused(var failure) when failure.crowded() && band.rows() > 1 ->
            planner.crowded(band);
        case BandDirector.Refused(var failure) ->
            retry(band, failure.reason(), ++refusals < MAX_REFUSALS);
        case BandDirector.Lost(String reason) -> retry(band, reason, ++losses < MAX_LOSSES);
      }
    }
    return kept.above();
  }

  private BandDirector.Ending compute(
      Wavefront matrix, Checkpoint kept, Band band, Observer observer) throws InterruptedException {
    int strips = band.shares().size();
    observer.advanced(kept.row(), strips);
    LOG.debug("Computing from row {} in blocks of {}", band.firstRow(), band.blockRows());
    var cancel = new CompletableFuture<Boolean>();
    var ending = new CompletableFuture<BandDirector.Ending>();
    var order =
        new BandDirector.Order(
            matrix,
            kept.above(),
            band,
            pace,
            rows -> observer.advanced(kept.row() + rows, strips),
            cancel,
            ending);
    // Packing a long row takes a while, which the dispatcher of the heartbeats must not spend.
    system.systemActorOf(
        BandDirector.create(order), "band-" + UUID.randomUUID(), DispatcherSelector.blocking());
    try {
      return await(ending);
    } catch (InterruptedException e) {
      // The caller may free the matrix's letters, so the director must have stopped reading them.
      cancel.complete(true);
      CompletableFuture.anyOf(ending, system.getWhenTerminated().toCompletableFuture()).join();
      throw e;
    }
  }

  private Set<ActorRef<Open>> awaitHosts(Checkpoint kept, Observer observer)
      throws InterruptedException {
    while (true) {
      var asked =
          AskPattern.<Receptionist.Command, Receptionist.Listing>ask(
              system.receptionist(),
              replyTo -> Receptionist.find(StripHost.KEY, replyTo),
              pace.patience(),
              system.scheduler());
      var hosts = await(asked.toCompletableFuture()).getServiceInstances(StripHost.KEY);
      if (!hosts.isEmpty()) {
        return hosts;
      }
      observer.advanced(kept.row(), 0);
      Thread.sleep(LOOK_AGAIN);
    }
  }

  private static void retry(Band band, String reason, boolean allowed) throws InterruptedException {
    if (!allowed) {
      throw new IllegalStateException(
          "the rows from " + band.firstRow() + " failed on every try: " + reason);
    }
    LOG.warn("Computing again from row {}: {}", band.firstRow(), reason);
    Thread.sleep(LOOK_AGAIN);
  }

  private static Checkpoint join(Band band, List<StripOutcome> strips) {
    var row = BoundaryCells.zeros(band.shares().getLast().to() + 1);
    // From the right, so that each strip's last cell replaces its neighbour's copy of it.
    for (int strip = strips.size() - 1; strip >= 0; strip--) {
      strips.get(strip).bottom().copyTo(row, band.shares().get(strip).from());
    }
    return new Checkpoint(band.firstRow() + band.rows(), row);
  }

  private static void replay(Band band, List<StripOutcome> strips, Recurrence.Findings findings) {
    for (int strip = 0; strip < strips.size(); strip++) {
      int from = band.shares().get(strip).from();
      strips
          .get(strip)
          .replay((i, j, value) -> findings.found(band.firstRow() + i, from + j, value));
    }
  }

  private static <T> T await(CompletableFuture<T> future) throws InterruptedException {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw new IllegalStateException("the actor system does not answer", e);
    }
  }
}
