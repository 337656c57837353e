package io.nearmiss.core.engine.gapped;

import io.nearmiss.core.engine.gapped.seed.FlankTest;
import io.nearmiss.core.engine.gapped.seed.Lookups;
import io.nearmiss.core.engine.gapped.seed.SeedChains;
import io.nearmiss.core.engine.gapped.seed.SeedFilter;
import io.nearmiss.core.engine.gapped.seed.SeedTable;
import io.nearmiss.core.engine.gapped.verify.BucketWalk;
import io.nearmiss.core.engine.gapped.verify.FoundHit;
import io.nearmiss.core.engine.gapped.verify.GappedVerifier;
import io.nearmiss.core.engine.gapped.verify.StrandSearch;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.Sorted;
import java.util.BitSet;
import java.util.List;
import java.util.PriorityQueue;

/**
 * For calls, which need only a read's best hits: follows the targets with the most seeds first. It
 * leaves out a target whose seeds all lie under the hit of one with clearly more, or under {@link
 * #RIVALS} hits. So a panel of thousands of alleles costs few alignments, and still every anchor's
 * stretch of the read gets a hit.
 *
 * @param everySeed chains count even weak seeds, and this finds them if the look-ups have been
 *     thinned out
 */
record LikeliestTargets(FlankTest test, BucketWalk walk, SeedChains chains, SeedFilter everySeed)
    implements GappedVerifier.Method {
  static final int RIVALS = 4;
  private static final int CLEAR_LEAD = 2;

  /** For each look-up of a strand, the hits over its k-mer, and the most seeds that any one had. */
  private static final class Rivals {
    private final int[] hitsOver;
    private final int[] seedsOver;

    /** Chains come with ever fewer seeds, so a look-up that outdoes one outdoes the rest. */
    private final BitSet outdone = new BitSet();

    Rivals(int lookups) {
      hitsOver = new int[lookups];
      seedsOver = new int[lookups];
    }

    boolean outdo(SeedChains.Chain chain) {
      int open = outdone.nextClearBit(chain.first());
      while (open <= chain.last()
          && (hitsOver[open] >= RIVALS || chain.seeds() < seedsOver[open] - CLEAR_LEAD)) {
        outdone.set(open);
        open = outdone.nextClearBit(open);
      }
      return open > chain.last();
    }

    void add(int from, int to, int seeds) {
      for (int i = from; i < to; i++) {
        hitsOver[i]++;
        seedsOver[i] = Math.max(seedsOver[i], seeds);
      }
    }
  }

  @Override
  public List<FoundHit> hits(Lookups lookups, int[] strand, StrandSearch search) {
    // Most strands have only chance seeds, which need no chaining.
    if (walk.firstAnchor(lookups, strand).isEmpty()) {
      return List.of();
    }
    if (!lookups.thinned) {
      return followChains(lookups, strand, search);
    }
    Lookups all = everySeed.ofStrand(lookups, strand[0]);
    return followChains(all, all.onStrand(0, all.size(), lookups.reverse(strand[0])), search);
  }

  private List<FoundHit> followChains(Lookups lookups, int[] strand, StrandSearch search) {
    int window = test.table.plan.window();
    var rivals = new Rivals(strand.length);
    var open = new PriorityQueue<>(chains.of(lookups, strand));
    for (SeedChains.Chain chain; (chain = open.poll()) != null; ) {
      if (rivals.outdo(chain)) {
        continue;
      }
      int known = search.hits().size();
      follow(chain, lookups, strand, search);
      for (FoundHit hit : search.hits().subList(known, search.hits().size())) {
        rivals.add(
            firstFrom(lookups, strand, hit.queryStart - window),
            firstFrom(lookups, strand, hit.queryEnd + window),
            chain.seeds());
      }
    }
    return search.finish();
  }

  private void follow(SeedChains.Chain chain, Lookups lookups, int[] strand, StrandSearch search) {
    SeedTable table = test.table;
    Reference reference = table.reference;
    for (int i = chain.first(); i <= chain.last(); i++) {
      if (!search.lastHitCovers(lookups.start(strand[i]), chain.sequence())) {
        int end = lookups.bucketEnd(strand[i]);
        int from =
            table.firstFrom(reference.start(chain.sequence()), lookups.firstSeed(strand[i]), end);
        int to = table.firstFrom(reference.end(chain.sequence()), from, end);
        walk.follow(lookups, strand[i], test.next(lookups.flanks(strand[i]), from, to), to, false);
      }
    }
  }

  private static int firstFrom(Lookups lookups, int[] strand, int start) {
    return Sorted.firstWhere(0, strand.length, i -> lookups.start(strand[i]) >= start);
  }
}
