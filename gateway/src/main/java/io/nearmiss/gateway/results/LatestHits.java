package io.nearmiss.gateway.results;

import io.nearmiss.core.io.write.JsonHits;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.store.BlockHeader;
import java.util.List;

/** The newest hits that pass a filter, found by walking back through the blocks. */
public record LatestHits(StoredHits stored, Run run, HitFilter filter) {

  /** A JSON document of at most {@code limit} hits between two seqs, newest first. */
  public byte[] json(long after, long before, int limit) {
    long last = run.view().lastSeq();
    JsonHits json = run.evidence().newJson().raw("{\"seq\":" + last + ",\"hits\":[");
    long upTo = Math.min(last, before - 1);
    if (upTo > after) {
      write(json, after, upTo, limit);
    }
    return json.raw("]}").take();
  }

  private void write(JsonHits json, long after, long upTo, int limit) {
    int left = limit;
    List<BlockHeader> page = run.hits().after(upTo - 1, 1);
    for (; !page.isEmpty(); page = run.hits().downFrom(page.getLast().id() - 1)) {
      for (BlockHeader header : page) {
        if (left == 0 || header.lastSeq() <= after) {
          return;
        }
        if (filter.mayPass(header.keys())) {
          Selection selection = stored.select(run, header, filter, after, upTo);
          for (int i = selection.hits().length - 1; i >= 0 && left > 0; i--, left--) {
            selection.write(json.raw(left < limit ? "," : ""), selection.hits()[i]);
          }
        }
      }
    }
  }
}
