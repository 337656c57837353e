package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.Location;
import io.nearmiss.core.io.plot.DotPlot;
import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.gateway.api.Download;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.job.AlignmentSettings;
import io.nearmiss.gateway.job.ComparisonResults;
import io.nearmiss.gateway.job.ComparisonSettings;
import io.nearmiss.gateway.job.Dots;
import io.nearmiss.gateway.job.Job;
import io.nearmiss.gateway.job.JobSettings;
import io.nearmiss.gateway.job.JobView;
import io.nearmiss.gateway.job.Jobs;
import java.util.function.Function;

/** {@code /v1/comparisons} and {@code /v1/alignments}. */
final class JobRoutes {
  private static final int USUAL_DOTS = 20_000;
  private static final long MAX_POSITION = 1L << 48;

  private final Service service;
  private final ComparisonResults results = new ComparisonResults();

  JobRoutes(Service service) {
    this.service = service;
  }

  void addTo(Endpoints api) {
    addLifeCycle(
        api,
        "comparisons",
        service.comparisons(),
        exchange -> exchange.json(ComparisonSettings.class).checked());
    api.get(
        "/v1/comparisons/{id}/axes", exchange -> Replies.json(results.axes(comparison(exchange))));
    api.get("/v1/comparisons/{id}/hits", this::hits);
    api.get("/v1/comparisons/{id}/plot", this::plot);
    api.get("/v1/comparisons/{id}/dots", this::dots);
    addLifeCycle(
        api,
        "alignments",
        service.alignments(),
        exchange -> exchange.json(AlignmentSettings.class).checked(service.references()));
  }

  private static <S extends JobSettings> void addLifeCycle(
      Endpoints api, String kind, Jobs<S> jobs, Function<Exchange, S> settings) {
    String route = "/v1/" + kind;
    api.get(route, _ -> Replies.listing(kind, jobs.list(), jobs.damaged()));
    api.post(
        route,
        exchange -> {
          JobView job = jobs.create(settings.apply(exchange)).view();
          return Replies.json(201, job).addHeader(Location.create(route + "/" + job.id()));
        });
    api.get(
        route + "/{id}",
        exchange ->
            Replies.described(exchange.path("id"), jobs.damaged(), id -> jobs.get(id).view()));
    api.post(
        route + "/{id}/cancel",
        exchange -> {
          Job<S> job = jobs.get(exchange.path("id"));
          job.cancel();
          return Replies.json(job.view());
        });
    api.delete(
        route + "/{id}",
        exchange -> {
          jobs.delete(exchange.path("id"));
          return Replies.noContent();
        });
  }

  private HttpResponse hits(Exchange exchange) {
    OutputFormat format = OutputFormat.named(exchange.text("format", "tsv"));
    Download hits = results.hits(comparison(exchange), format);
    return savedIfAsked(
        exchange, Replies.stream(hits, service.context().blocking()), format.extension());
  }

  private HttpResponse plot(Exchange exchange) {
    String format = exchange.text("format", "png");
    if (!format.equals("png") && !format.equals("svg")) {
      throw new Refusal(Kind.INVALID, "format must be png or svg");
    }
    byte[] image = results.plot(comparison(exchange), DotPlot.Format.ofFile("." + format));
    return savedIfAsked(
        exchange,
        Replies.bytes(format.equals("png") ? "image/png" : "image/svg+xml", image),
        format);
  }

  private HttpResponse dots(Exchange exchange) {
    Job<ComparisonSettings> job = comparison(exchange);
    var region =
        new Dots.Region(
            exchange.number("x0", 0, MAX_POSITION),
            exchange.number("x1", job.view().targetLetters(), MAX_POSITION),
            exchange.number("y0", 0, MAX_POSITION),
            exchange.number("y1", job.view().queryLetters(), MAX_POSITION));
    int limit = exchange.integer("limit", USUAL_DOTS, Dots.MAX_LIMIT);
    if (limit == 0 || region.x0() > region.x1() || region.y0() > region.y1()) {
      throw new Refusal(Kind.INVALID, "limit must be above 0, x0 at most x1, and y0 at most y1");
    }
    return Replies.json(results.dots(job, region, limit));
  }

  private Job<ComparisonSettings> comparison(Exchange exchange) {
    return exchange.subject(service.comparisons()::get);
  }

  private static HttpResponse savedIfAsked(
      Exchange exchange, HttpResponse response, String extension) {
    return exchange.flag("download", false)
        ? Replies.asFile(response, "comparison-" + exchange.path("id") + "." + extension)
        : response;
  }
}
