package io.nearmiss.core.engine.gapped.seed;

import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks up each record's sampled k-mers on both strands, and keeps the look-ups that find a seed.
 */
public final class SeedFilter implements Filter<Lookups> {
  /** K-mers at a time: enough for their cache misses to overlap, and few enough to stay cached. */
  private static final int BLOCK = 256;

  private static final int[] EVERY_SAMPLE = IntStream.range(0, BLOCK).toArray();

  /** A chunk ends with the record that brings it to so many look-ups. */
  private static final int CHUNK = 1 << 12;

  private final SeedPlan plan;
  private final SeedTable table;
  private final FlankTest test;
  private final Contexts contexts;
  private final SearchStats stats;

  /** 1 for the forward strand alone, or 2; the look-ups take turns between the strands. */
  private final int strands;

  private final BucketSearch lookedUp;
  private final @Nullable LazyFlanks lazyFlanks;

  private final int[] chosen = new int[BLOCK];
  private @Nullable SampleChoice choice;
  private long lastSamples;
  private int lastSeeded;

  /** 1 if the reverse strand has the first turn. */
  private int firstStrand;

  private SequenceBatch batch = SequenceBatch.of();
  private int record;

  /** With flanks, it may leave out look-ups whose seeds are too weak to have an anchor. */
  public SeedFilter(
      FlankTest test, @Nullable LazyFlanks lazyFlanks, boolean bothStrands, SearchStats stats) {
    table = test.table;
    plan = table.plan;
    this.lazyFlanks = lazyFlanks;
    this.test = test;
    this.stats = stats;
    lookedUp = new BucketSearch(test, table.bounds(), table.flanks(), 2 * BLOCK);
    contexts = table.newContexts();
    strands = bothStrands ? 2 : 1;
  }

  @Override
  public void open(SequenceBatch records, int part) {
    openAt(records, 0);
  }

  public void openAt(SequenceBatch records, int first) {
    batch = records;
    record = first;
  }

  @Override
  public @Nullable Lookups next(BooleanSupplier abandoned) {
    if (record == batch.size()) {
      return null;
    }
    var found = new Lookups(batch, abandoned);
    DistinctFlanks distinct = lazyFlanks == null ? null : lazyFlanks.after(lastSamples, lastSeeded);
    if (distinct != null && choice == null) {
      choice = new SampleChoice(distinct, test, BLOCK);
    }
    found.thinned = distinct != null;
    found.firstRecord = record;
    lastSamples = 0;
    for (; record < batch.size() && found.size() < CHUNK; record++) {
      if (!lookUp(found, found.thinned ? choice : null)) {
        return null;
      }
    }
    found.endRecord = record;
    lastSeeded = found.size();
    found.fetchPositions(table);
    stats.candidates.add(found.size());
    return found;
  }

  /**
   * For a filter of one strand: all look-ups of the strand on which another filter kept this one.
   */
  public Lookups ofStrand(Lookups other, int lookup) {
    openAt(other.batch, other.record(lookup));
    firstStrand = other.reverse(lookup) ? 1 : 0;
    var found = new Lookups(batch, other.abandoned);
    lookUp(found, null);
    found.checkAbandoned();
    found.fetchPositions(table);
    return found;
  }

  /** False if the search is abandoned. */
  private boolean lookUp(Lookups found, @Nullable SampleChoice chooser) {
    int samples = plan.samplesOf(batch.length(record));
    lastSamples += samples;
    for (int done = 0; done < samples; done += BLOCK) {
      if (found.abandoned.getAsBoolean()) {
        return false;
      }
      int count = Math.min(BLOCK, samples - done);
      load(done * plan.stride(), count);
      count = chooser == null ? count : chooser.choose(contexts, count, chosen);
      int[] wanted = chooser == null ? EVERY_SAMPLE : chosen;
      describe(wanted, count);
      keep(done * plan.stride(), wanted, lookedUp.search(strands * count), found);
    }
    return true;
  }

  private void load(int from, int count) {
    ByteRows letters = batch.letters();
    contexts.load(
        letters.bytes(),
        letters.start(record),
        letters.end(record),
        from,
        from + (count - 1) * plan.stride() + plan.length());
  }

  private void describe(int[] samples, int count) {
    int[] keys = lookedUp.keys;
    int[] flanks = lookedUp.flanks;
    for (int i = 0; i < count; i++) {
      long context = contexts.at(samples[i] * plan.stride());
      long reversed = contexts.reversed(context);
      int both = contexts.flanks(context, reversed);
      // With one strand, the next k-mer overwrites the second turn.
      keys[strands * i + 1 - firstStrand] = contexts.key(reversed ^ Contexts.COMPLEMENT);
      flanks[strands * i + 1 - firstStrand] = Contexts.turned(both);
      keys[strands * i + firstStrand] = contexts.key(context);
      flanks[strands * i + firstStrand] = both;
    }
  }

  private void keep(int from, int[] samples, int count, Lookups found) {
    for (int n = 0; n < count; n++) {
      int i = lookedUp.passing[n];
      int start = from + samples[i / strands] * plan.stride();
      boolean reverse = (i % strands ^ firstStrand) == 1;
      found.add(
          record,
          reverse,
          reverse ? batch.length(record) - start - plan.length() : start,
          lookedUp.flanks[i],
          lookedUp.starts[i],
          lookedUp.ends[i]);
    }
  }
}
