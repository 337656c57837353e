package io.nearmiss.gateway.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;
import java.util.function.Consumer;

/** Follows a run to its end. It reconnects where it left off, so each message comes once. */
public final class FeedFollower {
  private final ServiceClient client;
  private final String path;
  private final Retries retries;
  private long seq;
  private long alertId;
  private long callId;

  /**
   * @param after the last seq that is not wanted
   * @param filters the feed's query parameters, such as {@code sample}
   */
  public FeedFollower(RemoteRun run, long after, Map<String, String> filters, Retries retries) {
    client = run.client();
    var query = new StringBuilder(run.path()).append("/feed?");
    filters.forEach((name, value) -> query.append(name + "=" + ServiceClient.escape(value) + "&"));
    path = query.toString();
    this.retries = retries;
    seq = after;
  }

  /** Gives the listener each message on this thread, and returns the run as it ended. */
  public JsonNode follow(Consumer<JsonNode> listener) throws IOException {
    while (true) {
      String place = "after=" + seq + "&afterAlert=" + alertId + "&afterCall=" + callId;
      try (var socket = new FeedSocket(client, path + place)) {
        return relay(socket, listener);
      } catch (ServiceException e) {
        retries.pauseOrThrow(e);
      }
    }
  }

  private JsonNode relay(FeedSocket socket, Consumer<JsonNode> listener) throws IOException {
    while (true) {
      JsonNode message = socket.next();
      retries.reset();
      switch (message.path("type").asText()) {
        case "hits" -> {
          JsonNode hits = message.path("hits");
          seq = hits.path(hits.size() - 1).path("seq").asLong(seq);
        }
        case "alert" -> alertId = message.at("/alert/id").asLong();
        case "call" -> callId = message.at("/call/id").asLong();
        // Under a filter this is ahead of the last hit, and saves looking through them again.
        case "progress" -> seq = Math.max(seq, message.path("seq").asLong());
        case "end" -> {
          return message.path("run");
        }
        case "error" ->
            throw new ServiceException(
                message.path("status").asInt(), message.path("detail").asText(), null);
        default -> {}
      }
      listener.accept(message);
    }
  }
}
