package io.nearmiss.core.engine.gapped;

import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.gapped.seed.IndexedSeeds;
import io.nearmiss.core.engine.gapped.seed.Lookups;
import io.nearmiss.core.engine.gapped.seed.SeedPlan;
import io.nearmiss.core.engine.gapped.seed.SeedTable;
import io.nearmiss.core.engine.gapped.verify.GappedVerifier;
import io.nearmiss.core.engine.gapped.verify.StrandSearch;
import io.nearmiss.core.engine.indexed.IndexedSearch;
import io.nearmiss.core.engine.indexed.WindowIndex;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.Bases;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Gives the hits of {@link GappedSearch} from a stored index, so it starts at once and takes a
 * reference of any size. Where a {@link SeedTable} fits in memory and is quicker, it changes to one
 * as soon as the index has cost as much as building the table would have.
 */
public final class IndexedGappedSearch extends Search<Lookups> implements IndexedSearch {
  /** A table takes much memory, so it must be so many times as quick. */
  private static final int LEAD_WORTH_A_TABLE = 2;

  private final WindowIndex index;
  private final Backend backend;
  private final int threads;
  private final long lettersWorthATable;
  private final SeedPlan plan;
  private @Nullable GappedSearch withTable;

  private IndexedGappedSearch(
      SearchSpec spec, WindowIndex index, Backend backend, int threads, long lettersWorthATable) {
    super(spec, index.reference().catalog(), new SearchStats());
    this.index = index;
    this.backend = backend;
    this.threads = threads;
    this.lettersWorthATable = lettersWorthATable;
    plan = SeedPlan.of(spec);
    stats.notePlan(index.description() + "; extension in " + backend.processorName() + " code");
  }

  public static Search<?> plan(SearchSpec spec, WindowIndex index, Backend backend, int threads) {
    long span = index.reference().span();
    var plan = SeedPlan.of(spec);
    boolean fits = SeedTable.fitsInHalfTheHeap(span);
    // A device can work only with a table.
    if (fits && backend.device().isPresent()) {
      return GappedSearch.plan(spec, index.reference(), backend, threads, new SearchStats());
    }
    double inTable = SeedTable.letterNanos(plan, span) * (spec.bothStrands() ? 2 : 1);
    long letters =
        fits && LEAD_WORTH_A_TABLE * inTable < index.letterNanos()
            ? (long) Math.ceil(SeedTable.buildNanos(span) / (index.letterNanos() - inTable))
            : Long.MAX_VALUE;
    return new IndexedGappedSearch(spec, index, backend, threads, letters);
  }

  @Override
  public Optional<WindowIndex> indexInUse() {
    return index.lettersSearched() < lettersWorthATable ? Optional.of(index) : Optional.empty();
  }

  @Override
  public Filter<Lookups> newFilter() {
    return new ChunkFilter();
  }

  @Override
  public Verifier<Lookups> newVerifier() {
    return new ChunkVerifier();
  }

  @Override
  public synchronized void close() {
    if (withTable != null) {
      withTable.close();
    }
  }

  private synchronized GappedSearch withTable() {
    if (withTable == null) {
      withTable = GappedSearch.plan(spec, index.reference(), backend, threads, stats);
    }
    return withTable;
  }

  private Verifier<Lookups> newIndexVerifier() {
    Reference reference = index.reference();
    IntFunction<Bases> targets = sequence -> Bases.of(reference, sequence);
    var search =
        new StrandSearch(
            plan, reference, targets, new Extender(backend), StrandSearch.MAX_KEPT_RUNS);
    var seeds = new IndexedSeeds(plan, index, stats);
    GappedVerifier.Method everyHit =
        (lookups, strand, _) -> {
          if (strand.length == 0) {
            return List.of();
          }
          seeds.list(lookups, strand[0], search::followSeed);
          return search.finish();
        };
    return new GappedVerifier(search, everyHit, null);
  }

  /** A read may have millions of seeds, so the verifier looks them up as it follows them. */
  private final class ChunkFilter implements Filter<Lookups> {
    private @Nullable Filter<Lookups> ofTable;
    private @Nullable SequenceBatch unsent;

    @Override
    public void open(SequenceBatch batch, int part) {
      if (ofTable == null && indexInUse().isEmpty()) {
        ofTable = withTable().newFilter();
      }
      if (ofTable == null) {
        unsent = batch;
      } else {
        ofTable.open(batch, part);
      }
    }

    @Override
    public @Nullable Lookups next(BooleanSupplier abandoned) {
      if (ofTable != null) {
        return ofTable.next(abandoned);
      }
      SequenceBatch batch = unsent;
      unsent = null;
      return batch == null ? null : Lookups.ofStrands(batch, spec.bothStrands(), abandoned);
    }

    @Override
    public void close() {
      if (ofTable != null) {
        ofTable.close();
      }
    }
  }

  private final class ChunkVerifier implements Verifier<Lookups> {
    private Verifier<Lookups> verifier = newIndexVerifier();
    private boolean inTable;

    @Override
    public HitBatch verify(Lookups chunk) {
      if (chunk.inTable != inTable) {
        verifier.close();
        inTable = chunk.inTable;
        verifier = inTable ? withTable().newVerifier() : newIndexVerifier();
      }
      return verifier.verify(chunk);
    }

    @Override
    public @Nullable HitBatch more() {
      return verifier.more();
    }

    @Override
    public void close() {
      verifier.close();
    }
  }
}
