package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import io.nearmiss.core.panel.Glob;
import io.nearmiss.core.report.CallFormat;
import io.nearmiss.core.report.CallTable;
import io.nearmiss.core.report.FindingTables;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.api.RunView;
import io.nearmiss.gateway.call.RunCalls;
import io.nearmiss.gateway.results.GeneViews;
import io.nearmiss.gateway.run.Run;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A detect run's calls: in the command's formats, and as the dashboard shows them. */
record CallRoutes(Service service) {
  private static final int MAX_HISTORIES = 1000;
  private static final int MAX_TARGETS = 1000;

  /** The report is one file with its styles inside. It needs no script, and may run none. */
  private static final String REPORT_POLICY =
      "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'; sandbox";

  void addTo(Endpoints api) {
    api.get(
        "/v1/runs/{id}/calls",
        exchange -> written(exchange, CallFormat.named(exchange.text("format", "tsv"))));
    api.get("/v1/runs/{id}/consensus", exchange -> written(exchange, CallFormat.CONSENSUS));
    api.get("/v1/runs/{id}/report", exchange -> written(exchange, CallFormat.HTML));
    api.get(
        "/v1/runs/{id}/genes",
        exchange -> Replies.json(views(exchange).overview(exchange.text("sample"))));
    api.get(
        "/v1/runs/{id}/genes/{row}",
        exchange -> Replies.json(views(exchange).detail(exchange.path("row"))));
    for (FindingTables table : FindingTables.values()) {
      api.get("/v1/runs/{id}/" + Setting.text(table), exchange -> findings(exchange, table));
    }
    api.get("/v1/runs/{id}/history", this::history);
    api.get("/v1/runs/{id}/targets", this::targets);
  }

  private HttpResponse written(Exchange exchange, CallFormat format) {
    return reply(exchange, format, table(exchange).bytes(format), "calls");
  }

  private HttpResponse findings(Exchange exchange, FindingTables findings) {
    CallFormat format = CallFormat.named(exchange.text("format", "tsv"));
    if (format != CallFormat.TSV && format != CallFormat.CSV) {
      throw new BadSettingException(
          "this table is tsv or csv; /calls?format=json has all findings");
    }
    return reply(
        exchange,
        format,
        findings.bytes(table(exchange), format == CallFormat.CSV),
        Setting.text(findings));
  }

  private CallTable table(Exchange exchange) {
    Run run = service.run(exchange);
    String sample = exchange.text("sample");
    // Before the calls, so that a run which ends meanwhile does not make them look final.
    RunView view = run.view();
    RunCalls calls = run.calls().current();
    return (sample == null ? calls.table() : calls.table().only(calls.sample(sample).name()))
        .ofRun(
            view.name(),
            LocalDate.ofInstant(view.createdAt(), ZoneId.systemDefault()),
            view.incomplete());
  }

  private HttpResponse reply(Exchange exchange, CallFormat format, byte[] body, String name) {
    HttpResponse response =
        Replies.bytes(format.mediaType(), body)
            .addHeader(RawHeader.create("Content-Security-Policy", REPORT_POLICY));
    return exchange.flag("download", false)
        ? Replies.asFile(response, exchange, service.run(exchange), name + "." + format.extension())
        : response;
  }

  private HttpResponse history(Exchange exchange) {
    String rows = exchange.text("rows");
    Set<String> ids = rows == null ? Set.of() : Set.copyOf(List.of(rows.split(",", -1)));
    int limit = exchange.integer("limit", 100, MAX_HISTORIES);
    return Replies.json(
        Map.of("rows", views(exchange).histories(exchange.text("sample"), ids, limit)));
  }

  private HttpResponse targets(Exchange exchange) {
    Catalog catalog = service.run(exchange).evidence().catalog();
    int[] found = new Glob(exchange.text("target", "*")).matching(catalog).toArray();
    int limit = exchange.integer("limit", 100, MAX_TARGETS);
    List<String> names = IntStream.of(found).limit(limit).mapToObj(catalog::name).toList();
    return Replies.json(Map.of("total", found.length, "targets", names));
  }

  private GeneViews views(Exchange exchange) {
    return new GeneViews(service.run(exchange));
  }
}
