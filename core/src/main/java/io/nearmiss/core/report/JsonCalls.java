package io.nearmiss.core.report;

import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.marker.Release;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.search.Setting;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/** Calls as one JSON object, with the evidence that the tables leave out. */
final class JsonCalls {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
          .build();

  private JsonCalls() {}

  static void write(CallTable table, Writer out) throws IOException {
    ObjectNode json = JSON.createObjectNode().put("version", Release.VERSION);
    json.put("complete", table.incomplete().isEmpty()).putPOJO("incomplete", table.incomplete());
    json.putObject("panel")
        .put("name", table.panelName())
        .put("sequences", table.panel().catalog().size())
        .put("sha256", table.panelHash());
    ObjectNode settings = json.putPOJO("databases", table.sources()).putObject("settings");
    table
        .settings()
        .forEach(
            (setting, value) ->
                settings.putPOJO(
                    setting.name(), value instanceof Enum<?> ? Setting.text(value) : value));
    ArrayNode samples = json.putArray("samples");
    for (SampleCalls sample : table.samples()) {
      samples
          .addObject()
          .put("sample", sample.name())
          .put("type", Setting.text(sample.type()))
          .put("reads", sample.reads())
          .put("assembly", sample.assembly())
          .putPOJO("findings", table.summary(sample));
    }
    ArrayNode calls = json.putArray("calls");
    for (CallRow row : table.rows()) {
      row(calls.addObject(), row, table.panel().catalog().length(row.call().target()));
    }
    JSON.writeValue(out, json);
    out.write('\n');
  }

  private static void row(ObjectNode json, CallRow row, int length) {
    Call call = row.call();
    json.put("sample", row.sample())
        .put("target", row.target())
        .put("gene", row.gene())
        .put("length", length)
        .put("status", row.status())
        .put("reads", call.reads())
        .put("depth", tenths(call.depth()))
        .put("coverage", new BigDecimal(CallText.percent(call.coverage())))
        .put("identity", new BigDecimal(CallText.percent(call.identity())))
        .putPOJO("changes", changes(call.changes(), row))
        .putPOJO("alternatives", row.alternatives())
        .put("class", row.drugClass())
        .put("note", row.note())
        .put("control", row.control())
        .put("share", call.share() == null ? null : tenths(call.share()))
        .putPOJO("mixed", changes(call.mixed(), row))
        .put("protein", call.protein() == null ? null : row.protein())
        .putPOJO("location", call.locations())
        .putPOJO("linked", row.linked())
        .putPOJO("warnings", row.warnings());
    // Rounded only while they are written, since a core genome has millions.
    Iterable<BigDecimal> depths =
        () ->
            IntStream.range(0, call.depths().length)
                .mapToObj(i -> tenths(call.depths()[i]))
                .iterator();
    json.putPOJO("depths", depths);
  }

  private static ArrayNode changes(List<Change> changes, CallRow row) {
    ArrayNode json = JSON.createArrayNode();
    for (Change change : changes) {
      Annotation annotation = row.ofChanges().getOrDefault(change, Annotation.NONE);
      json.addObject()
          .put("change", change.bases())
          .put("position", change.position())
          .put("removed", change.removed())
          .put("added", change.added())
          .put("protein", change.protein())
          .put("support", change.support())
          .put("depth", change.depth())
          .put("share", tenths(change.share()))
          .put("class", annotation.drugClass())
          .put("note", annotation.note());
    }
    return json;
  }

  private static BigDecimal tenths(double value) {
    return new BigDecimal(CallText.depth(value));
  }
}
