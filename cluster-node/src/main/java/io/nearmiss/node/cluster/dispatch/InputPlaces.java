package io.nearmiss.node.cluster.dispatch;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.node.cluster.Protocol;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the workers for whole inputs, parts and calls. Its {@link Dispatcher}'s lock guards it.
 */
final class InputPlaces {
  private static final int MOST_ON_A_WORKER = 8;

  /** As long as a worker keeps an unused search. */
  private static final long LOADED_MILLIS = Duration.ofMinutes(10).toMillis();

  /** Asking every worker for every input would cost the gateway more with each node. */
  private static final long LATELY_MILLIS = Duration.ofSeconds(30).toMillis();

  /**
   * The gateway keeps an input's bytes, and commits that wait their turn, until they are stored.
   */
  private static final long MOST_KEPT_BYTES = Runtime.getRuntime().maxMemory() / 8;

  /** A search that a worker has loaded. */
  record Search(SearchSpec spec, String sha256) {
    static Search of(Protocol.Prepare question) {
      return new Search(question.spec(), question.sha256());
    }
  }

  /**
   * What a worker is sought for.
   *
   * @param keptBytes what the gateway holds of it until it is stored
   * @param alike for a large whole input, how many of about its size are under way; otherwise 0
   */
  record Load(boolean isPart, int files, long keptBytes, long alike) {
    static Load ofPart(long bytes) {
      return new Load(true, 1, bytes, 0);
    }
  }

  /** Whether any worker has a search, or else may soon. */
  enum Readiness {
    LOADED,
    LOADING,
    NONE
  }

  private final List<Peer.Session> sessions;
  private final LongSupplier clockMillis;
  private long keptBytes;

  /** {@code sessions} is the dispatcher's own list. */
  InputPlaces(List<Peer.Session> sessions, LongSupplier clockMillis) {
    this.sessions = sessions;
    this.clockMillis = clockMillis;
  }

  void loaded(Peer.Session session, Protocol.Prepare question) {
    long now = clockMillis.getAsLong();
    session.loadedAtMillis.values().removeIf(then -> now - then > LOADED_MILLIS);
    session.loadedAtMillis.put(Search.of(question), now);
  }

  boolean hasLatelyLoaded(Peer.Session session, Protocol.Prepare question) {
    Long then = session.loadedAtMillis.get(Search.of(question));
    return then != null && clockMillis.getAsLong() - then < LATELY_MILLIS;
  }

  Readiness readiness(Protocol.Prepare question) {
    if (having(Search.of(question)).findAny().isPresent()) {
      return Readiness.LOADED;
    }
    return anyLoads(question) ? Readiness.LOADING : Readiness.NONE;
  }

  boolean anyLoads(Protocol.Prepare question) {
    return sessions.stream().anyMatch(session -> session.owesAnswer(question.question()));
  }

  /** Null if no worker has room, or the gateway has none. */
  @Nullable DealtInput place(long attempt, Protocol.Prepare question, Load wanted) {
    long reserved = wanted.keptBytes() + Protocol.Increment.WINDOW_BYTES;
    if (keptBytes + reserved > MOST_KEPT_BYTES) {
      return null;
    }
    Peer.Session taker =
        having(Search.of(question))
            .filter(session -> hasRoom(session, question, wanted.isPart()))
            .filter(session -> wanted.alike() == 0 || isBelowShare(session, wanted.alike()))
            .min(
                Comparator.comparingDouble(InputPlaces::busyness)
                    .thenComparingLong(session -> session.peer.inputsDone + session.peer.partsDone))
            .orElse(null);
    if (taker == null) {
      return null;
    }
    var input = new DealtInput(attempt, taker, question, wanted, reserved);
    taker.inputs.put(attempt, input);
    keptBytes += reserved;
    return input;
  }

  /** Where possible it is the same worker each time, which has the panel ready. */
  Peer.@Nullable Session caller(Search search) {
    return having(search).min(Comparator.comparingInt(each -> each.requests.size())).orElse(null);
  }

  void receive(Peer.Session session, Protocol.FromReader message) {
    DealtInput input = session.inputs.get(message.attempt());
    if (input == null) {
      return;
    }
    Peer peer = session.peer;
    if (message instanceof Protocol.Increment increment) {
      increment.bySample().values().forEach(counts -> peer.basesDone += counts.bases());
      peer.batchesDone += increment.batchNanos().size();
    } else if (message instanceof Protocol.InputDone done && done.fault() == null) {
      peer.batchesDone += done.batchNanos().size();
      peer.partsDone += input.load.isPart() ? 1 : 0;
      peer.inputsDone += input.load.isPart() ? 0 : 1;
      peer.inputsByPath += input.hasFile() ? 1 : 0;
    }
    input.receive(message);
  }

  void vacate(DealtInput input) {
    input.session.inputs.remove(input.attempt);
    keptBytes -= input.reservedBytes;
  }

  boolean holdsInput() {
    return sessions.stream()
        .flatMap(session -> session.inputs.values().stream())
        .anyMatch(DealtInput::isHolding);
  }

  int inputsAtOnce() {
    return sessions.stream().mapToInt(InputPlaces::atOnce).sum();
  }

  private Stream<Peer.Session> having(Search search) {
    long now = clockMillis.getAsLong();
    return sessions.stream()
        .filter(session -> session.loadedAtMillis.containsKey(search))
        .filter(session -> now >= session.peer.benchedUntilMillis);
  }

  /** One input's parts leave room for those of others, and only a few run ahead of their turn. */
  private boolean hasRoom(Peer.Session session, Protocol.Prepare question, boolean part) {
    if (!part) {
      // A whole input never moves, so the first worker to be ready leaves the rest to the others.
      return running(session).count() < (anyLoads(question) ? atOnce(session) : MOST_ON_A_WORKER);
    }
    Predicate<DealtInput> own = input -> input.question.question() == question.question();
    return running(session).count() < 4L * MOST_ON_A_WORKER
        && running(session).filter(own).count() < atOnce(session)
        && session.inputs.values().stream().filter(own).count() < 4L * atOnce(session);
  }

  /** Large inputs last long, so each worker takes them in proportion to its threads. */
  private boolean isBelowShare(Peer.Session session, long alike) {
    long allThreads = sessions.stream().mapToLong(each -> each.peer.threads).sum();
    long held = running(session).filter(input -> input.load.alike() > 0).count();
    return held * allThreads < alike * session.peer.threads;
  }

  /** Parsing one input feeds a few threads, and a second input covers the gap between two. */
  private static int atOnce(Peer.Session session) {
    return Math.clamp(session.peer.threads / 2, 2, MOST_ON_A_WORKER);
  }

  private static Stream<DealtInput> running(Peer.Session session) {
    return session.inputs.values().stream().filter(input -> !input.done.isDone());
  }

  private static double busyness(Peer.Session session) {
    return (double) running(session).count() / session.peer.threads;
  }
}
