package io.nearmiss.core.engine.gapped.seed;

/**
 * Chooses those of a block of sampled k-mers that may have a seed on either strand, by their {@link
 * DistinctFlanks}. One thread at a time.
 */
final class SampleChoice {
  private final DistinctFlanks distinct;
  private final BucketSearch search;
  private final int stride;

  SampleChoice(DistinctFlanks distinct, FlankTest test, int block) {
    this.distinct = distinct;
    stride = test.table.plan.stride();
    search = distinct.newSearch(test, block);
  }

  /**
   * Writes the numbers of the chosen among the first loaded samples, and says how many they are.
   */
  int choose(Contexts contexts, int count, int[] chosen) {
    describe(contexts, count);
    int passing = search.search(count);
    // So that these cache misses overlap too.
    for (int n = 0; n < passing; n++) {
      chosen[n] = distinct.farFlanksOf(search.starts[search.passing[n]]);
    }
    int kept = 0;
    for (int n = 0; n < passing; n++) {
      int i = search.passing[n];
      int far = contexts.farFlanks(i * stride);
      far = contexts.key(contexts.at(i * stride)) == search.keys[i] ? far : Contexts.turned(far);
      chosen[kept] = i;
      kept += distinct.anyPasses(search.flanks[i], far, search.starts[i], search.ends[i]) ? 1 : 0;
    }
    return kept;
  }

  private void describe(Contexts contexts, int count) {
    for (int i = 0; i < count; i++) {
      long context = contexts.at(i * stride);
      long reversed = contexts.reversed(context);
      int key = contexts.key(context);
      int opposite = contexts.key(reversed ^ Contexts.COMPLEMENT);
      int both = contexts.flanks(context, reversed);
      // Without a branch, which would be a coin toss.
      int turned = opposite - key >> 31;
      search.keys[i] = key ^ (key ^ opposite) & turned;
      search.flanks[i] = both ^ (both ^ Contexts.turned(both)) & turned;
    }
  }
}
