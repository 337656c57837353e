package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpResponse;
import io.nearmiss.core.panel.GeneNames;
import io.nearmiss.core.panel.Genes;
import io.nearmiss.core.panel.Glob;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.api.Download;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.results.Sites;
import io.nearmiss.gateway.results.Spreadsheet;
import io.nearmiss.gateway.results.SummaryDownload;
import io.nearmiss.gateway.results.Throughput;
import io.nearmiss.gateway.run.Evidence;
import io.nearmiss.gateway.run.Run;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** What a run's hits add up to. */
record SummaryRoutes(Service service) {
  private static final int MAX_POINTS = 5000;

  void addTo(Endpoints api) {
    api.get("/v1/runs/{id}/summary", this::summary);
    api.get("/v1/runs/{id}/sites", this::sites);
    api.get("/v1/runs/{id}/warnings", this::warnings);
    api.get("/v1/runs/{id}/coverage", this::coverage);
    api.get("/v1/runs/{id}/throughput", this::throughput);
    api.get(
        "/v1/runs/{id}/alerts",
        exchange -> Replies.json(Map.of("alerts", service.run(exchange).evidence().alerts())));
  }

  private HttpResponse summary(Exchange exchange) {
    Run run = service.run(exchange);
    boolean csv = wantsCsv(exchange);
    String sample = exchange.text("sample");
    int limit = exchange.integer("limit", csv ? Integer.MAX_VALUE : 100, Integer.MAX_VALUE);
    Download summary = SummaryDownload.of(run, sample, picked(exchange, run), limit, csv);
    HttpResponse response = Replies.stream(summary, service.context().blocking());
    return exchange.flag("download", csv)
        ? Replies.asFile(response, exchange, run, "summary." + (csv ? "csv" : "json"))
        : response;
  }

  private HttpResponse sites(Exchange exchange) {
    Run run = service.run(exchange);
    boolean csv = wantsCsv(exchange);
    Sites.Table table =
        service
            .hits()
            .sites(run, exchange.text("sample"))
            .table(
                new Glob(exchange.text("target", "*")),
                exchange.flag("fewestFirst", false),
                exchange.integer("limit", csv ? Integer.MAX_VALUE : 100, Integer.MAX_VALUE));
    return csv
        ? Replies.asFile(
            Replies.bytes(Spreadsheet.MEDIA_TYPE, table.csv()), exchange, run, "sites.csv")
        : Replies.json(table);
  }

  private HttpResponse warnings(Exchange exchange) {
    Run run = service.run(exchange);
    Stream<String> ofReference =
        service.references().list().stream()
            .filter(row -> row.sha256().equals(run.reference().sha256()))
            .sorted(Comparator.comparing(row -> !row.name().equals(run.view().reference())))
            .limit(1)
            .flatMap(row -> row.warnings().stream());
    return Replies.json(
        Map.of("warnings", Stream.concat(service.hits().warnings(run), ofReference).toList()));
  }

  private static boolean wantsCsv(Exchange exchange) {
    String format = exchange.text("format", "json");
    if (!format.equals("csv") && !format.equals("json")) {
      throw new Refusal(Kind.INVALID, "format must be json or csv, not " + format);
    }
    return format.equals("csv");
  }

  /** A name that means no target may be only half typed, and then gets the similar ones. */
  private IntPredicate picked(Exchange exchange, Run run) {
    Catalog catalog = run.evidence().catalog();
    String name = exchange.text("name");
    if (name == null) {
      var glob = new Glob(exchange.text("target", "*"));
      return target -> glob.matches(catalog.name(target));
    }
    Genes genes = service.context().panels().genes(run.spec(), run.reference(), catalog);
    var names = new GeneNames(catalog, genes);
    BitSet found = names.find(name);
    return (found.isEmpty() ? names.similar(name) : found)::get;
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
