package io.nearmiss.gateway.results;

import com.fasterxml.jackson.core.JsonGenerator;
import io.nearmiss.gateway.run.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/**
 * One {@code hits} message of a feed.
 *
 * @param text empty if the filter let nothing through
 * @param lastSeq the seq up to which hits are in this message or filtered out
 */
record FeedPage(String text, long lastSeq) {
  /** A message closes with the hit that passes this size. Some clients refuse 1 MiB. */
  private static final int MESSAGE_BYTES = 1 << 16;

  /** A filtered page looks at this many hits at most, so that keep-alives still flow. */
  private static final long SCANNED_HITS = 1 << 20;

  /** The message that follows a seq. */
  static FeedPage read(StoredHits stored, Run run, HitFilter filter, long after, long upTo) {
    var cursor = new HitCursor(stored, run, filter, after, Math.min(upTo, after + SCANNED_HITS));
    var writer = new Writer(new HitJson(run), cursor);
    byte[] json = HitJson.bytes(writer);
    return new FeedPage(writer.any ? new String(json, StandardCharsets.UTF_8) : "", writer.lastSeq);
  }

  private static final class Writer implements HitJson.Document {
    private final HitJson json;
    private final HitCursor cursor;
    private boolean any;
    private long lastSeq;

    Writer(HitJson json, HitCursor cursor) {
      this.json = json;
      this.cursor = cursor;
    }

    @Override
    public void write(JsonGenerator out, ByteArrayOutputStream buffer) throws IOException {
      out.writeStartObject();
      out.writeStringField("type", "hits");
      out.writeArrayFieldStart("hits");
      lastSeq = fill(out, buffer);
      out.writeEndArray();
      out.writeEndObject();
    }

    private long fill(JsonGenerator out, ByteArrayOutputStream buffer) throws IOException {
      for (Selection selection; (selection = cursor.next()) != null; ) {
        any = true;
        for (int hit : selection.hits()) {
          json.write(out, selection, hit);
          if (buffer.size() >= MESSAGE_BYTES) {
            return selection.seq(hit);
          }
        }
      }
      return cursor.position();
    }
  }
}
