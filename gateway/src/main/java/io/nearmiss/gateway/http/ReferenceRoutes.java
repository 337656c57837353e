package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpResponse;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.nearmiss.gateway.reference.References;
import io.nearmiss.gateway.store.ReferenceRow;
import java.util.Map;

/** {@code /v1/references}. */
record ReferenceRoutes(Service service) {
  private record Checked(@JsonUnwrapped ReferenceRow reference, boolean damaged) {}

  void addTo(Endpoints api) {
    References references = service.references();
    api.get("/v1/references", _ -> Replies.json(Map.of("references", references.list())));
    api.get("/v1/references/{name}", exchange -> describe(references.get(exchange.path("name"))));
    api.put("/v1/references/{name}", this::put);
    api.delete(
        "/v1/references/{name}",
        exchange -> {
          references.delete(exchange.path("name"));
          return Replies.noContent();
        });
  }

  private HttpResponse describe(ReferenceRow row) {
    return Replies.json(new Checked(row, !service.references().bySha256(row.sha256()).isIntact()));
  }

  private HttpResponse put(Exchange exchange) {
    String name = exchange.path("name");
    boolean replace = exchange.flag("replace", false);
    boolean index = exchange.flag("index", true);
    exchange.limitBody(service.context().limits().referenceBytes());
    service.references().check(name);
    References.Stored stored =
        service
            .uploads()
            .within(() -> service.references().put(name, exchange.body(), replace, index));
    service.runs().revive(stored.reference().sha256());
    return Replies.json(stored.created() ? 201 : 200, stored.reference());
  }
}
