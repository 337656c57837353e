package io.nearmiss.gateway.client;

import io.nearmiss.core.sequence.BadSettingException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A server's addresses, and the one that serves. A machine that dies closes no connection, so with
 * several addresses a thread keeps looking, and breaks off the requests to a replaced gateway.
 */
final class Gateways implements AutoCloseable {
  static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(20);
  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration LOOK_EVERY = Duration.ofSeconds(2);
  private static final Duration TAKEOVER_TIME = Duration.ofSeconds(30);
  private static final Duration TAKEOVER_POLL = Duration.ofMillis(250);

  /** An address without a final slash, and the connections to it. */
  record Gateway(String base, HttpClient http) {}

  private enum State {
    SERVING,
    STANDING_BY,
    SILENT
  }

  private final List<String> bases;
  private final @Nullable Thread lookout;
  private volatile Gateway current;
  private boolean closed;

  /** From addresses that are joined by commas. */
  Gateways(String addresses) {
    bases = Stream.of(addresses.split(",", -1)).map(Gateways::baseOf).distinct().toList();
    current = connect(bases.getFirst());
    lookout = bases.size() > 1 ? Thread.startVirtualThread(this::keepLooking) : null;
  }

  Gateway current() {
    return current;
  }

  /**
   * After a request has failed: whether another gateway serves now, or does after a short wait.
   *
   * @param stoodBy whether it went to a standby, which may then itself be the one to take over
   */
  boolean awaitSuccessor(Gateway failed, boolean stoodBy) throws InterruptedIOException {
    if (lookout == null) {
      return false;
    }
    long deadline = System.nanoTime() + TAKEOVER_TIME.toNanos();
    try {
      State state = look();
      boolean takeover = stoodBy || state == State.STANDING_BY;
      // A standby that is opening the data folder may be too busy to answer a probe.
      while (takeover && state != State.SERVING && System.nanoTime() < deadline) {
        Thread.sleep(TAKEOVER_POLL);
        state = look();
      }
      return !current.equals(failed) || takeover && state == State.SERVING;
    } catch (InterruptedException _) {
      throw ServiceClient.interrupted();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (lookout != null) {
      lookout.interrupt();
    }
    current.http().shutdownNow();
  }

  private void keepLooking() {
    try {
      while (true) {
        look();
        Thread.sleep(LOOK_EVERY);
      }
    } catch (InterruptedException _) {
      // The client is closed.
    }
  }

  /** Moves on only if the current gateway does not serve and another does. */
  private State look() throws InterruptedException {
    Gateway from = current;
    State best = probe(from.http(), from.base());
    for (String base : bases) {
      if (best != State.SERVING && !base.equals(from.base())) {
        State state = probe(from.http(), base);
        if (state == State.SERVING) {
          move(from, base);
        }
        best = state == State.SILENT ? best : state;
      }
    }
    return best;
  }

  private synchronized void move(Gateway from, String base) {
    if (!closed && current.equals(from)) {
      current = connect(base);
      from.http().shutdownNow();
    }
  }

  /** A gateway that refuses this client still counts as serving, so that the user learns why. */
  private static State probe(HttpClient http, String base) throws InterruptedException {
    var request = HttpRequest.newBuilder(URI.create(base + "/healthz")).timeout(PROBE_TIMEOUT);
    try {
      HttpResponse<String> response = http.send(request.build(), BodyHandlers.ofString());
      if (response.statusCode() >= 500) {
        return State.SILENT;
      }
      return response.body().contains("\"standby\"") ? State.STANDING_BY : State.SERVING;
    } catch (IOException _) {
      return State.SILENT;
    }
  }

  private static Gateway connect(String base) {
    return new Gateway(
        base,
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(CONNECT_TIMEOUT)
            .build());
  }

  private static String baseOf(String given) {
    String address = given.strip();
    String base =
        (address.contains("://") ? address : "http://" + address).replaceAll("/+(#.*)?$", "");
    if (!isWebAddress(base)) {
      throw new BadSettingException(
          (address.isEmpty() ? "an empty name" : address)
              + " is not an address such as http://127.0.0.1:8470");
    }
    return base;
  }

  private static boolean isWebAddress(String address) {
    try {
      return new URI(address).getHost() != null && address.matches("https?://[^?#]*");
    } catch (URISyntaxException _) {
      return false;
    }
  }
}
