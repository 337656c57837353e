package io.nearmiss.core.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.marker.Release;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.search.Setting;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;

/** Calls as one JSON object, with the evidence that the tables leave out. */
final class JsonCalls {
  private static final JsonFactory JSON =
      JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

  private JsonCalls() {}

  static void write(CallTable table, Writer out) throws IOException {
    try (JsonGenerator json = JSON.createGenerator(out)) {
      json.writeStartObject();
      json.writeStringField("version", Release.VERSION);
      json.writeBooleanField("complete", table.incomplete().isEmpty());
      json.writeFieldName("incomplete");
      json.writeArray(table.incomplete().toArray(String[]::new), 0, table.incomplete().size());
      json.writeObjectFieldStart("panel");
      json.writeStringField("name", table.panelName());
      json.writeNumberField("sequences", table.panel().catalog().size());
      json.writeStringField("sha256", table.panelHash());
      json.writeEndObject();
      json.writeArrayFieldStart("databases");
      for (Annotations.Source source : table.sources()) {
        json.writeStartObject();
        json.writeStringField("name", source.name());
        json.writeStringField("kind", source.kind());
        json.writeStringField("version", source.version());
        json.writeStringField("sha256", source.sha256());
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeObjectFieldStart("settings");
      for (var setting : table.settings().entrySet()) {
        Object value = setting.getValue();
        json.writeObjectField(
            setting.getKey().name(), value instanceof Enum<?> ? Setting.text(value) : value);
      }
      json.writeEndObject();
      json.writeArrayFieldStart("samples");
      for (SampleCalls sample : table.samples()) {
        json.writeStartObject();
        json.writeStringField("sample", sample.name());
        json.writeStringField("type", Setting.text(sample.type()));
        json.writeNumberField("reads", sample.reads());
        json.writeBooleanField("assembly", sample.assembly());
        json.writeFieldName("findings");
        JsonFindings.write(table.summary(sample), json);
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeArrayFieldStart("calls");
      for (CallRow row : table.rows()) {
        row(json, row, table.panel().catalog().length(row.call().target()));
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private static void row(JsonGenerator json, CallRow row, int length) throws IOException {
    Call call = row.call();
    json.writeStartObject();
    json.writeStringField("sample", row.sample());
    json.writeStringField("target", row.target());
    json.writeStringField("gene", TargetName.of(row.target()).gene());
    json.writeNumberField("length", length);
    json.writeStringField("status", row.status());
    json.writeNumberField("reads", call.reads());
    json.writeNumberField("depth", new BigDecimal(CallText.depth(call.depth())));
    json.writeNumberField("coverage", new BigDecimal(CallText.percent(call.coverage())));
    json.writeNumberField("identity", new BigDecimal(CallText.percent(call.identity())));
    changes(json, "changes", call.changes(), row);
    texts(json, "alternatives", row.alternatives());
    json.writeStringField("class", row.drugClass());
    json.writeStringField("note", row.note());
    json.writeStringField("control", row.control());
    json.writeNumberField(
        "share", call.share() == null ? null : new BigDecimal(CallText.depth(call.share())));
    changes(json, "mixed", call.mixed(), row);
    json.writeStringField("protein", call.protein() == null ? null : row.protein());
    texts(json, "location", call.locations());
    texts(json, "linked", row.linked());
    texts(json, "warnings", row.warnings());
    json.writeArrayFieldStart("depths");
    for (float depth : call.depths()) {
      json.writeNumber(CallText.depth(depth));
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  static void texts(JsonGenerator json, String name, List<String> texts) throws IOException {
    json.writeFieldName(name);
    json.writeArray(texts.toArray(String[]::new), 0, texts.size());
  }

  private static void changes(JsonGenerator json, String name, List<Change> changes, CallRow row)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (Change change : changes) {
      change(json, change, row.ofChanges().getOrDefault(change, Annotation.NONE));
    }
    json.writeEndArray();
  }

  private static void change(JsonGenerator json, Change change, Annotation annotation)
      throws IOException {
    json.writeStartObject();
    json.writeStringField("change", change.bases());
    json.writeNumberField("position", change.position());
    json.writeStringField("removed", change.removed());
    json.writeStringField("added", change.added());
    json.writeStringField("protein", change.protein());
    json.writeNumberField("support", change.support());
    json.writeNumberField("depth", change.depth());
    json.writeNumberField("share", new BigDecimal(CallText.depth(change.share())));
    json.writeStringField("class", annotation.drugClass());
    json.writeStringField("note", annotation.note());
    json.writeEndObject();
  }
}
