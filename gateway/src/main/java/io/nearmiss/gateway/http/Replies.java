package io.nearmiss.gateway.http;

import akka.NotUsed;
import akka.http.javadsl.model.ContentType;
import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpEntities;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.headers.RawHeader;
import akka.japi.Pair;
import akka.stream.javadsl.Source;
import akka.util.ByteString;
import io.nearmiss.gateway.api.DamagedFolders;
import io.nearmiss.gateway.api.Download;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.run.Run;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.Stream;

/** Builds responses. */
final class Replies {
  private static final ContentType PROBLEM = ContentTypes.parse("application/problem+json");

  private static final int MADE_AHEAD_BYTES = 1 << 18;
  private static final int CHUNK_BYTES = 1 << 16;

  /** The parameters that narrow a download, and how each reads in its name. */
  private static final List<Map.Entry<String, String>> FILTERS =
      List.of(
          Map.entry("sample", "%s"),
          Map.entry("target", "%s"),
          Map.entry("name", "%s"),
          Map.entry("query", "%s"),
          Map.entry("maxDistance", "within-%s"),
          Map.entry("mate", "R%s"));

  /** RFC 9457. */
  private record Problem(String title, int status, String detail) {}

  private Replies() {}

  static HttpResponse json(Object value) {
    return json(200, value);
  }

  static HttpResponse json(int status, Object value) {
    return HttpResponse.create()
        .withStatus(status)
        .withEntity(ContentTypes.APPLICATION_JSON, Json.text(value));
  }

  /** A list under a key, with its damaged members last. */
  static HttpResponse listing(String key, List<?> sound, DamagedFolders damaged) {
    Collection<?> others = damaged.byId().values();
    return json(Map.of(key, Stream.concat(sound.stream(), others.stream()).toList()));
  }

  /** A damaged folder is described like the others, and not refused. */
  static HttpResponse described(String id, DamagedFolders damaged, Function<String, Object> sound) {
    Object view = damaged.byId().get(id);
    return json(view != null ? view : sound.apply(id));
  }

  static HttpResponse bytes(String mediaType, byte[] body) {
    return HttpResponse.create().withEntity(ContentTypes.parse(mediaType), body);
  }

  static HttpResponse noContent() {
    return HttpResponse.create().withStatus(StatusCodes.NO_CONTENT);
  }

  /**
   * A body that is made, chunk by chunk, only as fast as the client takes it. Its start is made
   * before the status is sent, so that a failure there is thrown and can be answered.
   */
  static HttpResponse stream(Download download, Executor blocking) {
    Iterator<byte[]> parts = download.parts().iterator();
    byte[] start = gather(parts, MADE_AHEAD_BYTES).orElse(new byte[0]);
    if (start.length < MADE_AHEAD_BYTES) {
      return bytes(download.mediaType(), start);
    }
    Source<ByteString, NotUsed> chunks =
        Source.single(start)
            .concatLazy(pulled(() -> gather(parts, CHUNK_BYTES), blocking))
            .map(ByteString::fromArrayUnsafe);
    return HttpResponse.create()
        .withEntity(HttpEntities.createChunked(ContentTypes.parse(download.mediaType()), chunks));
  }

  /** At least so many bytes, or what is left. */
  private static Optional<byte[]> gather(Iterator<byte[]> parts, int bytes) {
    var chunk = new ByteArrayOutputStream();
    while (chunk.size() < bytes && parts.hasNext()) {
      chunk.writeBytes(parts.next());
    }
    return chunk.size() == 0 ? Optional.empty() : Optional.of(chunk.toByteArray());
  }

  /** The values of a blocking call, until it has none. */
  static <T> Source<T, NotUsed> pulled(Callable<Optional<T>> next, Executor blocking) {
    return Source.unfoldAsync(
        NotUsed.getInstance(),
        state ->
            CompletableFuture.supplyAsync(
                () -> {
                  try {
                    return next.call().map(value -> Pair.create(state, value));
                  } catch (Exception e) {
                    throw new CompletionException(e);
                  }
                },
                blocking));
  }

  /** Has a browser save a run's results, under a name that tells which of them it holds. */
  static HttpResponse asFile(HttpResponse response, Exchange exchange, Run run, String ending) {
    var name = new StringBuilder(shortened(run.view().name()));
    for (Map.Entry<String, String> filter : FILTERS) {
      String value = exchange.text(filter.getKey());
      if (value != null) {
        name.append('-').append(filter.getValue().formatted(shortened(value)));
      }
    }
    return asFile(response, name + "-" + ending);
  }

  /** File systems take 255 bytes. */
  private static String shortened(String part) {
    return part.substring(0, Math.min(part.length(), 45));
  }

  /** Has a browser save the body. Only plain characters of the name reach the header. */
  static HttpResponse asFile(HttpResponse response, String name) {
    String plain = name.replaceAll("[^A-Za-z0-9._-]+", "_");
    return response.addHeader(
        RawHeader.create("Content-Disposition", "attachment; filename=\"" + plain + "\""));
  }

  static HttpResponse problem(int status, String detail) {
    var problem = new Problem(StatusCodes.get(status).reason(), status, detail);
    return HttpResponse.create()
        .withStatus(status)
        .withEntity(PROBLEM, Json.text(problem).getBytes(StandardCharsets.UTF_8));
  }

  static HttpResponse problem(Refusal refusal) {
    HttpResponse response = problem(statusOf(refusal), refusal.getMessage());
    if (refusal.kind() == Refusal.Kind.UNAUTHENTICATED) {
      return response.addHeader(RawHeader.create("WWW-Authenticate", "Bearer realm=\"nearmiss\""));
    }
    return refusal.isTemporary()
        ? response.addHeader(RawHeader.create("Retry-After", "2"))
        : response;
  }

  static int statusOf(Refusal refusal) {
    return switch (refusal.kind()) {
      case INVALID -> 400;
      case UNAUTHENTICATED -> 401;
      case FORBIDDEN -> 403;
      case NOT_FOUND -> 404;
      case WRONG_METHOD -> 405;
      case CONFLICT -> 409;
      case TOO_LARGE -> 413;
      case NOT_A_SOCKET -> 426;
      case TOO_MANY -> 429;
      case INTERNAL -> 500;
      case UNAVAILABLE -> 503;
      case NO_SPACE -> 507;
    };
  }
}
