package io.nearmiss.core.align.write;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.hit.Cigar;
import java.io.IOException;
import java.io.Writer;
import java.util.Locale;

/** One JSON object a line. */
final class AlignmentJson implements AlignmentWriter {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
          .build();

  private final AlignSpec spec;
  private final ScoreTable table;
  private final Writer out;

  AlignmentJson(AlignSpec spec, Writer out) {
    this.spec = spec;
    this.out = out;
    table = new ScoreTable(spec.scoring());
  }

  @Override
  public void write(SequencePair pair, Alignment found) throws IOException {
    try (JsonGenerator json = start(pair, found.score(), found.targetEnd())) {
      int start = pair.forwardStart(found.queryStart(), found.queryEnd());
      json.writeNumberField("targetStart", found.targetStart());
      json.writeNumberField("queryStart", start);
      json.writeNumberField("queryEnd", start + found.queryEnd() - found.queryStart());
      json.writeStringField("cigar", found.cigar());
      json.writeNumberField("matches", found.count(Cigar.MATCH));
      json.writeNumberField("mismatches", found.count(Cigar.MISMATCH));
      json.writeNumberField("insertions", found.count(Cigar.INSERTION));
      json.writeNumberField("deletions", found.count(Cigar.DELETION));
      if (spec.mode() == AlignMode.LCS) {
        json.writeStringField("subsequence", AlignedText.commonLetters(found, pair.query()));
      }
      AlignedText text = AlignedText.of(found, table, pair.query(), pair.target());
      json.writeStringField("alignedQuery", text.query());
      json.writeStringField("alignedTarget", text.target());
      end(json);
    }
  }

  @Override
  public void write(SequencePair pair, Score score) throws IOException {
    try (JsonGenerator json = start(pair, score.value(), score.targetEnd())) {
      end(json);
    }
  }

  private JsonGenerator start(SequencePair pair, long score, int targetEnd) throws IOException {
    JsonGenerator json = JSON.createGenerator(out);
    json.writeStartObject();
    json.writeStringField("query", pair.queryName());
    json.writeStringField("strand", pair.strand());
    json.writeStringField("target", pair.targetName());
    json.writeStringField("mode", spec.mode().name().toLowerCase(Locale.ROOT));
    json.writeNumberField(spec.measure(), spec.figure(score));
    json.writeNumberField("targetEnd", targetEnd);
    return json;
  }

  private static void end(JsonGenerator json) throws IOException {
    json.writeEndObject();
    json.writeRaw('\n');
  }
}
