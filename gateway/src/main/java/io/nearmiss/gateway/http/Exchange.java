package io.nearmiss.gateway.http;

import akka.actor.typed.ActorSystem;
import akka.http.javadsl.model.AttributeKeys;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.Query;
import akka.http.javadsl.model.ws.WebSocketUpgrade;
import akka.http.scaladsl.model.IllegalUriException;
import akka.stream.javadsl.Sink;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import java.io.InputStream;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** One request as a handler sees it. Whatever is wrong with it is thrown as a {@link Refusal}. */
final class Exchange {
  private static final Duration DISCARD_FOR = Duration.ofMillis(750);
  private static final int READS_AHEAD = 4;

  private final ActorSystem<?> system;
  private final HttpRequest request;
  private final int maxJsonBytes;
  private Map<String, String> pathValues = Map.of();
  private @Nullable Inbox chunks;
  private Supplier<?> findAgain = () -> true;

  Exchange(ActorSystem<?> system, HttpRequest request, int maxJsonBytes) {
    this.system = system;
    this.request = request;
    this.maxJsonBytes = maxJsonBytes;
  }

  HttpRequest request() {
    return request;
  }

  void matched(Map<String, String> values) {
    pathValues = values;
  }

  /** The value of {@code {name}} in the route's template. */
  String path(String name) {
    return Objects.requireNonNull(pathValues.get(name), name);
  }

  /** The run or job that the path's {@code {id}} names. */
  <T> T subject(Function<String, T> byId) {
    T subject = byId.apply(path("id"));
    findAgain = () -> byId.apply(path("id"));
    return subject;
  }

  /**
   * What to answer. A subject that was deleted meanwhile took its files along, and is the cause.
   */
  Refusal refusalFor(Throwable failure) {
    try {
      var _ = findAgain.get();
    } catch (Refusal gone) {
      return gone;
    }
    return Refusal.of(failure);
  }

  /** A query parameter; an empty one counts as absent, as forms send it. */
  @Nullable String text(String name) {
    return query().get(name).filter(value -> !value.isEmpty()).orElse(null);
  }

  String text(String name, String otherwise) {
    return Objects.requireNonNullElse(text(name), otherwise);
  }

  /** A whole number from 0 to {@code max}, or null if it is absent. */
  @Nullable Long number(String name, long max) {
    String text = text(name);
    if (text == null) {
      return null;
    }
    if (!text.matches("[0-9]{1,18}") || Long.parseLong(text) > max) {
      String range = max == Long.MAX_VALUE ? "of 0 or more" : "from 0 to " + max;
      throw new Refusal(
          Kind.INVALID, "%s must be a whole number %s, not %s".formatted(name, range, text));
    }
    return Long.valueOf(text);
  }

  long number(String name, long otherwise, long max) {
    return Objects.requireNonNullElse(number(name, max), otherwise);
  }

  @Nullable Integer integer(String name) {
    Long value = number(name, Integer.MAX_VALUE);
    return value == null ? null : value.intValue();
  }

  int integer(String name, int otherwise, int max) {
    return (int) number(name, otherwise, max);
  }

  boolean flag(String name, boolean otherwise) {
    return switch (text(name, String.valueOf(otherwise))) {
      case "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw new Refusal(Kind.INVALID, name + " must be true or false");
    };
  }

  /** The length that the body says it has, or 0. */
  long bodyBytes() {
    return request.entity().getContentLengthOption().orElse(0);
  }

  /** Refuses, unread, a body that says it is longer than this. */
  void limitBody(long maxBytes) {
    if (bodyBytes() > maxBytes) {
      throw tooLarge(maxBytes);
    }
  }

  /** Starts to receive the body. A client that asked first is told to go on only now. */
  InputStream body() {
    return chunks();
  }

  <T> T json(Class<T> type) {
    limitBody(maxJsonBytes);
    byte[] json = Uncheck.get(() -> body().readNBytes(maxJsonBytes + 1));
    if (json.length > maxJsonBytes) {
      throw tooLarge(maxJsonBytes);
    }
    return Json.parse(json, type);
  }

  WebSocketUpgrade upgrade() {
    return request
        .getAttribute(AttributeKeys.webSocketUpgrade)
        .orElseThrow(
            () -> new Refusal(Kind.NOT_A_SOCKET, "this route is a WebSocket; connect with ws://"));
  }

  /**
   * Many clients read no answer until they have sent their body, and would see only a broken
   * connection. So the rest of it is taken and dropped, for a moment.
   */
  void discardBody() {
    boolean waitsForGoAhead = chunks == null && request.getHeader("expect").isPresent();
    if (!request.entity().isStrict() && !waitsForGoAhead) {
      chunks().discard(DISCARD_FOR);
    }
  }

  private Inbox chunks() {
    if (chunks == null) {
      chunks = new Inbox(READS_AHEAD);
      request.entity().getDataBytes().runWith(Sink.fromSubscriber(chunks), system);
    }
    return chunks;
  }

  private Query query() {
    try {
      return request.getUri().query();
    } catch (IllegalUriException e) {
      throw new Refusal(Kind.INVALID, "the query is malformed: " + e.info().summary());
    }
  }

  private static Refusal tooLarge(long maxBytes) {
    return new Refusal(Kind.TOO_LARGE, "the body is longer than " + maxBytes + " bytes");
  }
}
