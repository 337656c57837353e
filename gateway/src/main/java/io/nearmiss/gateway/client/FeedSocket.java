package io.nearmiss.gateway.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.api.Json;
import java.io.IOException;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One connection to a feed. It asks for a message at a time, so a slow reader buffers nothing. */
final class FeedSocket implements AutoCloseable {
  /** The server reports progress every ten seconds, so this much silence is a dead line. */
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(60);

  private sealed interface Event {}

  private record Message(String text) implements Event {}

  private record Lost(Throwable cause) implements Event {}

  private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
  private final String base;
  private final WebSocket socket;

  FeedSocket(ServiceClient client, String path) throws IOException {
    socket = client.openWebSocket(path, new Receiver());
    base = client.address();
  }

  /** The next message. A connection that has ended is a temporary {@link ServiceException}. */
  JsonNode next() throws IOException {
    Event event;
    try {
      event = events.poll(LONGEST_SILENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      throw ServiceClient.interrupted();
    }
    return switch (event) {
      case Message(String text) -> {
        socket.request(1);
        yield Json.MAPPER.readTree(text);
      }
      case Lost(Throwable cause) -> throw ServiceClient.noAnswer(base, cause);
      case null -> throw ServiceClient.noAnswer(base, new IOException("the feed fell silent"));
    };
  }

  @Override
  public void close() {
    socket.abort();
  }

  private final class Receiver implements WebSocket.Listener {
    private final StringBuilder parts = new StringBuilder();

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
      parts.append(part);
      if (last) {
        events.add(new Message(parts.toString()));
        parts.setLength(0);
      } else {
        from.request(1);
      }
      return null;
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket from, int status, String reason) {
      events.add(new Lost(new IOException("the feed was closed")));
      return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
      events.add(new Lost(error));
    }
  }
}
