package io.nearmiss.gateway.results;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.store.BlockHeader;
import io.nearmiss.gateway.store.legacy.Plausibility;
import io.nearmiss.node.ingest.HitBlock;
import io.nearmiss.node.pipeline.StoredReference;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the hits of any run through caches that all clients share, so that memory is bounded. */
public final class StoredHits implements AutoCloseable {
  private static final long CACHE_BYTES = 16 << 20;
  private static final Duration KEPT = Duration.ofSeconds(20);
  private static final Duration LETTERS_KEPT = Duration.ofMinutes(5);

  private record BlockKey(String run, long block) {}

  private record SitesKey(String run, @Nullable String sample) {}

  private record PageKey(String run, long after, HitFilter filter) {}

  private final Cache<BlockKey, HitBlock> blocks =
      keptFor(KEPT)
          .maximumWeight(CACHE_BYTES)
          .<BlockKey, HitBlock>weigher((_, block) -> 256 + block.sizeInBytes())
          .build();

  private final Cache<PageKey, FeedPage> pages =
      keptFor(KEPT)
          .maximumWeight(CACHE_BYTES)
          .<PageKey, FeedPage>weigher((_, page) -> 256 + page.text().length())
          .build();

  private final Cache<StoredReference, ReferenceSource> sources =
      keptFor(LETTERS_KEPT)
          .scheduler(Scheduler.systemScheduler())
          .<StoredReference, ReferenceSource>removalListener(StoredHits::closeSource)
          .build();

  private final Cache<SitesKey, Sites> sites = keptFor(LETTERS_KEPT).softValues().build();

  private final Cache<String, List<String>> patternWarnings = keptFor(LETTERS_KEPT).build();

  /** A locate run's sites in one sample, or for null in all. */
  public Sites sites(Run run, @Nullable String sample) {
    if (!run.spec().streamsTargets()) {
      throw new Refusal(Kind.CONFLICT, "only a run in the mode locate has sites");
    }
    return sites.get(new SitesKey(run.id(), sample), _ -> new Sites(run, sample));
  }

  public Stream<String> warnings(Run run) {
    List<String> ofPatterns = patternWarnings.get(run.id(), _ -> SearchWarnings.ofPatterns(run));
    return Stream.concat(ofPatterns.stream(), SearchWarnings.ofInputs(run));
  }

  /** The hits of a block that pass a filter and have a seq in {@code (after, upTo]}. */
  Selection select(Run run, BlockHeader header, HitFilter filter, long after, long upTo) {
    HitBlock block =
        blocks.get(
            new BlockKey(run.id(), header.id()),
            _ -> run.hits().block(header, old -> fits(old, run)));
    int from = Math.clamp(after - header.firstSeq() + 1, 0, block.hits().size());
    int to = Math.clamp(upTo - header.firstSeq() + 1, from, block.hits().size());
    int[] hits = IntStream.range(from, to).filter(hit -> filter.passes(block, hit)).toArray();
    return new Selection(header, block, hits);
  }

  /** Subscribers at the same place with the same filter share one encoded message. */
  FeedPage page(Run run, long after, HitFilter filter, long upTo) {
    return pages.get(
        new PageKey(run.id(), after, filter), _ -> FeedPage.read(this, run, filter, after, upTo));
  }

  /** The reference's letters. Use them at once: they are let go after a few idle minutes. */
  Reference letters(Run run) {
    ReferenceSource source = sources.get(run.reference().checked(), StoredReference::open);
    return source.reference(run.spec().alphabet());
  }

  @Override
  public void close() {
    sources.invalidateAll();
  }

  private static Caffeine<Object, Object> keptFor(Duration idle) {
    return Caffeine.newBuilder().executor(Runnable::run).expireAfterAccess(idle);
  }

  /** What can be checked of a block without a checksum once its run is known. */
  private static boolean fits(HitBlock block, Run run) {
    Catalog catalog = run.evidence().catalog();
    return Plausibility.fits(block.hits(), block.lengths(), catalog, run.spec().streamsTargets());
  }

  private static void closeSource(
      @Nullable StoredReference key, @Nullable ReferenceSource source, RemovalCause cause) {
    if (source != null) {
      source.close();
    }
  }
}
