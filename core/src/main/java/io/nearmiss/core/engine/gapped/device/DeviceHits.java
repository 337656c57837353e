package io.nearmiss.core.engine.gapped.device;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.extend.DeviceExtender;
import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.align.extend.Extender.Seed;
import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.engine.gapped.seed.Lookups;
import io.nearmiss.core.engine.gapped.verify.BucketWalk;
import io.nearmiss.core.engine.gapped.verify.FoundHit;
import io.nearmiss.core.engine.gapped.verify.GappedVerifier;
import io.nearmiss.core.engine.gapped.verify.StrandSearch;
import io.nearmiss.core.sequence.Bases;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds every hit of many strands at a time, with a device for the extensions.
 *
 * <p>Which seeds a strand extends depends on its earlier hits. So each strand is first searched on
 * trial: a seed that the device has yet to extend is noted, and is assumed to align along its whole
 * diagonal. The device extends all the noted seeds together, and the trial is repeated. A trial
 * that assumed nothing was the real search. One thread at a time.
 */
public final class DeviceHits implements GappedVerifier.Method {
  /** After so many launches, the processor extends the seeds that are left. */
  private static final int MOST_LAUNCHES = 6;

  /** An assumed alignment may stray by one diagonal in so many bases. */
  private static final int BASES_A_DRIFT = 8;

  private static final int[] NO_RUNS = {};

  /** Ends a trial, which could otherwise note millions of seeds. */
  private static final class LaunchFull extends RuntimeException {
    private static final long serialVersionUID = 1;

    LaunchFull() {
      super(null, null, false, false);
    }
  }

  private final BucketWalk walk;
  private final Extender extender;
  private final DeviceExtender device;
  private final CpuFallback fallback;
  private final List<Seed> noted = new ArrayList<>();
  private final Set<Seed> sent = new HashSet<>();
  private final Map<Seed, Alignment> extended = new HashMap<>();

  /** The look-ups of each strand whose last trial assumed something. */
  private final Queue<int[]> open = new ArrayDeque<>();

  /** By the strand's first look-up. */
  private final Map<Integer, List<FoundHit>> settled = new HashMap<>();

  private @Nullable Lookups chunk;

  /** The chunk's look-ups before this one have had their trials. */
  private int tried;

  private long notedBytes;
  private boolean onTrial;

  public DeviceHits(
      BucketWalk walk, Extender extender, DeviceExtender device, CpuFallback fallback) {
    this.walk = walk;
    this.extender = extender;
    this.device = device;
    this.fallback = fallback;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Each chunk is an object of its own.
  public List<FoundHit> hits(Lookups lookups, int[] strand, StrandSearch search) {
    if (strand.length == 0) {
      return List.of();
    }
    if (lookups != chunk) {
      chunk = lookups;
      tried = 0;
      search.extendSeedsWith(this::extend);
    }
    if (strand[0] >= tried) {
      settleNextRecords(lookups, search);
    }
    return Objects.requireNonNullElseGet(
        settled.remove(strand[0]), () -> everyHit(lookups, strand, search));
  }

  @Override
  public void close() {
    device.close();
  }

  /** Takes as many records as fill the first launch. */
  private void settleNextRecords(Lookups lookups, StrandSearch search) {
    noted.clear();
    notedBytes = 0;
    settled.clear();
    sent.clear();
    extended.clear();
    open.clear();
    while (tried < lookups.size() && notedBytes < device.launchBytes()) {
      int from = tried;
      tried = lookups.endOfRecord(from);
      for (boolean reverse : new boolean[] {false, true}) {
        int[] strand = lookups.onStrand(from, tried, reverse);
        if (strand.length > 0) {
          tryStrand(lookups, strand, search);
        }
      }
    }
    for (int launches = 1; !noted.isEmpty(); launches++) {
      lookups.checkAbandoned();
      extended.putAll(fallback.run(() -> device.extend(noted), Map::of));
      sent.addAll(noted);
      noted.clear();
      notedBytes = 0;
      for (int left = launches < MOST_LAUNCHES ? open.size() : 0; left > 0; left--) {
        tryStrand(lookups, open.remove(), search);
      }
    }
  }

  private void tryStrand(Lookups lookups, int[] strand, StrandSearch search) {
    int notedBefore = noted.size();
    onTrial = true;
    try {
      List<FoundHit> hits = everyHit(lookups, strand, search);
      if (noted.size() == notedBefore) {
        settled.put(strand[0], List.copyOf(hits));
      } else {
        open.add(strand);
      }
    } catch (LaunchFull _) {
      open.add(strand);
    } finally {
      onTrial = false;
    }
  }

  private List<FoundHit> everyHit(Lookups lookups, int[] strand, StrandSearch search) {
    boolean reverse = lookups.reverse(strand[0]);
    search.open(Bases.of(lookups.batch.letters(), lookups.record(strand[0]), reverse), reverse);
    return walk.everyHit(lookups, strand);
  }

  private Alignment extend(Seed seed) {
    Alignment known = extended.get(seed);
    if (known != null) {
      return known;
    }
    if (!onTrial) {
      return extender.extend(seed);
    }
    // The processor's extensions are kept for the next trial too.
    if (sent.contains(seed)) {
      return extended.computeIfAbsent(seed, extender::extend);
    }
    if (notedBytes >= device.launchBytes() || !DeviceExtender.takes(seed)) {
      throw new LaunchFull();
    }
    noted.add(seed);
    notedBytes += DeviceExtender.bytesFor(seed);
    return wholeDiagonal(seed);
  }

  private static Alignment wholeDiagonal(Seed seed) {
    int i = seed.queryStart();
    int j = seed.targetStart();
    int queryAfter = seed.query().length() - i;
    int targetAfter = seed.target().length() - j;
    return new Alignment(
        0,
        i - reach(i, j),
        i + reach(queryAfter, targetAfter),
        j - reach(j, i),
        j + reach(targetAfter, queryAfter),
        NO_RUNS);
  }

  private static int reach(int room, int otherRoom) {
    return (int) Math.min(room, (long) otherRoom + otherRoom / BASES_A_DRIFT);
  }
}
