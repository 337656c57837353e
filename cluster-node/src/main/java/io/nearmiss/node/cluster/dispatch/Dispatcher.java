package io.nearmiss.node.cluster.dispatch;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.cluster.Fault;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.cluster.dispatch.Peer.Session;
import io.nearmiss.node.ingest.InputDealer;
import io.nearmiss.node.pipeline.Engine;
import io.nearmiss.node.pipeline.JobRunner;
import io.nearmiss.node.pipeline.SearchTask;
import io.nearmiss.node.pipeline.WorkStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The gateway's queue of batches. Workers pull from it, oldest first, and a batch goes back to it
 * if its worker fails, hangs or is lost. It does no I/O and never blocks, so any thread may call.
 *
 * <p>Akka's own work pulling does not serve: it has no ordered stream of results for each message,
 * cannot resume one part-way, and cannot hold work back until a worker has loaded its reference.
 */
final class Dispatcher {
  /** A batch that was with this many lost workers is taken to be what ends them. */
  static final int MAX_LOSSES = 5;

  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
  private static final int SPARE_BATCHES = 2;
  private static final int BENCH_PATIENCES = 5;

  private final long patienceMillis;
  private final LongSupplier clockMillis;
  private final List<Peer> peers = new ArrayList<>();
  private final List<Session> sessions = new ArrayList<>();
  private final InputPlaces places;
  private final Map<Long, Protocol.Prepare> questions = new HashMap<>();
  private final TreeSet<PendingBatch> queue =
      new TreeSet<>(Comparator.comparingLong(t -> t.serial));
  private volatile int width = SPARE_BATCHES;
  private long serials;
  private long redone;
  private Engine.Effort departedEffort = Engine.Effort.NONE;

  /** A batch that does not advance for {@code patience} is given to another worker. */
  Dispatcher(Duration patience, LongSupplier clockMillis) {
    patienceMillis = patience.toMillis();
    this.clockMillis = clockMillis;
    places = new InputPlaces(sessions, clockMillis);
  }

  JobRunner hire(SearchSpec spec, String sha256) {
    return new RemoteRunner(ask(spec, sha256, true).question());
  }

  /**
   * Has every worker load one input's search, until {@link #forget}. Unless it is {@code
   * forBatches}, those that have lately done so are not asked again.
   */
  synchronized Protocol.Prepare ask(SearchSpec spec, String sha256, boolean forBatches) {
    var prepare = new Protocol.Prepare(++serials, spec, sha256);
    questions.put(prepare.question(), prepare);
    for (Session session : sessions) {
      if (forBatches || !places.hasLatelyLoaded(session, prepare)) {
        session.ask(prepare);
      }
    }
    return prepare;
  }

  synchronized InputPlaces.Readiness readiness(Protocol.Prepare question) {
    return places.readiness(question);
  }

  /** Whether as many inputs are under way as there are workers. */
  synchronized boolean hasInputsForAll() {
    return questions.size() >= sessions.size();
  }

  synchronized int workers() {
    return sessions.size();
  }

  /** Whether some worker is still loading the question's search. */
  synchronized boolean anyLoads(Protocol.Prepare question) {
    return places.anyLoads(question);
  }

  /** A worker for the question's whole input or its next part, to be {@link #vacate}d, or null. */
  synchronized @Nullable DealtInput place(Protocol.Prepare question, InputPlaces.Load load) {
    return places.place(++serials, question, load);
  }

  /** As {@link InputDealer#call}. */
  synchronized CompletableFuture<byte @Nullable []> call(
      SearchSpec spec, String sha256, byte[] families) {
    Session caller = places.caller(new InputPlaces.Search(spec, sha256));
    if (caller == null) {
      return CompletableFuture.completedFuture(null);
    }
    var request = new CallRequest(new CompletableFuture<>(), clockMillis.getAsLong());
    caller.requests.put(++serials, request);
    caller.send.accept(new Protocol.CallFamilies(serials, spec, sha256, families));
    return request.answer();
  }

  synchronized void vacate(DealtInput input) {
    places.vacate(input);
    if (input.hasHung()) {
      LOG.warn("An input hangs on {}; going on in batches", input.session.peer.address);
      bench(input.session);
    }
  }

  synchronized int inputsAtOnce() {
    return places.inputsAtOnce();
  }

  synchronized boolean holdsInput() {
    return places.holdsInput();
  }

  synchronized void broadcast(Protocol.ToWorker message) {
    sessions.forEach(session -> session.send.accept(message));
  }

  /** Tells the workers that the gateway stops. Completes when each has hung up. */
  synchronized CompletableFuture<Boolean> sayFarewell() {
    broadcast(new Protocol.Farewell());
    return CompletableFuture.allOf(
            sessions.stream().map(session -> session.ended).toArray(CompletableFuture<?>[]::new))
        .thenApply(_ -> true);
  }

  synchronized Peer joined(String address) {
    var peer = new Peer(address);
    peers.add(peer);
    return peer;
  }

  synchronized void left(Peer peer) {
    unlinked(peer);
    peers.remove(peer);
    departedEffort = departedEffort.plus(peer.effort);
    dispatch();
  }

  /** Null if the worker has left meanwhile. */
  synchronized @Nullable Session linked(
      Peer peer, String backend, int threads, int slots, Consumer<Protocol.ToWorker> send) {
    if (!peers.contains(peer)) {
      return null;
    }
    unlinked(peer);
    var session = new Session(peer, send, slots);
    peer.session = session;
    peer.backend = backend;
    peer.threads = threads;
    sessions.add(session);
    width += slots;
    questions.values().forEach(session::ask);
    return session;
  }

  synchronized void unlinked(Peer peer) {
    Session session = peer.session;
    if (session == null) {
      return;
    }
    peer.session = null;
    sessions.remove(session);
    session.ended.complete(true);
    width -= session.slots;
    redone += session.inputs.values().stream().filter(input -> !input.done.isDone()).count();
    session.inputs.values().forEach(input -> input.fail("the worker was lost"));
    CallRequest.recall(session, Long.MAX_VALUE);
    for (PendingBatch ticket : List.copyOf(session.attempts.values())) {
      if (++ticket.losses < MAX_LOSSES) {
        redo(ticket);
      } else {
        ticket.recall();
        String why =
            "was given up: %d workers were lost while they held it, last %s"
                .formatted(MAX_LOSSES, peer.address);
        ticket.listener.failed(new BatchFailedException(ticket.batch, why));
      }
    }
    dispatch();
  }

  synchronized void receive(Session session, Protocol.ToGateway message) {
    if (!session.equals(session.peer.session)) {
      return;
    }
    switch (message) {
      case Protocol.Pull pull -> session.pulls += pull.batches();
      case Protocol.Prepared prepared -> onPrepared(session, prepared);
      case Protocol.Hits hits -> onHits(session, hits);
      case Protocol.Failed failed -> onFailed(session, failed);
      case Protocol.FromReader reply -> places.receive(session, reply);
      case Protocol.Called called -> CallRequest.receive(session, called);
      case Protocol.Report report -> onReport(session, report);
    }
    dispatch();
  }

  /** Takes batches back from workers that answer but make no headway. Call it now and then. */
  synchronized void recallHungBatches() {
    long now = clockMillis.getAsLong();
    for (Session session : sessions) {
      if (CallRequest.recall(session, now - patienceMillis)) {
        bench(session);
      }
      for (PendingBatch ticket : List.copyOf(session.attempts.values())) {
        // The wait doubles, so that a batch that is merely slow ends somewhere.
        boolean overdue = now - ticket.movedAtMillis > patienceMillis << ticket.timeouts;
        if (overdue && anotherCanTake(ticket, session, now)) {
          LOG.warn("A batch hangs on {}; giving it to another worker", session.peer.address);
          bench(session);
          ticket.timeouts++;
          redo(ticket);
        }
      }
    }
    dispatch();
  }

  synchronized int queuedBatches() {
    return queue.size();
  }

  synchronized long redoneBatches() {
    return redone;
  }

  synchronized Engine.Effort effort() {
    return peers.stream().map(peer -> peer.effort).reduce(departedEffort, Engine.Effort::plus);
  }

  /** A cluster member with its figures, if it is a worker. */
  synchronized WorkStatus.Member describe(String address, String status, List<String> roles) {
    Peer peer =
        peers.reversed().stream().filter(p -> p.address.equals(address)).findFirst().orElse(null);
    if (peer == null) {
      return new WorkStatus.Member(address, status, roles, "none", 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    }
    return new WorkStatus.Member(
        address,
        status,
        roles,
        peer.backend,
        peer.threads,
        peer.batchesDone,
        peer.basesDone,
        peer.inputsDone,
        peer.inputsByPath,
        peer.partsDone,
        peer.session == null ? 0 : peer.session.attempts.size() + peer.session.inputs.size(),
        peer.effort.candidates(),
        peer.effort.filterNanos(),
        peer.effort.verifyNanos());
  }

  private void onPrepared(Session session, Protocol.Prepared prepared) {
    Protocol.Prepare question = questions.get(prepared.question());
    if (question == null) {
      return;
    }
    Fault fault = prepared.fault();
    if (fault == null) {
      session.prepared.add(prepared.question());
      places.loaded(session, question);
    } else {
      LOG.warn("{} cannot load a search: {}", session.peer.address, fault.message());
      session.refused.put(prepared.question(), fault);
      session.loadedAtMillis.remove(InputPlaces.Search.of(question));
    }
  }

  private void onHits(Session session, Protocol.Hits hits) {
    PendingBatch ticket = session.attempts.get(hits.attempt());
    if (ticket == null) {
      return;
    }
    ticket.movedAtMillis = clockMillis.getAsLong();
    ticket.deliver(hits.hits());
    if (hits.last()) {
      session.attempts.remove(hits.attempt());
      ticket.holder = null;
      session.peer.batchesDone++;
      session.peer.basesDone += ticket.batch.totalLetters();
      ticket.listener.finished();
    }
  }

  private void onFailed(Session session, Protocol.Failed failed) {
    PendingBatch ticket = session.attempts.get(failed.attempt());
    if (ticket != null) {
      LOG.warn("A batch failed on {}: {}", session.peer.address, failed.fault().message());
      ticket.faults.put(session.peer, failed.fault());
      redo(ticket);
    }
  }

  private void onReport(Session session, Protocol.Report report) {
    session.peer.effort = report.effort();
    for (long attempt : report.moving()) {
      PendingBatch ticket = session.attempts.get(attempt);
      if (ticket != null) {
        ticket.movedAtMillis = clockMillis.getAsLong();
      }
    }
  }

  private void bench(Session session) {
    session.peer.benchedUntilMillis = clockMillis.getAsLong() + BENCH_PATIENCES * patienceMillis;
  }

  private void redo(PendingBatch ticket) {
    ticket.recall();
    queue.add(ticket);
    redone++;
  }

  private void dispatch() {
    long now = clockMillis.getAsLong();
    for (var waiting = queue.iterator(); waiting.hasNext(); ) {
      PendingBatch ticket = waiting.next();
      Session taker = takerOf(ticket, now);
      if (taker != null) {
        waiting.remove();
        ticket.assign(taker, ++serials, now);
      } else if (!peers.isEmpty() && peers.stream().allMatch(p -> ticket.faultOn(p) != null)) {
        waiting.remove();
        giveUp(ticket);
      }
    }
  }

  /** Of the workers that have asked for a batch, the one that is least busy. */
  private @Nullable Session takerOf(PendingBatch ticket, long now) {
    Session best = null;
    for (Session session : sessions) {
      if (session.pulls > 0
          && ticket.suits(session)
          && (best == null || session.pulls * best.slots > best.pulls * session.slots)
          && (now >= session.peer.benchedUntilMillis || !anotherCanTake(ticket, session, now))) {
        best = session;
      }
    }
    return best;
  }

  private boolean anotherCanTake(PendingBatch ticket, Session session, long now) {
    return sessions.stream()
        .anyMatch(
            other ->
                !other.equals(session)
                    && ticket.suits(other)
                    && now >= other.peer.benchedUntilMillis);
  }

  private void giveUp(PendingBatch ticket) {
    Peer last = peers.getLast();
    Fault fault = Objects.requireNonNull(ticket.faultOn(last));
    ticket.listener.failed(
        fault.badInput()
            ? new BadInputException(fault.message())
            : new BatchFailedException(
                ticket.batch,
                "failed on every worker; on " + last.address + ": " + fault.message()));
  }

  private synchronized PendingBatch submit(
      long question, SequenceBatch batch, SearchTask.Listener listener) {
    var ticket = new PendingBatch(++serials, question, batch, listener);
    queue.add(ticket);
    dispatch();
    return ticket;
  }

  synchronized void forget(long question) {
    questions.remove(question);
    sessions.forEach(session -> session.forget(question));
  }

  /** The cluster as one stream sees it. A worker cuts each batch into parts for itself. */
  private final class RemoteRunner implements JobRunner {
    private final long question;

    RemoteRunner(long question) {
      this.question = question;
    }

    @Override
    public int width() {
      return width;
    }

    @Override
    public int parts(SequenceBatch batch) {
      return 1;
    }

    @Override
    public SearchTask start(SequenceBatch batch, int part, SearchTask.Listener listener) {
      PendingBatch ticket = submit(question, batch, listener);
      return new SearchTask() {
        @Override
        public void consumed(long bytes) {
          synchronized (Dispatcher.this) {
            ticket.consumed(bytes);
          }
        }

        @Override
        public void cancel() {
          synchronized (Dispatcher.this) {
            queue.remove(ticket);
            ticket.recall();
          }
        }
      };
    }

    @Override
    public CompletionStage<?> dismiss() {
      forget(question);
      return CompletableFuture.completedStage(true);
    }
  }
}
