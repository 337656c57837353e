package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/**
 * The table of routes. It is data rather than nested directives, so that a test can hold it against
 * the OpenAPI description. The first template that fits wins.
 */
final class Endpoints {
  /** Answers one request, on a thread that may block. It refuses by throwing. */
  interface Handler {
    HttpResponse handle(Exchange exchange);
  }

  /** In a template, {@code {name}} is one segment, and a last {@code {name...}} is the rest. */
  record Endpoint(String method, String template, Handler handler) {
    private Optional<Map<String, String>> match(List<String> segments) {
      String[] parts = template.substring(1).split("/", -1);
      boolean takesRest = template.endsWith("...}");
      if (takesRest ? segments.size() < parts.length : segments.size() != parts.length) {
        return Optional.empty();
      }
      var values = new HashMap<String, String>();
      for (int i = 0; i < parts.length; i++) {
        if (parts[i].startsWith("{")) {
          int end = i == parts.length - 1 ? segments.size() : i + 1;
          values.put(parts[i].replaceAll("[{}.]", ""), String.join("/", segments.subList(i, end)));
        } else if (!parts[i].equals(segments.get(i))) {
          return Optional.empty();
        }
      }
      return Optional.of(values);
    }
  }

  private final List<Endpoint> all = new ArrayList<>();

  void get(String template, Handler handler) {
    all.add(new Endpoint("GET", template, handler));
  }

  void put(String template, Handler handler) {
    all.add(new Endpoint("PUT", template, handler));
  }

  void post(String template, Handler handler) {
    all.add(new Endpoint("POST", template, handler));
  }

  void delete(String template, Handler handler) {
    all.add(new Endpoint("DELETE", template, handler));
  }

  List<Endpoint> all() {
    return List.copyOf(all);
  }

  /** Empty if no template fits the path. */
  Optional<HttpResponse> answer(Exchange exchange, List<String> segments) {
    String method = exchange.request().method().value();
    var allowed = new TreeSet<String>();
    for (Endpoint endpoint : all) {
      Optional<Map<String, String>> values = endpoint.match(segments);
      if (values.isPresent() && endpoint.method().equals(method)) {
        exchange.matched(values.get());
        return Optional.of(endpoint.handler().handle(exchange));
      }
      values.ifPresent(_ -> allowed.add(endpoint.method()));
    }
    if (allowed.isEmpty()) {
      return Optional.empty();
    }
    String methods = String.join(", ", allowed);
    return Optional.of(
        Replies.problem(
                new Refusal(Kind.WRONG_METHOD, "this route takes " + methods + ", not " + method))
            .addHeader(RawHeader.create("Allow", methods)));
  }
}
