package io.nearmiss.core.io.write;

import io.nearmiss.core.hit.Results;

/** One JSON object a line, with the field names of the service's feed. */
record JsonLinesEncoder(Sides sides) implements HitEncoder {

  @Override
  public byte[] encode(Results results) {
    ByteSink out = ByteSink.scratch();
    var json = new JsonHits(sides.spec(), sides.reference(), out);
    for (int hit = 0; hit < results.hits().size(); hit++) {
      json.fieldsAfter('{', results.records().names(), results.hits(), hit);
      out.put('}').put('\n');
    }
    return out.take();
  }
}
