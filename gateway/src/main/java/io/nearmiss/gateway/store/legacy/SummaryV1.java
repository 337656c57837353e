package io.nearmiss.gateway.store.legacy;

import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import io.nearmiss.gateway.store.sql.Sql;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/**
 * Turns the first release's summary into cells of format 2. It had a cell for each sample of a
 * target, and none for all samples. A cell was seven totals, the letters in each bin, and a bitmap.
 */
public final class SummaryV1 {
  private static final int TOTALS = 7;

  private SummaryV1() {}

  /** Does nothing for a run that has no such summary. */
  public static int convert(Sql sql, Catalog catalog) throws SQLException {
    for (int target : sql.list("SELECT DISTINCT target FROM summary", row -> row.getInt(1))) {
      var cells =
          sql.list(
              "DELETE FROM summary WHERE target = ? RETURNING sample, data",
              row -> Map.entry(row.getString(1), row.getBytes(2)),
              target);
      int length = catalog.length(target);
      long[] sums =
          new long[TOTALS + Math.ceilDiv(length, Math.max(10, Math.ceilDiv(length, 500)))];
      var covered = new RoaringBitmap();
      for (var cell : cells) {
        long[] numbers = new long[sums.length];
        RoaringBitmap own = read(cell.getValue(), numbers);
        Arrays.setAll(sums, i -> sums[i] + numbers[i]);
        covered.or(own);
        if (cells.size() > 1) {
          store(sql, target, cell.getKey(), "", numbers, own);
        }
      }
      store(sql, target, "", cells.size() == 1 ? cells.getFirst().getKey() : "", sums, covered);
    }
    return 0;
  }

  private static RoaringBitmap read(byte[] cell, long[] numbers) {
    try {
      var in = new Unpacker(cell);
      Arrays.setAll(numbers, _ -> in.number());
      var covered = new RoaringBitmap();
      covered.deserialize(ByteBuffer.wrap(in.bytes()));
      return covered;
    } catch (IOException | RuntimeException _) {
      throw new DamagedDataException("the stored summary is damaged");
    }
  }

  private static void store(
      Sql sql, int target, String sample, String onlySample, long[] numbers, RoaringBitmap covered)
      throws SQLException {
    var out = new Packer().number(2).text(onlySample);
    Arrays.stream(numbers, 0, TOTALS).forEach(out::number);
    out.number(0).number(numbers.length - TOTALS);
    Arrays.stream(numbers, TOTALS, numbers.length).forEach(out::number);
    var bitmap = ByteBuffer.allocate(covered.serializedSizeInBytes());
    covered.serialize(bitmap);
    sql.update(
        "INSERT OR REPLACE INTO cell VALUES (?, ?, ?)",
        sample,
        target,
        out.bytes(bitmap.array()).toCheckedBytes());
  }
}
