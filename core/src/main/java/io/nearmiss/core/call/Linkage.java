package io.nearmiss.core.call;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.call.allele.FamilyCalls;
import io.nearmiss.core.call.model.Parameters;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Finds the rows of a sample that lie on the same long reads or contig. */
final class Linkage {
  /** One read may be a chimera. */
  private static final int LEAST_READS = 2;

  /** A chromosome links every locus of a scheme, which says nothing and would fill the row. */
  private static final int MOST_ROWS_OF_A_RECORD = 100;

  private Linkage() {}

  static List<Call> of(List<FamilyCalls> families, boolean assembly) {
    List<Call> calls = families.stream().flatMap(each -> each.calls().stream()).toList();
    List<long[]> records = families.stream().flatMap(each -> each.records().stream()).toList();
    Map<Long, List<Integer>> rowsOfRecord = new HashMap<>();
    for (int row = 0; row < calls.size(); row++) {
      for (long record : records.get(row)) {
        rowsOfRecord.computeIfAbsent(record, _ -> new ArrayList<>()).add(row);
      }
    }
    rowsOfRecord.values().removeIf(rows -> rows.size() > MOST_ROWS_OF_A_RECORD);
    List<Call> linked = new ArrayList<>();
    for (int row = 0; row < calls.size(); row++) {
      Call call = calls.get(row);
      int own = records.get(row).length;
      Map<Integer, Integer> shared = new TreeMap<>();
      for (long record : records.get(row)) {
        rowsOfRecord
            .getOrDefault(record, List.of())
            .forEach(other -> shared.merge(other, 1, Integer::sum));
      }
      Set<Integer> targets = new TreeSet<>();
      shared.forEach(
          (other, count) -> {
            double chimeric = Parameters.CHIMERIC_LINKS * Math.min(own, records.get(other).length);
            if (assembly || count >= Math.max(LEAST_READS, chimeric)) {
              targets.add(calls.get(other).target());
            }
          });
      targets.remove(call.target());
      linked.add(call.among(Objects.requireNonNull(call.share()), List.copyOf(targets)));
    }
    return linked;
  }
}
