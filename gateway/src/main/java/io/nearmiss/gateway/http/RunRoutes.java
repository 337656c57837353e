package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.gateway.api.RunView;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.run.Runs;

/** {@code /v1/runs}: a run's life cycle. */
record RunRoutes(Service service) {
  void addTo(Endpoints api) {
    api.get(
        "/v1/runs", _ -> Replies.listing("runs", service.runs().list(), service.runs().damaged()));
    api.post("/v1/runs", this::create);
    api.get("/v1/runs/{id}", this::describe);
    api.delete("/v1/runs/{id}", this::delete);
    api.post("/v1/runs/{id}/finish", this::finish);
    api.post("/v1/runs/{id}/cancel", this::cancel);
    api.get("/v1/runs/{id}/reads", exchange -> ReadsSocket.accept(service, exchange));
  }

  private HttpResponse describe(Exchange exchange) {
    Runs runs = service.runs();
    return Replies.described(exchange.path("id"), runs.damaged(), id -> runs.get(id).view());
  }

  private HttpResponse create(Exchange exchange) {
    Run run = service.runs().create(exchange.json(RunSettings.class));
    return Replies.json(201, run.view())
        .addHeader(RawHeader.create("Location", "/v1/runs/" + run.id()));
  }

  private HttpResponse delete(Exchange exchange) {
    service.runs().delete(exchange.path("id"));
    return Replies.noContent();
  }

  private HttpResponse finish(Exchange exchange) {
    Run run = service.run(exchange);
    run.finish();
    RunView view = run.view();
    return Replies.json(view.hasEnded() ? 200 : 202, view);
  }

  private HttpResponse cancel(Exchange exchange) {
    Run run = service.run(exchange);
    run.cancel();
    return Replies.json(run.view());
  }
}
