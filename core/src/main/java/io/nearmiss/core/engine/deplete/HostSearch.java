package io.nearmiss.core.engine.deplete;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.HostIndex;
import io.nearmiss.core.index.HostLookup;
import io.nearmiss.core.index.Syncmers;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;

/**
 * Gives each read of the host one hit, of which only the record and the sequence have a meaning. A
 * read is the host's by its {@link Coverage}, or else by the {@link Guarantee}.
 */
public final class HostSearch extends Search<Seeds> {
  /** What later stages need to know: hits are marks, and a shorter read may have no seed. */
  public static final SearchSpec SPEC =
      SearchSpec.of(Mode.SCREEN).window(Syncmers.WINDOW).k(0).build().stoppingAtFirstHit();

  private static final int SHORT_READ = 400;

  private final HostIndex index;
  private final boolean accurateReads;

  /** Reads that are known to be accurate get no search for their {@link Neighbours}. */
  public HostSearch(HostIndex index, boolean accurateReads) {
    super(SPEC, index.reference().catalog(), new SearchStats());
    this.index = index;
    this.accurateReads = accurateReads;
  }

  /** Whether these reads are slow to search, for want of qualities. */
  public boolean presumesNoise(SequenceBatch reads) {
    return !accurateReads
        && reads.totalLetters() < (long) SHORT_READ * reads.size()
        && !Noise.areMeasured(reads.qualities());
  }

  @Override
  public Filter<Seeds> newFilter() {
    var lookup = new HostLookup(index);
    return Filter.ofOneChunk((batch, _) -> Seeds.of(batch, lookup, stats));
  }

  @Override
  public Verifier<Seeds> newVerifier() {
    var placement = new Placement(index.reference());
    var coverage = new Coverage(index, placement);
    var guarantee = new Guarantee(index, placement, Guarantee.MOST_STEPS);
    var hits = new HitBatch.Builder();
    var unaligned = new Cigar();
    return seeds -> {
      ByteRows letters = seeds.reads().letters();
      var noise = new Noise(seeds);
      for (int read = 0; read < letters.size(); read++) {
        long place = -1;
        if (seeds.anyPresent(read)) {
          placement.load(letters, read);
          place = coverage.place(seeds, read);
          place = place < 0 ? guarantee.place(seeds, read) : place;
        }
        if (place < 0 && !accurateReads && noise.mayHideEverySeed(read)) {
          placement.load(letters, read);
          place = coverage.placeByNeighbours(seeds, read);
        }
        if (place >= 0) {
          hits.add(read, index.reference().sequenceAt(place), false, 0, 0, 0, 0, 0, unaligned);
        }
      }
      return hits.take();
    };
  }
}
