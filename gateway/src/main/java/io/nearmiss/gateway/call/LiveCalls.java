package io.nearmiss.gateway.call;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.finding.Findings;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.gateway.api.Interruption;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.call.SampleRows.Row;
import io.nearmiss.gateway.store.BlockHeader;
import io.nearmiss.gateway.store.CallLog;
import io.nearmiss.gateway.store.RunStore;
import io.nearmiss.gateway.summary.AlertRule;
import io.nearmiss.gateway.summary.Alerts;
import io.nearmiss.node.ingest.InputDealer;
import io.nearmiss.node.pipeline.StoredReference;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a run's calls up with its stored hits, on a thread of its own so that no commit waits. Each
 * round stores its calls, steps and alerts together, so a crash neither loses nor repeats any.
 * Thread-safe.
 */
public final class LiveCalls {
  private static final Logger LOG = LoggerFactory.getLogger(LiveCalls.class);
  private static final Duration KEPT_IDLE = Duration.ofMinutes(2);
  private static final Duration RETRY_AFTER = Duration.ofSeconds(20);

  /** Between rounds the search gets the processor for some times as long, within bounds. */
  private record Rest(int perWork, Duration most) {
    private static final Duration LEAST = Duration.ofMillis(100);

    static final Rest AFTER_OWN_CALLS = new Rest(4, Duration.ofMillis(400));

    /** A node that is slow to answer has a backlog, whose hits are late anyway. */
    static final Rest AFTER_A_NODE = new Rest(10, Duration.ofSeconds(2));

    void take(long workNanos) {
      LockSupport.parkNanos(Math.clamp(perWork * workNanos, LEAST.toNanos(), most.toNanos()));
    }
  }

  /** The run whose calls these are. */
  public record Subject(
      SearchSpec spec,
      StoredReference reference,
      String referenceName,
      SampleSheet sheet,
      RunStore store,
      List<AlertRule> rules) {}

  private final Subject run;
  private final Alerts alerts;
  private final Panels panels;
  private final CallJoiner joiner;
  private final NodeCalls nodes;
  private final SentSegments sent = new SentSegments();
  private final Executor threads;
  private final Runnable announce;
  private final ReentrantLock lock = new ReentrantLock(true);
  private final AtomicBoolean working = new AtomicBoolean();
  private volatile long storedSeq;
  private volatile boolean ended;
  private volatile CallLog.Progress progress;
  private volatile @Nullable SortedMap<String, SampleRows> samples;
  private volatile @Nullable Refusal abandoned;
  private volatile @Nullable String problem;
  private volatile long lastUsed = System.nanoTime();
  private volatile long retryAt = System.nanoTime();
  private @Nullable StoredSegments segments;

  /**
   * A sequencer may write only once an hour, so an open run's evidence stays while there is room.
   */
  private SoftReference<@Nullable StoredSegments> resting = new SoftReference<>(null);

  /** {@code announce} tells the run of new calls, and is never run with a lock held here. */
  public LiveCalls(
      Subject run,
      Alerts alerts,
      Panels panels,
      InputDealer dealer,
      Executor threads,
      Runnable announce) {
    this.run = run;
    this.alerts = alerts;
    this.panels = panels;
    joiner = new CallJoiner(run, panels);
    nodes = new NodeCalls(dealer, run, () -> joiner.findings().primers(), this::requireWanted);
    this.threads = threads;
    this.announce = announce;
    progress = run.store().calls().progress();
  }

  public CallLog.Progress progress() {
    return progress;
  }

  /** Why the calls are behind the stored hits, or null. */
  public @Nullable String problem() {
    return problem;
  }

  public CallLog log() {
    return run.store().calls();
  }

  /** Takes the segments that a node has sent with a block, before it is {@link #stored}. */
  public void expect(BlockHeader header, byte[] packedSegments) {
    sent.put(header.id(), packedSegments);
  }

  /** Notes that the hits up to this one are stored, and whether more may come. It never waits. */
  public void stored(long seq, boolean open) {
    ended = !open;
    storedSeq = seq;
    wake();
  }

  /** The calls as they were last made. */
  public RunCalls latest() {
    return joiner.join(made());
  }

  /** What a name means in this run's panel and annotations. */
  public Sought seek(String name) {
    return joiner.seek(name);
  }

  /** The calls, once they have taken in every hit that is stored by now. */
  public RunCalls current() {
    long wanted = storedSeq;
    if (progress.seq() < wanted) {
      try {
        advance(wanted, false);
      } finally {
        announce.run();
      }
    }
    return latest();
  }

  /** Makes the last calls, and raises the alerts that were waiting for more reads. */
  public void end() {
    ended = true;
    advanceOrShowWhyNot(true);
  }

  /** Retries after a failure, and frees what is idle. It never waits for a round. */
  public void tidy() {
    wake();
    if (System.nanoTime() - lastUsed > KEPT_IDLE.toNanos() && lock.tryLock()) {
      try {
        if (segments != null) {
          resting = new SoftReference<>(segments);
        }
        segments = null;
        samples = null;
        joiner.forget();
      } finally {
        lock.unlock();
      }
    }
  }

  /** Calls off any round, now and later. The next server makes up for it. */
  public void abandon(Refusal why) {
    abandoned = why;
  }

  /** After {@link #abandon}: returns once nothing here writes to the store. */
  public void close() {
    lock.lock();
    try {
      forgetSegments();
    } finally {
      lock.unlock();
    }
  }

  private boolean hasWork() {
    return progress.seq() < storedSeq && abandoned == null && System.nanoTime() - retryAt >= 0;
  }

  private void wake() {
    if (hasWork() && working.compareAndSet(false, true)) {
      threads.execute(this::work);
    }
  }

  private void work() {
    try {
      long began = System.nanoTime();
      advanceOrShowWhyNot(false);
      long took = System.nanoTime() - began;
      announce.run();
      (nodes.wereAnswered() ? Rest.AFTER_A_NODE : Rest.AFTER_OWN_CALLS).take(took);
    } finally {
      working.set(false);
    }
    wake();
  }

  private void advanceOrShowWhyNot(boolean evenIfCurrent) {
    try {
      advance(storedSeq, evenIfCurrent);
    } catch (RuntimeException | OutOfMemoryError e) {
      LOG.debug("A run's calls are left for later", e);
    }
  }

  private void advance(long wanted, boolean evenIfCurrent) {
    lock.lock();
    try {
      requireWanted();
      if (progress.seq() < wanted || (evenIfCurrent && progress.rows() > 0)) {
        round(storedSeq, ended);
      }
      problem = null;
      // A round that began before the end may leave hits to the last one.
      if (ended && progress.seq() >= storedSeq) {
        forgetSegments();
      }
    } catch (Interruption e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      forgetSegments();
      retryAt = System.nanoTime() + RETRY_AFTER.toNanos();
      String why = "the calls and alerts are not up to date: " + Refusal.of(e).getMessage();
      if (!why.equals(problem)) {
        LOG.warn("A run's hits are stored, but {}", why);
      }
      problem = why;
      throw e;
    } finally {
      lock.unlock();
    }
  }

  private void round(long seq, boolean last) {
    SortedMap<String, SampleRows> next = new TreeMap<>(made());
    StoredSegments evidence = segments();
    Set<String> changed =
        seq > progress.seq()
            ? evidence.readUpTo(seq, progress.seq(), this::requireWanted)
            : Set.of();
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    var history = new RowHistory(evidence.shared(), progress.events(), seq, now);
    Findings findings = joiner.findings();
    Set<String> enough = new LinkedHashSet<>(progress.enough());
    Map<String, byte[]> packed = new HashMap<>();
    for (String sample : changed) {
      requireWanted();
      List<Row> before = next.getOrDefault(sample, SampleRows.NONE).rows();
      List<Call> calls = findings.listed(evidence.caller().calls(sample, nodes));
      List<Row> rows = history.follow(sample, before, calls);
      var made = new SampleRows(rows, evidence.caller().isAssembly(sample), now.toEpochMilli());
      next.put(sample, made);
      packed.put(sample, made.pack());
      if (findings.of(sample, calls, made.assembly(), true).enoughReads()) {
        enough.add(sample);
      } else {
        enough.remove(sample);
      }
    }
    var due =
        new CallAlerts(run.rules(), joiner::soughtBy, alerts.fired(), evidence.shared(), seq, now);
    next.forEach(
        (sample, made) -> {
          if (last || changed.contains(sample)) {
            due.check(sample, made, last);
          }
        });
    int rows = next.values().stream().mapToInt(made -> made.rows().size()).sum();
    var reached = new CallLog.Progress(seq, rows, history.events(), List.copyOf(enough));
    log().save(reached, packed, history.steps(), due.raised());
    samples = Collections.unmodifiableSortedMap(next);
    // In this order, whoever sees the progress sees the alerts that came with it.
    alerts.showStored(due.raised());
    progress = reached;
  }

  private SortedMap<String, SampleRows> made() {
    lastUsed = System.nanoTime();
    SortedMap<String, SampleRows> loaded = samples;
    return loaded != null ? loaded : load();
  }

  private SortedMap<String, SampleRows> load() {
    lock.lock();
    try {
      if (samples == null) {
        SortedMap<String, SampleRows> loaded = new TreeMap<>();
        log().forEachSample((sample, packed) -> loaded.put(sample, SampleRows.unpack(packed)));
        samples = Collections.unmodifiableSortedMap(loaded);
      }
      return samples;
    } finally {
      lock.unlock();
    }
  }

  private StoredSegments segments() {
    StoredSegments held = segments != null ? segments : resting.get();
    if (held == null) {
      SharedPanel shared = panels.of(run.reference(), run.spec().alphabet());
      held =
          new StoredSegments(
              shared,
              panels.newCaller(shared, run.spec(), joiner.findings().primers()),
              run.store().hits(),
              sent);
    }
    segments = held;
    return held;
  }

  private void forgetSegments() {
    segments = null;
    resting.clear();
    sent.clear();
  }

  private void requireWanted() {
    Refusal why = abandoned;
    if (why != null) {
      throw new Interruption(why.kind(), why.getMessage());
    }
  }
}
