package io.nearmiss.node.cluster.dispatch;

import io.nearmiss.node.cluster.Fault;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.pipeline.Engine;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the gateway knows of one worker. Its {@link Dispatcher}'s lock guards it. */
final class Peer {
  final String address;
  String backend = "none";
  int threads;
  long batchesDone;
  long basesDone;
  long inputsDone;
  long inputsByPath;
  long partsDone;
  Engine.Effort effort = Engine.Effort.NONE;

  /** Until this time it gets only the batches that nobody else can take. */
  long benchedUntilMillis = Long.MIN_VALUE;

  /** Null while it cannot be reached. */
  @Nullable Session session;

  Peer(String address) {
    this.address = address;
  }

  /** The state that lasts as long as one link. */
  static final class Session {
    final Peer peer;
    final Consumer<Protocol.ToWorker> send;
    final int slots;
    final Set<Long> asked = new HashSet<>();
    final Set<Long> prepared = new HashSet<>();
    final Map<Long, Fault> refused = new HashMap<>();
    final Map<Long, PendingBatch> attempts = new LinkedHashMap<>();
    final Map<Long, DealtInput> inputs = new HashMap<>();
    final Map<Long, CallRequest> requests = new HashMap<>();
    final Map<InputPlaces.Search, Long> loadedAtMillis = new HashMap<>();
    final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    int pulls;

    Session(Peer peer, Consumer<Protocol.ToWorker> send, int slots) {
      this.peer = peer;
      this.send = send;
      this.slots = slots;
    }

    void ask(Protocol.Prepare question) {
      asked.add(question.question());
      send.accept(question);
    }

    boolean owesAnswer(long question) {
      return asked.contains(question)
          && !prepared.contains(question)
          && !refused.containsKey(question);
    }

    void forget(long question) {
      prepared.remove(question);
      refused.remove(question);
      if (asked.remove(question)) {
        send.accept(new Protocol.Forget(question));
      }
    }
  }
}
