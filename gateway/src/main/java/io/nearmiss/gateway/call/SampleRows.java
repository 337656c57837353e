package io.nearmiss.gateway.call;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.store.legacy.CallsV1;
import java.util.List;

/**
 * One sample's calls as a run keeps them.
 *
 * @param assembly whether the sample is taken for an assembly
 * @param changedAt when they were last made, in milliseconds since 1970
 */
public record SampleRows(List<Row> rows, boolean assembly, long changedAt) {
  static final SampleRows NONE = new SampleRows(List.of(), false, 0);

  private static final int FORMAT = 2;

  /**
   * A call that keeps its id while its target and status change.
   *
   * @param readsNoted its reads in the last step of its history
   */
  public record Row(int id, long readsNoted, Call call) {}

  List<Call> calls() {
    return rows.stream().map(Row::call).toList();
  }

  byte[] pack() {
    return new Packer().number(FORMAT).text(Json.text(this)).toCheckedBytes();
  }

  static SampleRows unpack(byte[] packed) {
    Unpacker in = Unpacker.checked(packed, "a sample's stored calls");
    int format = in.integer();
    if (format > FORMAT) {
      throw new DamagedDataException("a sample's stored calls have an unknown format");
    }
    JsonNode sample = Json.parse(in.bytes(), JsonNode.class);
    if (format == 1) {
      CallsV1.upgrade(sample);
    }
    return Json.MAPPER.convertValue(sample, SampleRows.class);
  }
}
