package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpResponse;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.results.SummaryDownload;
import io.nearmiss.gateway.results.Throughput;
import io.nearmiss.gateway.run.Evidence;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.summary.Glob;
import java.util.Map;

/** What a run's hits add up to. None of these routes reads the hits. */
record SummaryRoutes(Service service) {
  private static final int MAX_POINTS = 5000;

  void addTo(Endpoints api) {
    api.get("/v1/runs/{id}/summary", this::summary);
    api.get("/v1/runs/{id}/coverage", this::coverage);
    api.get("/v1/runs/{id}/throughput", this::throughput);
    api.get(
        "/v1/runs/{id}/alerts",
        exchange -> Replies.json(Map.of("alerts", service.run(exchange).evidence().alerts())));
  }

  private HttpResponse summary(Exchange exchange) {
    Run run = service.run(exchange);
    String format = exchange.text("format", "json");
    boolean csv = format.equals("csv");
    if (!csv && !format.equals("json")) {
      throw new Refusal(Kind.INVALID, "format must be json or csv, not " + format);
    }
    String sample = exchange.text("sample");
    int limit = exchange.integer("limit", csv ? Integer.MAX_VALUE : 100, Integer.MAX_VALUE);
    var summary =
        new SummaryDownload(run, sample, new Glob(exchange.text("target", "*")), limit, csv);
    HttpResponse response =
        Replies.stream(summary.mediaType(), summary::next, service.context().blocking());
    return exchange.flag("download", csv)
        ? Replies.asFile(response, run.view().name() + "-summary." + format)
        : response;
  }

  private HttpResponse coverage(Exchange exchange) {
    Evidence evidence = service.run(exchange).evidence();
    String target = exchange.text("target");
    if (target == null) {
      throw new Refusal(Kind.INVALID, "name a sequence of the reference with ?target=");
    }
    int number = evidence.target(target);
    String sample = exchange.text("sample");
    return Replies.json(evidence.fromSummary(summary -> summary.coverage(number, sample)));
  }

  private HttpResponse throughput(Exchange exchange) {
    int points = Math.max(2, exchange.integer("points", 120, MAX_POINTS));
    return Replies.json(Throughput.of(service.run(exchange), points));
  }
}
