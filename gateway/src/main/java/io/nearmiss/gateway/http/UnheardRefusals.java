package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpHeader;
import akka.http.javadsl.model.HttpRequest;
import io.nearmiss.gateway.api.Interruption;
import io.nearmiss.gateway.api.Refusal;
import java.util.LinkedHashMap;
import java.util.Optional;
import java.util.SequencedMap;

/**
 * The last refusals of requests that bore an {@code Idempotency-Key}. A client that reads no answer
 * until it has sent its whole body sees only a broken connection when a large upload is refused
 * midway. It learns the cause by repeating the request with the same key. Thread-safe.
 */
final class UnheardRefusals {
  private static final int MOST = 256;

  private final SequencedMap<String, Refusal> byKey = new LinkedHashMap<>();

  synchronized void remember(HttpRequest request, Refusal refusal) {
    if (!(refusal instanceof Interruption)) {
      keyOf(request).ifPresent(key -> byKey.putLast(key, refusal));
    }
    if (byKey.size() > MOST) {
      byKey.pollFirstEntry();
    }
  }

  /** Throws what this request was refused with before, if it was. */
  synchronized void repeat(HttpRequest request) {
    Optional<Refusal> earlier = keyOf(request).map(byKey::get);
    if (earlier.isPresent()) {
      throw earlier.get();
    }
  }

  private static Optional<String> keyOf(HttpRequest request) {
    return request.getHeader("idempotency-key").map(HttpHeader::value);
  }
}
