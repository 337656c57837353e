package io.nearmiss.gateway.store.legacy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** A sample's stored calls in format 1, which had no shares, mixed changes or locations. */
public final class CallsV1 {
  private CallsV1() {}

  /** Adds the fields that format 2 has, in place. The calls themselves stay as they were. */
  public static void upgrade(JsonNode sample) {
    for (JsonNode row : sample.path("rows")) {
      ObjectNode call = row.withObject("call");
      call.path("changes").forEach(change -> ((ObjectNode) change).put("form", "spelt"));
      List.of("mixed", "locations", "linked").forEach(call::putArray);
      call.putObject("amplicons");
      ArrayNode unsettled = call.putArray("unsettled");
      // Only the status says for certain which of the target's bases were settled.
      if (!call.path("status").asText().equals("exact")) {
        unsettled.addObject().put("start", 0).put("end", Integer.MAX_VALUE);
      }
    }
  }
}
