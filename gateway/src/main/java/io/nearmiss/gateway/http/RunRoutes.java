package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.gateway.api.DamagedView;
import io.nearmiss.gateway.api.InputRequest;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.gateway.api.RunView;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.run.RunInputs;
import io.nearmiss.gateway.store.InputRow;
import io.nearmiss.node.ingest.RawSource;
import io.nearmiss.node.ingest.ReadSource;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** {@code /v1/runs}: a run's life cycle and its inputs. */
record RunRoutes(Service service) {
  private static final int MAX_LISTED_INPUTS = 10_000;

  void addTo(Endpoints api) {
    api.get(
        "/v1/runs", _ -> Replies.listing("runs", service.runs().list(), service.runs().damaged()));
    api.post("/v1/runs", this::create);
    api.get("/v1/runs/{id}", this::describe);
    api.delete("/v1/runs/{id}", this::delete);
    api.post("/v1/runs/{id}/finish", this::finish);
    api.post("/v1/runs/{id}/cancel", this::cancel);
    api.get("/v1/runs/{id}/inputs", this::inputs);
    api.put("/v1/runs/{id}/inputs/{name...}", this::upload);
    api.get("/v1/runs/{id}/reads", exchange -> ReadsSocket.accept(service, exchange));
  }

  private HttpResponse describe(Exchange exchange) {
    DamagedView damaged = service.runs().damaged().get(exchange.path("id"));
    return Replies.json(damaged != null ? damaged : service.run(exchange).view());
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

  private HttpResponse inputs(Exchange exchange) {
    RunInputs inputs = service.run(exchange).inputs();
    InputRow.State state = state(exchange.text("state"));
    long offset = exchange.number("offset", 0, Long.MAX_VALUE);
    int limit = exchange.integer("limit", 1000, MAX_LISTED_INPUTS);
    return Replies.json(
        Map.of("total", inputs.count(state), "inputs", inputs.list(state, offset, limit)));
  }

  private HttpResponse upload(Exchange exchange) {
    RunInputs inputs = service.run(exchange).inputs();
    String name = exchange.path("name");
    var request =
        new InputRequest(
            name,
            InputRow.Source.UPLOAD,
            exchange.text("sample"),
            exchange.text("defaultSample"),
            0);
    InputLimits limits = service.context().limits().input();
    exchange.limitBody(limits.totalBytes());
    inputs.check(request);
    long firstBytes = exchange.number("firstMateBytes", 0, limits.totalBytes());
    if (firstBytes == 0) {
      return read(
          inputs,
          request,
          () -> new RawSource(exchange.body(), name, limits, exchange.bodyBytes(), null));
    }
    if (!service.run(exchange).spec().paired()) {
      throw new Refusal(Kind.INVALID, "firstMateBytes is only for a paired run");
    }
    try (var mates = new JoinedMates(service.context().folder())) {
      return read(
          inputs,
          request,
          () -> mates.open(exchange.body(), firstBytes, exchange.bodyBytes(), name, limits));
    }
  }

  private HttpResponse read(RunInputs inputs, InputRequest request, Supplier<ReadSource> source) {
    return Replies.json(service.uploads().within(() -> inputs.read(request, source.get())));
  }

  private static InputRow.@Nullable State state(@Nullable String name) {
    if (name == null) {
      return null;
    }
    return Arrays.stream(InputRow.State.values())
        .filter(state -> state.name().equalsIgnoreCase(name))
        .findAny()
        .orElseThrow(
            () ->
                new Refusal(
                    Kind.INVALID,
                    "state must be reading, waiting, complete, interrupted, failed or skipped"));
  }
}
