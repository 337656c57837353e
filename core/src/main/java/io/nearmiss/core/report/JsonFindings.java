package io.nearmiss.core.report;

import com.fasterxml.jackson.core.JsonGenerator;
import io.nearmiss.core.finding.SequenceType;
import java.io.IOException;

/** Writes a sample's findings, for the calls' JSON and for the service's own routes. */
public final class JsonFindings {
  private JsonFindings() {}

  public static void write(SampleSummary summary, JsonGenerator json) throws IOException {
    json.writeStartObject();
    if (summary.depth() != null) {
      json.writeNumberField("depth", summary.depth());
    }
    json.writeBooleanField("enoughReads", summary.enoughReads());
    JsonCalls.texts(json, "checks", summary.checks());
    json.writeArrayFieldStart("types");
    for (SequenceType type : summary.types()) {
      json.writeStartObject();
      json.writeStringField("scheme", type.scheme());
      json.writeStringField("type", type.type());
      json.writeObjectFieldStart("alleles");
      for (var allele : type.alleles().entrySet()) {
        json.writeStringField(allele.getKey(), allele.getValue());
      }
      json.writeEndObject();
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeArrayFieldStart("drugs");
    for (SampleSummary.Drug drug : summary.drugs()) {
      json.writeStartObject();
      json.writeStringField("drug", drug.drug());
      json.writeStringField("class", drug.drugClass());
      json.writeStringField("verdict", drug.verdict());
      JsonCalls.texts(json, "markers", drug.markers());
      JsonCalls.texts(json, "remarks", drug.remarks());
      JsonCalls.texts(json, "notCovered", drug.notCovered());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeArrayFieldStart("amplicons");
    for (SampleSummary.Amplicon each : summary.amplicons()) {
      json.writeStartObject();
      json.writeStringField("target", each.target());
      json.writeStringField("amplicon", each.amplicon());
      json.writeNumberField("start", each.start());
      json.writeNumberField("end", each.end());
      json.writeNumberField("depth", each.depth());
      json.writeBooleanField("dropout", each.dropout());
      json.writeStringField("control", each.control());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
