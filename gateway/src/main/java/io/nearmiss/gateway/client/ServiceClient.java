package io.nearmiss.gateway.client;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.client.Gateways.Gateway;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Blocking calls to one server, at whichever of its gateways serves. Paths start with a slash, and
 * names in them go through {@link #escape}. A refusal is a {@link ServiceException} with the
 * server's own message. Thread-safe.
 */
public final class ServiceClient implements AutoCloseable {
  /** A machine that loses its power closes no connection, so a question must give up by itself. */
  private static final Duration ANSWER_TIMEOUT = Duration.ofMinutes(5);

  private static final int MAX_PROBLEM_BYTES = 1 << 16;

  /** One try of a request. */
  private interface Attempt<T> {
    T at(Gateway gateway) throws IOException;
  }

  private final Gateways gateways;
  private final @Nullable String token;

  /**
   * @param server such as {@code http://lab-server:8470}; the scheme may be left out, and a
   *     standby's address may follow after a comma
   * @throws BadSettingException if that is no web address
   */
  public ServiceClient(String server, @Nullable String token) {
    this.token = token == null || token.isBlank() ? null : token.strip();
    if (this.token != null && !this.token.matches("[ -~]+")) {
      throw new BadSettingException("the token may hold only printable ASCII characters");
    }
    gateways = new Gateways(server);
  }

  /** A name as one path segment or query value. */
  public static String escape(String name) {
    return URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20");
  }

  /** The address of the gateway in use, without a final slash. */
  public String address() {
    return gateways.current().base();
  }

  public JsonNode get(String path) throws IOException {
    return call(true, at -> json(at, request(at, path).timeout(ANSWER_TIMEOUT).GET()));
  }

  /** Posts a map, record or tree as JSON. */
  public JsonNode post(String path, Object body) throws IOException {
    BodyPublisher bytes = BodyPublishers.ofByteArray(Json.MAPPER.writeValueAsBytes(body));
    return call(
        false,
        at -> json(at, request(at, path).header("Content-Type", "application/json").POST(bytes)));
  }

  /** The body may be read more than once. */
  public JsonNode put(String path, BodyPublisher body) throws IOException {
    return call(true, at -> put(at, path, body));
  }

  public void delete(String path) throws IOException {
    call(true, at -> send(at, request(at, path).DELETE())).close();
  }

  /** A whole response's body. */
  public byte[] bytes(String path) throws IOException {
    return call(true, at -> bytes(at, request(at, path).GET()));
  }

  /** A response's body as it arrives; the caller closes it. */
  public InputStream download(String path) throws IOException {
    return call(true, at -> send(at, request(at, path).GET()));
  }

  @Override
  public void close() {
    gateways.close();
  }

  WebSocket openWebSocket(String path, WebSocket.Listener listener) throws IOException {
    return call(true, at -> openWebSocket(at, path, listener));
  }

  static InterruptedIOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("interrupted");
  }

  static ServiceException noAnswer(String base, Throwable cause) {
    String why =
        cause instanceof ConnectException || cause.getMessage() == null
            ? "is `nearmiss serve` running there?"
            : cause.getMessage();
    return new ServiceException(
        ServiceException.NO_ANSWER, "no answer from " + base + ": " + why, cause);
  }

  /** A request that may have been carried out is taken to a successor only if it is repeatable. */
  private <T> T call(boolean repeatable, Attempt<T> attempt) throws IOException {
    while (true) {
      Gateway gateway = gateways.current();
      try {
        return attempt.at(gateway);
      } catch (ServiceException e) {
        if (!(repeatable ? e.isTemporary() : e.changedNothing())
            || !gateways.awaitSuccessor(gateway, e.isFromStandby())) {
          throw e;
        }
      }
    }
  }

  private JsonNode put(Gateway at, String path, BodyPublisher body) throws IOException {
    HttpRequest.Builder request =
        request(at, path)
            .header("Content-Type", "application/octet-stream")
            .header("Idempotency-Key", UUID.randomUUID().toString());
    try {
      return offer(at, request, body);
    } catch (ServiceException e) {
      // A refusal in mid-body looks like a broken connection, and is told to the same key at once.
      if (e.status() != ServiceException.NO_ANSWER || e.changedNothing()) {
        throw e;
      }
      return offer(at, request, body);
    }
  }

  /** With 100-continue, a refusal at the start arrives as itself. */
  private JsonNode offer(Gateway at, HttpRequest.Builder request, BodyPublisher body)
      throws IOException {
    var prompt = new PromptBody(body);
    try {
      return json(at, request.expectContinue(body.contentLength() != 0).PUT(prompt));
    } catch (ServiceException e) {
      if (!prompt.wasLate()) {
        throw e;
      }
    }
    try {
      return json(at, request.expectContinue(false).PUT(body));
    } catch (ServiceException e) {
      // A server that wakes meets both requests at once, and may let the dead one take over.
      if (e.status() != HttpURLConnection.HTTP_CONFLICT) {
        throw e;
      }
      return offer(at, request, body);
    }
  }

  private WebSocket openWebSocket(Gateway at, String path, WebSocket.Listener listener)
      throws IOException {
    WebSocket.Builder builder =
        at.http().newWebSocketBuilder().connectTimeout(Gateways.CONNECT_TIMEOUT);
    if (token != null) {
      builder.header("Authorization", "Bearer " + token);
    }
    try {
      return builder.buildAsync(URI.create("ws" + at.base().substring(4) + path), listener).get();
    } catch (InterruptedException e) {
      throw interrupted();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof WebSocketHandshakeException refused) {
        HttpResponse<?> response = refused.getResponse();
        throw refusal(at.base(), response.statusCode(), String.valueOf(response.body()));
      }
      throw noAnswer(at.base(), e.getCause() == null ? e : e.getCause());
    }
  }

  private HttpRequest.Builder request(Gateway at, String path) {
    var builder = HttpRequest.newBuilder(URI.create(at.base() + path));
    return token == null ? builder : builder.header("Authorization", "Bearer " + token);
  }

  private JsonNode json(Gateway at, HttpRequest.Builder request) throws IOException {
    try {
      return Json.MAPPER.readTree(bytes(at, request));
    } catch (JacksonException e) {
      throw new IOException(at.base() + " does not answer like a nearmiss server", e);
    }
  }

  private byte[] bytes(Gateway at, HttpRequest.Builder request) throws IOException {
    InputStream body = send(at, request);
    try (body) {
      return body.readAllBytes();
    } catch (IOException e) {
      throw noAnswer(at.base(), e);
    }
  }

  private InputStream send(Gateway at, HttpRequest.Builder request) throws IOException {
    HttpResponse<InputStream> response;
    byte[] problem;
    try {
      response = at.http().send(request.build(), BodyHandlers.ofInputStream());
      if (response.statusCode() / 100 == 2) {
        return response.body();
      }
      try (InputStream body = response.body()) {
        problem = body.readNBytes(MAX_PROBLEM_BYTES);
      }
    } catch (InterruptedException e) {
      throw interrupted();
    } catch (IOException e) {
      throw noAnswer(at.base(), e);
    }
    throw refusal(at.base(), response.statusCode(), new String(problem, StandardCharsets.UTF_8));
  }

  private ServiceException refusal(String base, int status, String problem) {
    if (status == 401) {
      String why = token == null ? " needs its token: set NEARMISS_TOKEN" : " refused the token";
      return new ServiceException(status, base + why, null);
    }
    String message = base + " answered with HTTP status " + status;
    try {
      JsonNode fields = Json.MAPPER.readTree(problem);
      message = fields.path("detail").asText(fields.path("title").asText(message));
      return new ServiceException(status, message, null);
    } catch (JacksonException e) {
      return new ServiceException(status, message, e);
    }
  }
}
