package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.context.Context;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

/** Every route, behind the guard. Each one is also described in {@code openapi.json}. */
final class Routes {
  private final Context context;
  private final Guard guard;
  private final Endpoints api = new Endpoints();
  private final UnheardRefusals unheard = new UnheardRefusals();

  Routes(Service service, Supplier<InetSocketAddress> bound) {
    context = service.context();
    guard = new Guard(service.settings(), service.tickets(), bound);
    DashboardRoutes.addTo(api);
    new ServerRoutes(service).addTo(api);
    new ReferenceRoutes(service).addTo(api);
    new RunRoutes(service).addTo(api);
    new InputRoutes(service).addTo(api);
    new HitRoutes(service).addTo(api);
    new SummaryRoutes(service).addTo(api);
    new CallRoutes(service).addTo(api);
    new NameRoutes(service).addTo(api);
    new JobRoutes(service).addTo(api);
  }

  Endpoints endpoints() {
    return api;
  }

  CompletionStage<HttpResponse> handle(HttpRequest request) {
    return CompletableFuture.supplyAsync(() -> answer(request), context.blocking());
  }

  private HttpResponse answer(HttpRequest request) {
    var exchange = new Exchange(context.system(), request, context.limits().jsonBytes());
    HttpResponse response;
    try {
      List<String> segments = new ArrayList<>();
      request.getUri().pathSegments().forEach(segments::add);
      guard.check(exchange, segments);
      response = route(exchange, segments.isEmpty() ? List.of("") : segments);
    } catch (RuntimeException | Error e) {
      response = Replies.problem(Refusal.of(e));
    }
    exchange.discardBody();
    context.metrics().answered(response.status().intValue());
    if (response.getHeader("cache-control").isEmpty()) {
      response = response.addHeader(RawHeader.create("Cache-Control", "no-store"));
    }
    return response.addHeader(RawHeader.create("X-Content-Type-Options", "nosniff"));
  }

  private HttpResponse route(Exchange exchange, List<String> segments) {
    unheard.repeat(exchange.request());
    try {
      return api.answer(exchange, segments)
          .orElseThrow(
              () -> new Refusal(Kind.NOT_FOUND, "there is no such route; see /openapi.json"));
    } catch (RuntimeException | Error e) {
      Refusal refusal = exchange.refusalFor(e);
      unheard.remember(exchange.request(), refusal);
      throw refusal;
    }
  }
}
