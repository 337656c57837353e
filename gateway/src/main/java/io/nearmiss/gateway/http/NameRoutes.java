package io.nearmiss.gateway.http;

import akka.http.javadsl.model.HttpResponse;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.gateway.call.GeneSearch;
import io.nearmiss.gateway.call.LiveCalls;
import io.nearmiss.node.pipeline.StoredReference;
import java.util.Map;

/** What a name means: in a run's calls, and in the alerts of a run that is about to start. */
record NameRoutes(Service service) {
  void addTo(Endpoints api) {
    api.get("/v1/runs/{id}/find", this::find);
    api.post("/v1/alerts/check", this::check);
  }

  private HttpResponse find(Exchange exchange) {
    LiveCalls calls = service.run(exchange).calls();
    String name = exchange.text("name", "*");
    var search = new GeneSearch(name, calls.latest(), calls.seek(name));
    return Replies.json(search.in(exchange.text("sample")));
  }

  private HttpResponse check(Exchange exchange) {
    RunSettings settings = exchange.json(RunSettings.class);
    StoredReference reference = service.references().hold(settings.reference());
    try (var source = reference.checked().open()) {
      Catalog catalog = Planner.survey(settings.spec(), source);
      return Replies.json(
          Map.of("matches", service.context().panels().checkAlerts(settings, reference, catalog)));
    } finally {
      service.references().release(reference);
    }
  }
}
