package io.nearmiss.gateway.run;

import io.nearmiss.core.io.write.JsonHits;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.gateway.api.Interruption;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.call.LiveCalls;
import io.nearmiss.gateway.context.Context;
import io.nearmiss.gateway.store.Alert;
import io.nearmiss.gateway.store.BlockHeader;
import io.nearmiss.gateway.store.DamagedHitsException;
import io.nearmiss.gateway.store.RunStore;
import io.nearmiss.gateway.summary.Alerts;
import io.nearmiss.gateway.summary.Summary;
import io.nearmiss.node.ingest.BlockDigest;
import io.nearmiss.node.ingest.Commit;
import io.nearmiss.node.pipeline.StoredReference;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A run's catalog, summary, calls and alerts. The first three are in memory only while they are in
 * use, so that old runs cost nothing. A failure here loses nothing: they are derived from stored
 * hits.
 */
public final class Evidence {
  private static final Logger LOG = LoggerFactory.getLogger(Evidence.class);
  private static final Duration CHECKPOINT_EVERY = Duration.ofSeconds(30);
  private static final Duration KEPT_IDLE = Duration.ofMinutes(2);

  /** A large summary is saved less often, so that saving takes at most one part in this many. */
  private static final int CHECKPOINT_SHARE = 50;

  private final SearchSpec spec;
  private final RunStore store;
  private final Alerts alerts;
  private final @Nullable LiveCalls calls;
  private final Context context;
  private final StoredReference reference;
  private final ReentrantLock lock = new ReentrantLock(true);
  private volatile @Nullable Refusal abandoned;
  private volatile @Nullable String problem;
  private @Nullable DamagedHitsException damage;
  private volatile @Nullable Catalog catalog;
  private @Nullable Summary summary;
  private volatile long lastUsed = System.nanoTime();
  private volatile long nextCheckpoint = System.nanoTime() + CHECKPOINT_EVERY.toNanos();

  /** {@code announce} is run after each round of calls. */
  Evidence(Context context, LiveCalls.Subject run, Runnable announce) {
    this.context = context;
    spec = run.spec();
    reference = run.reference();
    store = run.store();
    alerts = new Alerts(spec.makesCalls() ? List.of() : run.rules(), store);
    calls =
        spec.makesCalls()
            ? new LiveCalls(
                run, alerts, context.panels(), context.dealer(), context.blocking(), announce)
            : null;
  }

  Optional<LiveCalls> calls() {
    return Optional.ofNullable(calls);
  }

  public Catalog catalog() {
    lastUsed = System.nanoTime();
    Catalog loaded = catalog;
    if (loaded == null) {
      loaded = store.catalog();
      catalog = loaded;
    }
    return loaded;
  }

  public JsonHits newJson() {
    return new JsonHits(spec, catalog());
  }

  /** A target's number in the catalog. */
  public int target(String name) {
    return findTarget(name)
        .orElseThrow(
            () -> new Refusal(Kind.NOT_FOUND, "the run's reference has no sequence named " + name));
  }

  public OptionalInt findTarget(String name) {
    Catalog all = catalog();
    return IntStream.range(0, all.size()).filter(i -> all.name(i).equals(name)).findFirst();
  }

  /** Asks the summary something, once it has caught up with the stored hits. */
  public <T> T fromSummary(Function<Summary, T> question) {
    lock.lock();
    try {
      lastUsed = System.nanoTime();
      return withRepair(question);
    } finally {
      lock.unlock();
    }
  }

  /** Alert i has id i + 1. The list only grows. */
  public List<Alert> alerts() {
    return alerts.fired();
  }

  /** Why the calls, summary or alerts are behind the stored hits, or null. */
  @Nullable String problem() {
    return calls().map(LiveCalls::problem).orElse(problem);
  }

  /** Before the calls hear of a block, so that they need not open it. */
  void expect(BlockHeader header, Commit commit) {
    BlockDigest digest = commit.digest();
    if (calls != null && digest != null) {
      calls.expect(header, digest.fragments());
    }
  }

  void add(BlockHeader header, Commit commit) {
    update(
        loaded -> {
          loaded.add(header, commit);
          loaded.publishAlerts();
        });
  }

  /** Catches up with the stored hits, fires what is due, and saves the summary. */
  void checkpoint() {
    long began = System.nanoTime();
    update(Summary::checkpoint);
    long now = System.nanoTime();
    nextCheckpoint = now + Math.max(CHECKPOINT_EVERY.toNanos(), CHECKPOINT_SHARE * (now - began));
  }

  /** Saves the summary if that is due, and forgets it if it is idle. It never waits for it. */
  void tidy() {
    calls().ifPresent(LiveCalls::tidy);
    if (lock.tryLock()) {
      try {
        long used = lastUsed;
        long now = System.nanoTime();
        if (now - used > KEPT_IDLE.toNanos()) {
          release();
        } else if (summary != null) {
          update(Summary::fitBudget);
          if (now - nextCheckpoint > 0) {
            checkpoint();
          }
        }
        lastUsed = used;
      } finally {
        lock.unlock();
      }
    }
  }

  /** Calls off any catching up, now and later, so that nothing has to wait for it. */
  void abandon(Refusal why) {
    abandoned = why;
    calls().ifPresent(live -> live.abandon(why));
  }

  /** After {@link #abandon}. */
  void close() {
    calls().ifPresent(LiveCalls::close);
    release();
  }

  /** Saves the summary and forgets it. It is loaded again if it is asked for. */
  private void release() {
    lock.lock();
    try {
      if (summary != null) {
        checkpoint();
      }
      forget();
      catalog = null;
    } finally {
      lock.unlock();
    }
  }

  /** Hits are stored whatever becomes of the summary, so a failure is only shown. */
  private void update(Consumer<Summary> step) {
    try {
      fromSummary(
          loaded -> {
            step.accept(loaded);
            return loaded;
          });
      problem = null;
    } catch (Interruption e) {
      LOG.debug("The summary is left for later: {}", e.getMessage());
    } catch (RuntimeException | OutOfMemoryError e) {
      String why = "the summary and alerts are not up to date: " + Refusal.of(e).getMessage();
      if (!why.equals(problem)) {
        LOG.warn("A run's hits are stored, but {}", why);
      }
      problem = why;
    }
  }

  /** Damaged cells are made again from the hits. If the hits are damaged, nothing helps. */
  private <T> T withRepair(Function<Summary, T> question) {
    if (damage != null) {
      throw damage;
    }
    try {
      return ask(question);
    } catch (DamagedHitsException e) {
      damage = e;
      throw e;
    } catch (DamagedDataException e) {
      if (!reference.isIntact()) {
        // Alerts read the reference, and its damage is no reason to discard the cells.
        throw e;
      }
      LOG.warn("Making a summary again from its hits, since {}", e.getMessage());
      store.summary().clear();
      return ask(question);
    }
  }

  private <T> T ask(Function<Summary, T> question) {
    try {
      Summary loaded = summary;
      if (loaded == null) {
        loaded =
            new Summary(
                spec,
                catalog(),
                store,
                alerts,
                context.summaries(),
                () -> context.panels().genes(spec, reference, catalog()));
        summary = loaded;
        loaded.load(this::requireWanted);
      }
      return question.apply(loaded);
    } catch (RuntimeException | OutOfMemoryError e) {
      forget();
      throw e;
    }
  }

  private void requireWanted() {
    Refusal why = abandoned;
    if (why != null) {
      throw new Interruption(why.kind(), why.getMessage());
    }
  }

  private void forget() {
    if (summary != null) {
      summary.close();
      summary = null;
    }
  }
}
