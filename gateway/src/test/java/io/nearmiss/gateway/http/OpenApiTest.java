package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Setting;
import io.nearmiss.gateway.api.RunSettings;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpenApiTest {
  private static TestServer server;
  private static JsonNode description;

  @BeforeAll
  static void start(@TempDir Path folder) {
    server = new TestServer(folder, settings -> settings.watchRoot(folder));
    description = server.api.get("/openapi.json").is(200).json();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void theDescribedRoutesAreTheServedOnes() {
    List<String> described = new ArrayList<>();
    description
        .path("paths")
        .forEachEntry(
            (path, methods) ->
                methods
                    .fieldNames()
                    .forEachRemaining(
                        method -> described.add(method.toUpperCase(Locale.ROOT) + " " + path)));
    Stream<String> served =
        server.server.endpoints().all().stream()
            .filter(
                route -> !route.template().equals("/") && !route.template().startsWith("/assets/"))
            .map(route -> route.method() + " " + route.template().replace("...", ""));
    assertThat(served).containsExactlyInAnyOrderElementsOf(described);
    assertThat(description.findValuesAsText("$ref"))
        .noneMatch(ref -> description.at(ref.substring(1)).isMissingNode());
    assertThat(description.findValuesAsText("operationId")).doesNotHaveDuplicates();
    assertThat(description.at("/components/schemas/RunSettings/properties").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(
                    Stream.of(RunSettings.class.getRecordComponents())
                        .map(RecordComponent::getName)
                        .filter(name -> !name.equals("search")),
                    Mode.allSettings().stream().map(Setting::name))
                .toList());
  }

  @Test
  void answersHaveTheDescribedShapes() {
    Api api = server.api;
    String run =
        api.openRun(
            "{'reference':'genome','mode':'detect','alerts':[{'target':'*','sample':'*'}]}");
    String chr2 = server.lab.genome().lines().toList().getLast();
    String changed = chr2.substring(0, 400) + chr2.substring(403);
    api.put(run + "/inputs/contigs", ">contig\n" + changed).is(200);
    check(
        "put",
        "/v1/runs/{id}/inputs/{name}",
        api.put(run + "/inputs/r", server.lab.fastq("r", 30)));
    check("post", "/v1/tickets", api.post("/v1/tickets", ""));
    try (Socket reads = api.connect(run + "/reads")) {
      reads.send(server.lab.fastq("s", 1));
      reads.send("{\"type\":\"end\"}");
      reads.until("end").forEach(message -> conform(message, schema("ReadsMessage"), "reads"));
    }
    check("post", "/v1/runs/{id}/finish", api.post(run + "/finish", ""));
    try (Socket feed = api.connect(run + "/feed")) {
      feed.until("end").forEach(message -> conform(message, schema("FeedMessage"), "feed"));
    }
    conform(api.get("/v1/runs/none").json(), schema("Problem"), "problem");

    for (Endpoints.Endpoint route : server.server.endpoints().all()) {
      String template = route.template();
      boolean json = !answer("get", template, 200).isMissingNode();
      String path =
          template
              .replace("/v1/runs/{id}", run)
              .replace("{name}", "genome")
              .replace("{seq}", "1")
              .replace("{row}", "1");
      if (route.method().equals("GET") && json && !path.contains("{") && !path.endsWith("/sites")) {
        check("get", template, api.get(path + "?format=json&target=chr0"));
      }
    }
  }

  private static void check(String method, String template, Api.Reply reply) {
    JsonNode schema = answer(method, template, reply.status());
    assertThat(schema.isMissingNode()).as("%s answered %s", template, reply).isFalse();
    conform(reply.json(), schema, template);
  }

  private static JsonNode answer(String method, String template, int status) {
    return description
        .path("paths")
        .path(template)
        .path(method)
        .at("/responses/" + status + "/content/application~1json/schema");
  }

  private static JsonNode schema(String name) {
    return description.at("/components/schemas/" + name);
  }

  /** Stricter than JSON Schema: a field that is not described is a fault too. */
  private static void conform(JsonNode value, JsonNode schema, String where) {
    if (schema.has("$ref")) {
      conform(value, description.at(schema.path("$ref").asText().substring(1)), where);
      return;
    }
    if (schema.at("/oneOf/0/$ref").isTextual() && value.has("state")) {
      conform(
          value,
          schema.path("oneOf").get(value.path("state").asText().equals("damaged") ? 1 : 0),
          where);
      return;
    }
    boolean typed =
        switch (schema.path("type").asText()) {
          case "object" -> value.isObject();
          case "array" -> value.isArray();
          case "string" -> value.isTextual();
          case "integer" -> value.isIntegralNumber();
          case "number" -> value.isNumber();
          case "boolean" -> value.isBoolean();
          default -> schema.has("oneOf");
        };
    assertThat(typed).as("%s: %s is described as %s", where, value, schema).isTrue();
    if (schema.has("enum")) {
      assertThat(schema.path("enum")).as(where).contains(value);
    }
    schema
        .path("required")
        .forEach(
            name -> assertThat(value.has(name.asText())).as("%s has %s", where, name).isTrue());
    if (schema.has("properties")) {
      value.forEachEntry(
          (name, field) ->
              conform(field, schema.path("properties").path(name), where + "." + name));
    } else if (value.isArray()) {
      value.forEach(item -> conform(item, schema.path("items"), where + "[]"));
    }
  }
}
