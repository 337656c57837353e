package io.nearmiss.core.engine.map;

import io.nearmiss.core.engine.map.device.DeviceSeeding;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.engine.map.seed.QueryGroups;
import io.nearmiss.core.engine.map.verify.MapCandidates;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Walks a batch group by group, and gives each group's candidates in ordered chunks. */
final class MapFilter implements Filter<MapCandidates> {
  /** A device takes groups so many times as large as those that suit the cache. */
  private static final int GROUPS_A_LAUNCH = 16;

  private final QueryGroups groups;
  private final @Nullable DeviceSeeding device;
  private final GroupCandidates candidates;
  private final @Nullable BestScout scout;

  MapFilter(
      SearchSpec spec,
      GroupCandidates candidates,
      @Nullable BestScout scout,
      @Nullable DeviceSeeding device) {
    groups = new QueryGroups(spec, device == null ? 1 : GROUPS_A_LAUNCH);
    this.device = device;
    this.candidates = candidates;
    this.scout = scout;
  }

  @Override
  public void open(SequenceBatch records, int part) {
    groups.open(records, part);
    candidates.stop();
  }

  @Override
  public @Nullable MapCandidates next(BooleanSupplier abandoned) {
    MapCandidates chunk = candidates.next();
    if (chunk == null && startGroup()) {
      chunk = candidates.next();
    }
    if (chunk != null && scout != null) {
      scout.countCandidates(candidates.tried());
    }
    return chunk;
  }

  @Override
  public void close() {
    candidates.close();
    if (device != null) {
      device.close();
    }
  }

  private boolean startGroup() {
    QueryGroup queries = groups.next();
    if (queries == null) {
      return false;
    }
    queries = scout == null ? queries : scout.tighten(queries);
    DeviceSeeding.Found found = device == null ? null : device.find(queries);
    if (found == null) {
      candidates.lookUp(queries, queries.all());
      candidates.walk(queries);
    } else {
      candidates.walk(queries, found);
      if (scout != null) {
        scout.countCandidates(found.rejected());
      }
    }
    return true;
  }
}
