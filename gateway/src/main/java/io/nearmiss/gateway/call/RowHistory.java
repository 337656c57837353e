package io.nearmiss.gateway.call;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.call.SampleRows.Row;
import io.nearmiss.gateway.store.CallStep;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Follows rows from one making of the calls to the next, and notes the steps that they take. */
final class RowHistory {
  /** The status of a step in which further reads have taken a row away. */
  private static final String WITHDRAWN = "withdrawn";

  /** Evidence is noted whenever it has grown by this factor, so a history stays short. */
  private static final double GROWTH = 1.1;

  private final SharedPanel shared;
  private final Catalog catalog;
  private final long seq;
  private final Instant time;
  private final List<CallStep> steps = new ArrayList<>();
  private int events;

  /** For the calls of all hits up to {@code seq}, after so many events. */
  RowHistory(SharedPanel shared, int events, long seq, Instant time) {
    this.shared = shared;
    catalog = shared.panel().catalog();
    this.events = events;
    this.seq = seq;
    this.time = time;
  }

  /** A sample's new rows, in the order of its calls. */
  List<Row> follow(String sample, List<Row> before, List<Call> calls) {
    List<Row> left = new ArrayList<>(before);
    Map<Integer, Row> earlier = new HashMap<>();
    for (BiPredicate<Call, Call> alike : closestFirst()) {
      for (int index = 0; index < calls.size(); index++) {
        for (int old = 0; old < left.size() && !earlier.containsKey(index); old++) {
          if (alike.test(left.get(old).call(), calls.get(index))) {
            earlier.put(index, left.remove(old));
          }
        }
      }
    }
    for (Row gone : left) {
      note(++events, gone.id(), sample, gone.call(), null, WITHDRAWN);
    }
    List<Row> rows = new ArrayList<>();
    for (int index = 0; index < calls.size(); index++) {
      rows.add(next(sample, earlier.get(index), calls.get(index)));
    }
    return rows;
  }

  List<CallStep> steps() {
    return steps;
  }

  int events() {
    return events;
  }

  private List<BiPredicate<Call, Call>> closestFirst() {
    Panel panel = shared.panel();
    return List.of(
        (old, now) -> old.target() == now.target() && old.status() == now.status(),
        (old, now) -> old.target() == now.target(),
        (old, now) -> shared.genes().areRelated(old.target(), now.target()),
        (old, now) -> panel.family(old.target()) == panel.family(now.target()));
  }

  private Row next(String sample, @Nullable Row earlier, Call call) {
    String status = Setting.text(call.status());
    if (earlier == null) {
      int id = ++events;
      note(id, id, sample, call, null, status);
      return new Row(id, call.reads(), call);
    }
    Call was = earlier.call();
    if (was.target() != call.target()) {
      note(++events, earlier.id(), sample, call, catalog.name(was.target()), status);
    } else if (was.status() != call.status()) {
      note(++events, earlier.id(), sample, call, null, status);
    } else if (call.reads() > GROWTH * earlier.readsNoted()) {
      note(null, earlier.id(), sample, call, null, status);
    } else {
      return new Row(earlier.id(), earlier.readsNoted(), call);
    }
    return new Row(earlier.id(), call.reads(), call);
  }

  private void note(
      @Nullable Integer id,
      int row,
      String sample,
      Call call,
      @Nullable String replaces,
      String status) {
    steps.add(
        new CallStep(
            id,
            row,
            sample,
            catalog.name(call.target()),
            replaces,
            status,
            call.reads(),
            call.depth(),
            call.coverage(),
            call.identity(),
            seq,
            time));
  }
}
