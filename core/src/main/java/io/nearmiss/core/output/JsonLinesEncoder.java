package io.nearmiss.core.output;

import static io.nearmiss.core.output.ByteSink.ascii;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.sequence.ByteRows;

/** One JSON object a line, with the field names of the service's feed. */
final class JsonLinesEncoder extends RowEncoder {
  private static final byte[] QUERY = ascii("{\"query\":\"");
  private static final byte[] QUERY_START = ascii("\",\"queryStart\":");
  private static final byte[] QUERY_END = ascii("\"queryEnd\":");
  private static final byte[] STRAND = ascii("\"strand\":\"");
  private static final byte[] TARGET = ascii("\",\"target\":\"");
  private static final byte[] TARGET_START = ascii("\",\"targetStart\":");
  private static final byte[] TARGET_END = ascii("\"targetEnd\":");
  private static final byte[] DISTANCE = ascii("\"distance\":");
  private static final byte[] CIGAR = ascii("\"cigar\":\"");
  private static final byte[] END = ascii("\"}\n");

  JsonLinesEncoder(Sides sides) {
    super(sides);
  }

  @Override
  void row(ByteSink out, Results results, int hit) {
    HitBatch hits = results.hits();
    escaped(out.put(QUERY), sides.queryNames(results), sides.query(results, hit));
    out.put(QUERY_START).number(hits.queryStart(hit), ',');
    out.put(QUERY_END).number(hits.queryEnd(hit), ',');
    out.put(STRAND).put(hits.reverse(hit) ? '-' : '+');
    escaped(out.put(TARGET), sides.targetNames(results), sides.target(results, hit));
    out.put(TARGET_START).number(hits.targetStart(hit), ',');
    out.put(TARGET_END).number(hits.targetEnd(hit), ',');
    out.put(DISTANCE).number(hits.distance(hit), ',');
    out.put(CIGAR).cigar(hits, hit).put(END);
  }

  private static void escaped(ByteSink out, ByteRows names, int row) {
    for (int at = names.start(row); at < names.end(row); at++) {
      byte letter = names.bytes()[at];
      if (letter < ' ' || letter == '"' || letter == '\\') {
        out.put(JsonStringEncoder.getInstance().quoteAsUTF8(names.text(row)));
        return;
      }
    }
    out.put(names, row);
  }
}
