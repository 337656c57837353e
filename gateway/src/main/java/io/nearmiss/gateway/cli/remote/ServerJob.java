package io.nearmiss.gateway.cli.remote;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.cli.terminal.Progress;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.gateway.client.Retries;
import io.nearmiss.gateway.client.ServiceClient;
import io.nearmiss.gateway.client.ServiceException;
import io.nearmiss.gateway.job.JobSettings;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.http.HttpRequest.BodyPublisher;
import java.time.Duration;
import java.util.Deque;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * One comparison or alignment on a server, waited for through the server's restarts. The job and
 * its references are deleted when the command ends, on a signal too.
 */
public final class ServerJob implements AutoCloseable {
  private static final Duration OUTAGE = Duration.ofMinutes(10);
  private static final int FIRST_PAUSE_MILLIS = 20;
  private static final int LONGEST_PAUSE_MILLIS = 250;

  private final ServiceClient client;
  private final Terminal terminal;
  private final Retries retries;
  private final Deque<String> created = new ConcurrentLinkedDeque<>();
  private final Thread onSignal = new Thread(this::deleteCreated);
  private String path = "";

  public ServerJob(ServerOptions server) {
    terminal = server.terminal();
    client = server.connect();
    retries = new Retries(OUTAGE, terminal::warn);
    Runtime.getRuntime().addShutdownHook(onSignal);
  }

  /** Stores sequences under a name of their own, which it returns. */
  public String upload(String label, BodyPublisher sequences) throws IOException {
    String name = label + "-" + UUID.randomUUID().toString().substring(0, 8);
    String reference = "/v1/references/" + ServiceClient.escape(name);
    JsonNode stored = client.put(reference + "?index=false", sequences);
    created.push(reference);
    stored.path("warnings").forEach(warning -> terminal.warn(warning.asText()));
    return name;
  }

  /** Posts the settings to a route, and returns the job once it has finished. */
  public JsonNode run(String route, JobSettings settings) throws IOException {
    JsonNode job = client.post(route, settings);
    path = route + "/" + ServiceClient.escape(job.path("id").asText());
    created.push(path);
    try (var progress = Progress.start(terminal, false, () -> "starting")) {
      for (int pause = FIRST_PAUSE_MILLIS; !job.has("endedAt"); pause += pause / 4) {
        String line =
            String.format(
                Locale.ROOT,
                "%.1f%%  %s",
                100 * job.path("progress").asDouble(),
                job.path("plan").asText(job.path("state").asText()).replaceAll("\\p{Cc}", "?"));
        progress.show(() -> line);
        pause = Math.min(pause, LONGEST_PAUSE_MILLIS);
        Thread.sleep(pause);
        job = retries.call(() -> client.get(path));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
    if (!job.path("state").asText().equals("finished")) {
      throw new IOException(
          "the server did not finish: " + job.path("error").asText(job.path("state").asText()));
    }
    return job;
  }

  /** Copies what the server has at a path below the job's. */
  public void download(String subPath, OutputStream out) throws IOException {
    try (InputStream body = retries.call(() -> client.download(path + subPath))) {
      body.transferTo(out);
    }
  }

  @Override
  public void close() {
    deleteCreated();
    try {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    } catch (IllegalStateException _) {
      return;
    }
    client.close();
  }

  private synchronized void deleteCreated() {
    for (String each; (each = created.poll()) != null; ) {
      try {
        client.delete(each);
      } catch (IOException e) {
        if (!(e instanceof ServiceException refusal && refusal.status() == 404)) {
          terminal.warn(each + " is left on the server: " + e.getMessage());
        }
      }
    }
  }
}
