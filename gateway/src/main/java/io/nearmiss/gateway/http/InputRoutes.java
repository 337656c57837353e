package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpResponse;
import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.core.io.read.MateFiles;
import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.sample.Opening;
import io.nearmiss.gateway.api.InputRequest;
import io.nearmiss.gateway.api.InputView;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.run.RunInputs;
import io.nearmiss.gateway.store.InputRow;
import io.nearmiss.node.ingest.RawSource;
import io.nearmiss.node.ingest.ReadSource;
import java.io.BufferedInputStream;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/** A run's inputs, and the samples that they make. */
record InputRoutes(Service service) {
  private static final int MAX_LISTED_INPUTS = 10_000;

  /** An input's first read is looked for in no more than this. */
  private static final int PEEKED_BYTES = 16 << 20;

  private static final int TABLE_MEGABYTES = 7;

  /** What a file's name suggests: which mates it holds, and the name of the others' file. */
  private record Announced(String name, int mate, @Nullable String partner) {}

  void addTo(Endpoints api) {
    api.get("/v1/runs/{id}/inputs", this::inputs);
    api.put("/v1/runs/{id}/inputs/{name...}", this::uploadOrLeaveTrace);
    api.delete("/v1/runs/{id}/inputs/{name...}", this::withdraw);
    api.put("/v1/runs/{id}/announced/{name...}", this::announce);
    api.get(
        "/v1/runs/{id}/samples", exchange -> Replies.json(service.run(exchange).samples().view()));
    api.post("/v1/tables", InputRoutes::tableAsText);
  }

  private HttpResponse announce(Exchange exchange) {
    Run run = service.run(exchange);
    String name = exchange.path("name");
    int mate = MateFiles.mate(name);
    // Second mates come within their partner's upload.
    if (mate != 2 || !run.spec().paired()) {
      Opening opening = run.samples().openingOf(firstBytesOf(exchange.body()), name);
      long reads = exchange.number("reads", opening.reads(), Long.MAX_VALUE);
      run.inputs().announce(name, exchange.text("path", name), opening.withReads(reads));
    }
    return Replies.json(new Announced(name, mate, mate == 0 ? null : MateFiles.partner(name)));
  }

  private HttpResponse withdraw(Exchange exchange) {
    service.run(exchange).inputs().withdraw(exchange.path("name"));
    return Replies.noContent();
  }

  private static HttpResponse tableAsText(Exchange exchange) {
    TableText table = TableText.read(exchange.body(), "the file", "a table", TABLE_MEGABYTES);
    return Replies.json(Map.of("text", table.text()));
  }

  private HttpResponse inputs(Exchange exchange) {
    RunInputs inputs = service.run(exchange).inputs();
    InputRow.State state = state(exchange.text("state"));
    long offset = exchange.number("offset", 0, Long.MAX_VALUE);
    int limit = exchange.integer("limit", 1000, MAX_LISTED_INPUTS);
    return Replies.json(
        Map.of("total", inputs.count(state), "inputs", inputs.list(state, offset, limit)));
  }

  private HttpResponse uploadOrLeaveTrace(Exchange exchange) {
    Run run = service.run(exchange);
    var request =
        new InputRequest(
            exchange.path("name"),
            InputRow.Source.UPLOAD,
            exchange.text("sample"),
            exchange.text("defaultSample"),
            0);
    try {
      return Replies.json(upload(exchange, run, request));
    } catch (RuntimeException e) {
      Refusal why = exchange.refusalFor(e);
      if (why.kind() != Kind.NOT_FOUND) {
        run.inputs().refused(request.name(), why);
      }
      throw why;
    }
  }

  private InputView upload(Exchange exchange, Run run, InputRequest request) {
    String name = request.name();
    InputLimits limits = service.context().limits().input();
    exchange.limitBody(limits.totalBytes());
    run.inputs().check(request);
    long firstBytes = exchange.number("firstMateBytes", 0, limits.totalBytes());
    if (firstBytes == 0) {
      return service
          .uploads()
          .within(
              () -> {
                var body = new BufferedInputStream(exchange.body());
                var source = new RawSource(body, name, limits, exchange.bodyBytes(), null);
                return run.inputs().read(request, source, () -> peek(run, body, name));
              });
    }
    if (!run.spec().paired()) {
      throw new Refusal(Kind.INVALID, "firstMateBytes is only for a paired run");
    }
    try (var mates = new JoinedMates(service.context().folder())) {
      return service
          .uploads()
          .within(
              () -> {
                ReadSource source =
                    mates.open(exchange.body(), firstBytes, exchange.bodyBytes(), name, limits);
                return run.inputs()
                    .read(request, source, () -> run.samples().openingOf(mates.firsts()));
              });
    }
  }

  private static Opening peek(Run run, BufferedInputStream body, String name) {
    body.mark(PEEKED_BYTES + 1);
    Opening opening = run.samples().openingOf(firstBytesOf(body), name);
    Uncheck.run(body::reset);
    body.mark(0);
    return opening;
  }

  private static InputStream firstBytesOf(InputStream body) {
    var first = BoundedInputStream.builder().setMaxCount(PEEKED_BYTES).setPropagateClose(false);
    return Uncheck.get(first.setInputStream(body));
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
