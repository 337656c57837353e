package io.nearmiss.gateway.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;

/** Follows a run to its end. It reconnects where it left off, so each message comes once. */
public final class FeedFollower {
  /** Receives the feed's contents on the following thread, as the service's JSON. */
  public interface Listener {
    void onHits(JsonNode hits);

    void onAlert(JsonNode alert);

    void onCall(JsonNode call);

    void onEnoughReads(String sample);

    void onProgress(JsonNode run);
  }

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

  /** Returns the run as it ended. */
  public JsonNode follow(Listener listener) throws IOException {
    while (true) {
      String place = "after=" + seq + "&afterAlert=" + alertId + "&afterCall=" + callId;
      try (var socket = new FeedSocket(client, path + place)) {
        return relay(socket, listener);
      } catch (ServiceException e) {
        retries.pauseOrThrow(e);
      }
    }
  }

  private JsonNode relay(FeedSocket socket, Listener listener) throws IOException {
    while (true) {
      JsonNode message = socket.next();
      retries.reset();
      switch (message.path("type").asText()) {
        case "hits" -> {
          JsonNode hits = message.path("hits");
          listener.onHits(hits);
          seq = hits.path(hits.size() - 1).path("seq").asLong(seq);
        }
        case "alert" -> {
          listener.onAlert(message.path("alert"));
          alertId = message.path("alert").path("id").asLong();
        }
        case "call" -> {
          listener.onCall(message.path("call"));
          callId = message.path("call").path("id").asLong();
        }
        case "enough" -> listener.onEnoughReads(message.path("sample").asText());
        case "progress" -> {
          // Under a filter this is ahead of the last hit, and saves looking through them again.
          seq = Math.max(seq, message.path("seq").asLong());
          listener.onProgress(message.path("run"));
        }
        case "end" -> {
          return message.path("run");
        }
        case "error" ->
            throw new ServiceException(
                message.path("status").asInt(), message.path("detail").asText(), null);
        default -> {
          // A later server may have more to say.
        }
      }
    }
  }
}
