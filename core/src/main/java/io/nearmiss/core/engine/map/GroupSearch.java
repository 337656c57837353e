package io.nearmiss.core.engine.map;

import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.engine.map.seed.QueryGroups;
import io.nearmiss.core.search.DeviceTwin;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A search of whole reads in which the hits found so far decide what is looked at next. Its filter
 * only codes the reads, and its verifier goes back and forth between index and reference.
 */
final class GroupSearch extends Search<QueryGroup> {
  private final MapSearch engine;
  private final Supplier<Verifier<QueryGroup>> verifiers;

  GroupSearch(MapSearch engine, Supplier<Verifier<QueryGroup>> verifiers) {
    super(engine);
    this.engine = engine;
    this.verifiers = verifiers;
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
    return new QueryGroups(spec, 1);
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
