package io.nearmiss.gateway.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import akka.NotUsed;
import akka.stream.javadsl.Flow;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.gateway.api.Interruption;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.gateway.api.RunView;
import io.nearmiss.gateway.call.LiveCalls;
import io.nearmiss.gateway.context.Context;
import io.nearmiss.gateway.store.CallLog;
import io.nearmiss.gateway.store.HitLog;
import io.nearmiss.gateway.store.InputRow.Source;
import io.nearmiss.gateway.store.RunStatus;
import io.nearmiss.gateway.store.RunStatus.State;
import io.nearmiss.gateway.store.RunStore;
import io.nearmiss.gateway.store.StoreException;
import io.nearmiss.gateway.store.legacy.RunPatterns;
import io.nearmiss.node.ingest.Commit;
import io.nearmiss.node.pipeline.StoredReference;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One run's life cycle. Its monitor orders commits and changes of state, so no hit follows the end.
 * Readers never take it: they see the run through {@link RunProgress} and the store.
 */
public final class Run {
  private static final Logger LOG = LoggerFactory.getLogger(Run.class);
  private static final Duration FILES_KEPT_OPEN = Duration.ofSeconds(20);

  private final Context context;
  private final String id;
  private final RunStore store;
  private final RunSettings settings;
  private final SearchSpec spec;
  private final Instant createdAt;
  private final StoredReference reference;
  private final Flow<SequenceBatch, Results, NotUsed> search;
  private final RunPatterns patterns;
  private final Evidence evidence;
  private final RunInputs inputs;
  private final RunSamples samples;
  private final @Nullable RunWatch watch;
  private final RunProgress progress;
  private final DiskOutlook outlook;
  private final RunTotals totals;
  private volatile RunStatus status;
  private volatile @Nullable Refusal leaving;
  private volatile boolean resuming;
  private volatile @Nullable String referenceDamage;
  private @Nullable String warning;
  private @Nullable String heldUpBy;

  /** Loads a stored run. Nothing moves until {@link #resume}. */
  Run(Context context, String id, RunStore store, Function<String, StoredReference> bySha256) {
    this.context = context;
    this.id = id;
    this.store = store;
    RunStore.Definition definition = store.definition();
    RunSettings stored = Json.parse(definition.settings().getBytes(UTF_8), RunSettings.class);
    settings = stored.withoutSheet();
    spec = stored.spec();
    samples = new RunSamples(store, stored, context.limits().input());
    createdAt = definition.createdAt();
    reference = bySha256.apply(definition.referenceSha256());
    search = context.workers().search(spec, reference);
    patterns = new RunPatterns(spec, reference, store.hasFirstTableRules());
    status = store.status();
    totals = new RunTotals(context.limits().samplesPerRun());
    store.hits().samples().forEach(totals::add);
    var subject =
        new LiveCalls.Subject(
            spec, reference, stored.reference(), samples.sheet(), store, stored.alerts());
    evidence = new Evidence(context, subject, this::announce);
    outlook = new DiskOutlook(context.folder(), context.limits().runBytes());
    inputs = new RunInputs(context, this, store.inputs());
    String folder = stored.watch();
    watch =
        folder == null
            ? null
            : new RunWatch(context, this, store.inputs(), folder, stored.includeFailed());
    progress = new RunProgress(describe());
  }

  public String id() {
    return id;
  }

  public SearchSpec spec() {
    return spec;
  }

  public StoredReference reference() {
    return reference;
  }

  public RunPatterns patterns() {
    return patterns;
  }

  public RunInputs inputs() {
    return inputs;
  }

  public RunSamples samples() {
    return samples;
  }

  public HitLog hits() {
    return store.hits();
  }

  public Evidence evidence() {
    return evidence;
  }

  /** Refuses unless the run makes calls. */
  public LiveCalls calls() {
    return evidence
        .calls()
        .orElseThrow(
            () ->
                new Refusal(
                    Kind.CONFLICT, "run " + id + " makes no calls; those need the mode detect"));
  }

  public RunProgress progress() {
    return progress;
  }

  public RunView view() {
    return progress.view();
  }

  /** Takes no new input, and ends once the inputs under way and the watched folder are read. */
  public synchronized void finish() {
    if (status.state() == State.FINISHED) {
      return;
    }
    requireOpen();
    if (!status.finishing()) {
      setStatus(RunStatus.FINISHING);
    }
    keepWatching();
    inputsChanged();
  }

  /** Ends at once. What is stored stays. */
  public synchronized void cancel() {
    if (status.state() != State.CANCELLED) {
      requireOpen();
      end(State.CANCELLED, null);
    }
  }

  Flow<SequenceBatch, Results, NotUsed> search() {
    return search;
  }

  /** Picks up an open run where the last server left it. */
  synchronized void resume() {
    evidence.calls().ifPresent(live -> live.stored(totals.counts().hits(), status.isOpen()));
    if (!status.isOpen()) {
      store.rest(Duration.ZERO);
    } else {
      inputs.interruptUnfinished();
      resuming = true;
    }
  }

  /** After {@link #resume}: brings the summary up to date, which may take long, and goes on. */
  void catchUp() {
    if (!resuming) {
      return;
    }
    try {
      checkReference();
      if (view().lastSeq() > 0) {
        evidence.checkpoint();
      }
      synchronized (this) {
        if (status.isOpen()) {
          keepWatching();
          inputsChanged();
        }
      }
    } finally {
      resuming = false;
    }
  }

  /**
   * Refuses a new pass over an input; a {@code repeat} stores nothing, so it may follow the end.
   */
  void requireTaking(Source source, boolean repeat) {
    Refusal why = leaving;
    if (why != null) {
      throw why;
    }
    if (!repeat) {
      requireOpen();
      reference.checked();
      if (patterns.areOutdated()) {
        throw new Refusal(Kind.CONFLICT, RunPatterns.OUTDATED);
      }
      if (status.finishing() && source != Source.WATCH) {
        throw new Refusal(Kind.CONFLICT, "run " + id + " is finishing and takes no more input");
      }
    }
  }

  synchronized void commit(long input, Commit commit) {
    requireOpen();
    context.folder().requireRoom();
    totals.admit(commit.bySample().keySet());
    long began = System.nanoTime();
    var header = store.hits().append(input, commit);
    commit.bySample().forEach(totals::add);
    header.ifPresent(stored -> evidence.expect(stored, commit));
    evidence.calls().ifPresent(live -> live.stored(totals.counts().hits(), status.isOpen()));
    heldUpBy = null;
    try {
      if (header.isPresent()) {
        evidence.add(header.get(), commit);
        lookAtDisk();
      }
    } finally {
      progress.publish(describe());
    }
    context.metrics().committed(commit.counts(), System.nanoTime() - began);
  }

  /** Shows the inputs' new state, and ends a finishing run that has nothing left to read. */
  synchronized void inputsChanged() {
    boolean drained = inputs.activeCount() == 0 && (watch == null || watch.hasEnded());
    if (status.finishing() && drained && leaving == null) {
      try {
        end(State.FINISHED, null);
      } catch (StoreException e) {
        heldUpBy = e.getMessage();
      }
    }
    progress.publish(describe());
  }

  /** Shows a problem that could not be stored, until the next commit. */
  synchronized void holdUp(String why) {
    heldUpBy = why;
    progress.publish(describe());
  }

  /**
   * Periodic work: retries what a full disk or a missing folder held up, and frees what is idle.
   */
  void tidy() {
    if (resuming) {
      return;
    }
    if (status.isOpen()) {
      checkReference();
    }
    synchronized (this) {
      if (leaving != null) {
        return;
      }
      if (status.isOpen()) {
        keepWatching();
        if (status.finishing() || (watch != null && watch.hasEnded())) {
          finish();
        }
      }
    }
    evidence.tidy();
    store.rest(FILES_KEPT_OPEN);
  }

  /** Goes on after its reference has been uploaded again. */
  void revive() {
    if (referenceDamage != null) {
      tidy();
    }
  }

  void upgrade() {
    boolean more = true;
    while (more && leaving == null) {
      more = store.upgradeSome();
    }
    store.rest(Duration.ZERO);
  }

  /** A damaged reference holds a run up, and does not end it: an upload can repair the file. */
  private void checkReference() {
    String damage = null;
    try {
      reference.checked();
      damage = patterns.areOutdated() ? RunPatterns.OUTDATED : null;
    } catch (DamagedDataException e) {
      damage = e.getMessage();
    }
    synchronized (this) {
      if (damage != null && referenceDamage == null) {
        LOG.warn("Run {} waits: {}", id, damage);
      }
      referenceDamage = damage;
      progress.publish(describe());
    }
  }

  /** Takes no more input in this process, without changing what is stored. */
  void leave(Refusal why) {
    // First, since a commit may hold the monitor while it waits for the summary.
    evidence.abandon(why);
    synchronized (this) {
      leaving = why;
      if (watch != null) {
        watch.close();
      }
    }
  }

  /** After {@link #leave}, once the inputs have stopped. */
  void close() {
    evidence.close();
    progress.close();
    store.close();
  }

  /** A share that is not mounted yet must not fail the run, so this is tried again and again. */
  private void keepWatching() {
    if (watch == null || leaving != null || referenceDamage != null) {
      return;
    }
    boolean wasRunning = watch.isRunning();
    try {
      watch.start(status.finishing());
      heldUpBy = wasRunning ? heldUpBy : null;
    } catch (RuntimeException e) {
      String why = "the watch cannot go on: " + Refusal.of(e).getMessage();
      if (!why.equals(heldUpBy)) {
        LOG.warn("Run {}: {}", id, why);
      }
      heldUpBy = why;
      if (status.finishing()) {
        end(State.FAILED, why);
      }
    }
    progress.publish(describe());
  }

  private void end(State state, @Nullable String error) {
    evidence.checkpoint();
    evidence.calls().ifPresent(LiveCalls::end);
    inputs.interruptUnfinished();
    setStatus(RunStatus.ended(state, error));
    if (watch != null) {
      watch.close();
    }
    inputs.active().forEach(input -> input.abort(notOpen()));
    LOG.info(
        "Run {} {}: {} reads, {} hits",
        id,
        stateName(),
        totals.counts().reads(),
        totals.counts().hits());
  }

  private void setStatus(RunStatus next) {
    store.setStatus(next);
    status = next;
    heldUpBy = null;
    progress.publish(describe());
  }

  private void lookAtDisk() {
    String now = outlook.warning(totals.counts(), store.bytes());
    if (now != null && warning == null) {
      LOG.warn("Run {}: {}", id, now);
    }
    warning = now;
  }

  private synchronized void announce() {
    progress.publish(describe());
  }

  private void requireOpen() {
    if (!status.isOpen()) {
      throw notOpen();
    }
  }

  private Interruption notOpen() {
    return new Interruption(Kind.CONFLICT, "run " + id + " is " + stateName());
  }

  private String stateName() {
    return status.state().name().toLowerCase(Locale.ROOT);
  }

  private RunView describe() {
    String error =
        !status.isOpen() ? status.error() : referenceDamage != null ? referenceDamage : heldUpBy;
    // Before the alerts are counted, so that none of those up to its seq is left out.
    CallLog.Progress called = evidence.calls().map(LiveCalls::progress).orElse(null);
    return new RunView(
        id,
        requireNonNullElse(settings.name(), id),
        settings.reference(),
        status.state(),
        status.finishing(),
        error != null ? error : evidence.problem(),
        status.isOpen() ? warning : null,
        status.whyIncomplete(inputs.unread(), evidence.problem()),
        totals.counts(),
        inputs.total() - inputs.skipped(),
        status.isOpen() ? inputs.activeCount() : 0,
        inputs.failed(),
        inputs.skipped(),
        evidence.alerts().size(),
        called,
        createdAt,
        status.endedAt(),
        settings);
  }
}
