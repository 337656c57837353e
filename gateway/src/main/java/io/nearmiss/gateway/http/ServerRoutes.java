package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpResponse;
import io.nearmiss.core.marker.Release;
import io.nearmiss.gateway.api.Interruption;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.watch.WatchRoot;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * The server itself: probes, metrics, its description, tickets and the folders that it may watch.
 */
record ServerRoutes(Service service) {
  private record About(String version, @Nullable String watchRoot, boolean tokenRequired) {}

  private record Listing(String root, String path, List<String> folders) {}

  void addTo(Endpoints api) {
    api.get("/healthz", _ -> Replies.json(Map.of("status", "ok")));
    api.get("/readyz", _ -> ready());
    api.get("/metrics", _ -> metrics());
    api.get("/openapi.json", _ -> description());
    api.get("/v1/server", _ -> about());
    api.get("/v1/cluster", _ -> Replies.json(service.context().workers().status()));
    api.get("/v1/folders", this::folders);
    api.post("/v1/tickets", _ -> Replies.json(201, service.tickets().issue()));
  }

  private HttpResponse ready() {
    if (service.stopping().get()) {
      throw Interruption.byShutdown();
    }
    if (!service.context().folder().hasRoom()) {
      throw new Refusal(Kind.UNAVAILABLE, "the server's disk is full");
    }
    return Replies.json(Map.of("status", "ready"));
  }

  private HttpResponse metrics() {
    byte[] text = service.context().metrics().scrape().getBytes(StandardCharsets.UTF_8);
    return Replies.bytes("text/plain; version=0.0.4; charset=utf-8", text);
  }

  private static HttpResponse description() {
    URL json = ServerRoutes.class.getResource("openapi.json");
    return Replies.bytes("application/json", Uncheck.get(() -> IOUtils.toByteArray(json)));
  }

  private HttpResponse about() {
    WatchRoot root = service.context().watchRoot();
    String path = root == null ? null : root.path().toString();
    return Replies.json(new About(Release.VERSION, path, service.settings().token() != null));
  }

  private HttpResponse folders(Exchange exchange) {
    WatchRoot root = service.context().requireWatchRoot();
    String asked = exchange.text("path", "");
    String path = root.path().relativize(root.resolve(asked)).toString();
    return Replies.json(new Listing(root.path().toString(), path, root.folders(asked)));
  }
}
