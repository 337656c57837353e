package io.nearmiss.gateway.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A run on a server. Uploads are safe to repeat, since the server skips what it has already stored
 * under a name; each returns the input as the server describes it.
 */
public record RemoteRun(ServiceClient client, String id) {
  public static RemoteRun create(ServiceClient client, Map<String, ?> request) throws IOException {
    return new RemoteRun(client, client.post("/v1/runs", request).path("id").asText());
  }

  /**
   * The run that this request once made, as far as a run's settings tell, if it was still open at a
   * given time. A restarted server may have taken it to its end since.
   */
  public static Optional<RemoteRun> findOpen(
      ServiceClient client, Map<String, ?> request, Instant at) throws IOException {
    JsonNode wanted = ServiceClient.JSON.readTree(ServiceClient.JSON.writeValueAsBytes(request));
    for (JsonNode run : client.get("/v1/runs").path("runs")) {
      JsonNode settings = run.path("settings");
      boolean wasOpen =
          !run.has("endedAt") || Instant.parse(run.path("endedAt").asText()).isAfter(at);
      if (wasOpen
          && request.keySet().stream()
              .filter(key -> !key.equals("sampleSheet"))
              .allMatch(key -> wanted.path(key).equals(settings.path(key)))) {
        return Optional.of(new RemoteRun(client, run.path("id").asText()));
      }
    }
    return Optional.empty();
  }

  public String path() {
    return "/v1/runs/" + ServiceClient.escape(id);
  }

  public String dashboardAddress() {
    return client.address() + "/#/runs/" + id;
  }

  public JsonNode upload(String name, @Nullable String sample, Path file, Retries retries)
      throws IOException {
    if (Files.isRegularFile(file)) {
      return retries.call(() -> client.put(inputPath(name, sample), BodyPublishers.ofFile(file)));
    }
    try (InputStream pipe = Files.newInputStream(file)) {
      return upload(name, sample, pipe, retries);
    }
  }

  /** Sends a stream as it comes, and keeps a copy on disk for any second attempt. */
  public JsonNode upload(String name, @Nullable String sample, InputStream source, Retries retries)
      throws IOException {
    try (var spool = new Spool(source)) {
      return retries.call(
          () -> {
            spool.check();
            return client.put(inputPath(name, sample), BodyPublishers.ofInputStream(spool::replay));
          });
    }
  }

  /** Tells the server that no more input will come. */
  public JsonNode finish() throws IOException {
    return client.post(path() + "/finish", Map.of());
  }

  private String inputPath(String name, @Nullable String sample) {
    return path()
        + "/inputs/"
        + ServiceClient.escape(name)
        + (sample == null ? "" : "?sample=" + ServiceClient.escape(sample));
  }
}
