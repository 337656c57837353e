package io.nearmiss.core.engine.map.seed;

import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Cuts a batch into {@link QueryGroup}s. */
public final class QueryGroups implements Filter<QueryGroup> {
  private static final int MAX_READ_LENGTH = 500_000_000;

  private final SearchSpec spec;
  private final int scale;
  private SequenceBatch batch = SequenceBatch.of();
  private int nextRecord;

  /** Each group is so many times the usual size. */
  public QueryGroups(SearchSpec spec, int scale) {
    this.scale = scale;
    this.spec = spec;
  }

  @Override
  public void open(SequenceBatch records, int part) {
    batch = records;
    nextRecord = 0;
  }

  @Override
  public @Nullable QueryGroup next(BooleanSupplier abandoned) {
    if (nextRecord == batch.size()) {
      return null;
    }
    requireFit(nextRecord);
    if (spec.paired()) {
      requireFit(nextRecord + 1);
    }
    var queries = new QueryGroup(spec, batch.letters(), nextRecord, scale);
    nextRecord += queries.reads();
    return queries;
  }

  private void requireFit(int record) {
    if (batch.length(record) > MAX_READ_LENGTH) {
      throw new BadInputException(
          "read %s has %d letters; map takes %d at most"
              .formatted(batch.name(record), batch.length(record), MAX_READ_LENGTH));
    }
  }
}
