package io.nearmiss.node.cluster.dispatch;

import io.nearmiss.node.cluster.Fault;
import io.nearmiss.node.cluster.Protocol;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Calls that a worker has been asked to make. Its {@link Dispatcher}'s lock guards it. */
record CallRequest(CompletableFuture<byte @Nullable []> answer, long sentAtMillis) {
  private static final Logger LOG = LoggerFactory.getLogger(CallRequest.class);

  static void receive(Peer.Session session, Protocol.Called called) {
    CallRequest request = session.requests.remove(called.id());
    Fault fault = called.fault();
    if (fault != null) {
      LOG.warn("{} cannot make calls: {}", session.peer.address, fault.message());
    }
    if (request != null) {
      request.answer.complete(called.calls());
    }
  }

  /** Leaves those that were sent by then to the gateway, and says whether there were any. */
  static boolean recall(Peer.Session session, long sentByMillis) {
    return session
        .requests
        .values()
        .removeIf(request -> request.sentAtMillis <= sentByMillis && request.answer.complete(null));
  }
}
