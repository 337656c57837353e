package io.nearmiss.core.engine.map;

import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.engine.map.seed.QueryGroups;
import io.nearmiss.core.search.DeviceTwin;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A search of whole reads in which the hits found so far decide what is looked at next. Its filter
 * only codes the reads, and its verifier goes back and forth between index and reference.
 */
record GroupSearch(MapSearch engine, Supplier<Verifier<QueryGroup>> verifiers)
    implements Search<QueryGroup> {
  @Override
  public SearchSpec spec() {
    return engine.spec();
  }

  @Override
  public Catalog catalog() {
    return engine.catalog();
  }

  @Override
  public SearchStats stats() {
    return engine.stats();
  }

  @Override
  public boolean hasLongSteps(SequenceBatch batch) {
    return engine.hasLongSteps(batch);
  }

  @Override
  public Optional<DeviceTwin> deviceTwin() {
    return engine.deviceTwin();
  }

  @Override
  public Filter<QueryGroup> newFilter() {
    return new QueryGroups(spec());
  }

  @Override
  public Verifier<QueryGroup> newVerifier() {
    return verifiers.get();
  }

  @Override
  public void close() {
    engine.close();
  }
}
