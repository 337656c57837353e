package io.nearmiss.gateway.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.report.CallFormat;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.gateway.spool.Rereadable;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A run on a server. Uploads are safe to repeat, since the server skips what it has already stored
 * under a name; each returns the input as the server describes it.
 */
public record RemoteRun(ServiceClient client, String id) {
  /** Starts a run, from {@link RunSettings} or a map of some of them. */
  public static RemoteRun create(ServiceClient client, Object settings) throws IOException {
    return new RemoteRun(client, client.post("/v1/runs", settings).path("id").asText());
  }

  /** A run that exists. It is not waited for: a mistyped address or id should be told at once. */
  public static RemoteRun existing(ServiceClient client, String id) throws IOException {
    var run = new RemoteRun(client, id);
    JsonNode described = run.describe();
    if (described.path("state").asText().equals("damaged")) {
      throw new ServiceException(
          HttpURLConnection.HTTP_INTERNAL_ERROR, described.path("error").asText(), null);
    }
    return run;
  }

  /**
   * The run with these settings, its sample sheet aside, that was still open at a given time. A
   * restarted server may have taken it to its end since.
   */
  public static Optional<RemoteRun> findOpen(ServiceClient client, RunSettings settings, Instant at)
      throws IOException {
    // Through text, so that numbers have the types that the server's are read with.
    JsonNode wanted = Json.MAPPER.readTree(Json.text(settings.withoutSheet()));
    for (JsonNode run : client.get("/v1/runs").path("runs")) {
      boolean wasOpen =
          !run.has("endedAt") || Instant.parse(run.path("endedAt").asText()).isAfter(at);
      if (wasOpen && wanted.equals(run.path("settings"))) {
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

  /** The run as it stands. */
  public JsonNode describe() throws IOException {
    return client.get(path());
  }

  /** The first of the inputs that are in a state, such as {@code failed}. */
  public JsonNode inputs(String state) throws IOException {
    return client.get(path() + "/inputs?state=" + state).path("inputs");
  }

  /** {@code options} are the route's query parameters, such as {@code sample}. */
  public JsonNode upload(
      String name, Map<String, String> options, Rereadable reads, Retries retries)
      throws IOException {
    return retries.call(() -> client.put(inputPath("inputs", name, options), reads.body()));
  }

  /** Says that an upload will follow. {@code reads} is its number of reads, or 0 if unknown. */
  public JsonNode announce(String name, String path, long reads, byte[] start) throws IOException {
    var options = Map.of("path", path, "reads", String.valueOf(reads));
    return client.put(inputPath("announced", name, options), BodyPublishers.ofByteArray(start));
  }

  /** The files of each sample, the warnings about them, and the sample sheet. */
  public JsonNode samples() throws IOException {
    return client.get(path() + "/samples");
  }

  /** The calls of all reads that are stored by now. */
  public byte[] calls(CallFormat format) throws IOException {
    return client.bytes(path() + "/calls?format=" + format);
  }

  /** Tells the server that no more input will come. */
  public JsonNode finish() throws IOException {
    return client.post(path() + "/finish", Map.of());
  }

  private String inputPath(String kind, String name, Map<String, String> options) {
    return path()
        + "/"
        + kind
        + "/"
        + ServiceClient.escape(name)
        + options.entrySet().stream()
            .map(option -> option.getKey() + "=" + ServiceClient.escape(option.getValue()))
            .collect(Collectors.joining("&", options.isEmpty() ? "" : "?", ""));
  }
}
