package io.nearmiss.gateway.results;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.SearchSpec.Mode;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.gateway.run.Json;
import io.nearmiss.gateway.run.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Writes hits as the JSON objects of feeds and downloads. Names go from bytes to bytes. */
final class HitJson {
  /** Writes a document; the buffer tells roughly how large it has grown. */
  interface Document {
    void write(JsonGenerator out, ByteArrayOutputStream buffer) throws IOException;
  }

  private static final SerializedString SEQ = new SerializedString("seq");
  private static final SerializedString QUERY = new SerializedString("query");
  private static final SerializedString QUERY_START = new SerializedString("queryStart");
  private static final SerializedString QUERY_END = new SerializedString("queryEnd");
  private static final SerializedString STRAND = new SerializedString("strand");
  private static final SerializedString TARGET = new SerializedString("target");
  private static final SerializedString TARGET_START = new SerializedString("targetStart");
  private static final SerializedString TARGET_END = new SerializedString("targetEnd");
  private static final SerializedString DISTANCE = new SerializedString("distance");
  private static final SerializedString CIGAR = new SerializedString("cigar");
  private static final SerializedString SAMPLE = new SerializedString("sample");

  private final ByteRows referenceNames;
  private final boolean readIsTarget;

  HitJson(Run run) {
    referenceNames = run.evidence().catalog().names();
    readIsTarget = run.spec().mode() == Mode.LOCATE;
  }

  static byte[] bytes(Document document) {
    var buffer = new ByteArrayOutputStream();
    try (JsonGenerator out = Json.MAPPER.createGenerator(buffer)) {
      out.setRootValueSeparator(null);
      document.write(out, buffer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return buffer.toByteArray();
  }

  void write(JsonGenerator out, Selection selection, int hit) throws IOException {
    HitBatch hits = selection.block().hits();
    out.writeStartObject();
    number(out, SEQ, selection.seq(hit));
    name(out, QUERY, selection, hit, !readIsTarget);
    number(out, QUERY_START, hits.queryStart(hit));
    number(out, QUERY_END, hits.queryEnd(hit));
    text(out, STRAND, hits.reverse(hit) ? "-" : "+");
    name(out, TARGET, selection, hit, readIsTarget);
    number(out, TARGET_START, hits.targetStart(hit));
    number(out, TARGET_END, hits.targetEnd(hit));
    number(out, DISTANCE, hits.distance(hit));
    text(out, CIGAR, hits.cigar(hit));
    text(out, SAMPLE, selection.block().sampleOfHit(hit));
    out.writeEndObject();
  }

  private void name(
      JsonGenerator out, SerializedString field, Selection selection, int hit, boolean ofRead)
      throws IOException {
    HitBatch hits = selection.block().hits();
    ByteRows names = ofRead ? selection.block().names() : referenceNames;
    int row = ofRead ? hits.record(hit) : hits.sequence(hit);
    out.writeFieldName(field);
    out.writeUTF8String(names.bytes(), names.start(row), names.length(row));
  }

  private static void number(JsonGenerator out, SerializedString field, long value)
      throws IOException {
    out.writeFieldName(field);
    out.writeNumber(value);
  }

  private static void text(JsonGenerator out, SerializedString field, String value)
      throws IOException {
    out.writeFieldName(field);
    out.writeString(value);
  }
}
