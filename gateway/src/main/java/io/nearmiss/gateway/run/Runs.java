package io.nearmiss.gateway.run;

import io.nearmiss.core.io.read.LetterCheck;
import io.nearmiss.core.panel.database.PrimerBed;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.api.DamagedFolders;
import io.nearmiss.gateway.api.Interruption;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.api.Limits;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.gateway.api.RunView;
import io.nearmiss.gateway.context.Context;
import io.nearmiss.gateway.reference.References;
import io.nearmiss.gateway.store.DataFolder;
import io.nearmiss.gateway.store.InputRow.Source;
import io.nearmiss.gateway.store.RunStore;
import io.nearmiss.node.pipeline.StoredReference;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All of a server's runs. The folders under {@code runs/} are the only list of them. */
public final class Runs {
  private static final Logger LOG = LoggerFactory.getLogger(Runs.class);
  private static final Duration STOP_WAIT = Duration.ofSeconds(5);
  private static final int TIDY_SECONDS = 2;

  private final Context context;
  private final References references;
  private final Path area;
  private final Map<String, Run> runs = new ConcurrentHashMap<>();
  private final DamagedFolders damaged;
  private final List<Thread> catchingUp = new ArrayList<>();
  private final SecureRandom random = new SecureRandom();
  private final ScheduledExecutorService housekeeping =
      Executors.newSingleThreadScheduledExecutor(
          Thread.ofPlatform().daemon().name("nearmiss-housekeeping").factory());
  private volatile boolean stopping;

  /** Loads the stored runs. */
  public Runs(Context context, References references) {
    this.context = context;
    this.references = references;
    area = context.folder().area("runs");
    damaged =
        new DamagedFolders(
            context.folder(), "run", folder -> references.hold(load(folder).reference()));
    context.metrics().gauge("runs.open", "Runs that take input", this::openCount);
    context.metrics().gauge("inputs.active", "Inputs being read", () -> activeInputs().size());
  }

  /** Goes on with the runs that were open, and their watches. It does not wait for summaries. */
  public void resume() {
    for (Run run : runs.values()) {
      guarded(run, run::resume);
      if (!run.view().hasEnded()) {
        Thread.Builder thread = Thread.ofPlatform().daemon().name("nearmiss-resume");
        catchingUp.add(thread.start(() -> guarded(run, run::catchUp)));
      }
    }
    catchingUp.add(Thread.ofPlatform().daemon().name("nearmiss-upgrade").start(this::upgrade));
    var _ =
        housekeeping.scheduleWithFixedDelay(
            () -> runs.values().forEach(run -> guarded(run, run::tidy)),
            TIDY_SECONDS,
            TIDY_SECONDS,
            TimeUnit.SECONDS);
  }

  /** Waits for the open runs to have caught up, but no longer than this. */
  public void awaitResumed(Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    try {
      for (Thread thread : catchingUp) {
        var _ = thread.join(Duration.ofNanos(deadline - System.nanoTime()));
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns once the search is planned, so that its settings are known to be good. */
  public Run create(RunSettings given) {
    RunSettings settings = given.withDefaults();
    check(settings);
    StoredReference reference = references.hold(settings.reference());
    try {
      reference.checked();
      Catalog catalog =
          context.workers().prepare(settings.spec(), reference).toCompletableFuture().join();
      PrimerBed.place(settings.annotationTable().primers(), catalog);
      context.panels().checkAlerts(settings, reference, catalog);
      Run run = add(settings, reference, catalog);
      LOG.info("Run {} opened on {}", run.id(), settings.reference());
      guarded(run, run::resume);
      guarded(run, run::catchUp);
      return run;
    } catch (RuntimeException e) {
      references.release(reference);
      Refusal why = Refusal.of(e);
      // The user knows the reference by its name, not by its file.
      String file = reference.file().toString();
      throw new Refusal(why.kind(), why.getMessage().replace(file, settings.reference()));
    }
  }

  public Run get(String id) {
    Run run = runs.get(id);
    if (run == null) {
      throw damaged.refusal(id);
    }
    return run;
  }

  public DamagedFolders damaged() {
    return damaged;
  }

  /** Lets the runs on a reference go on, now that its file is intact. */
  public void revive(String sha256) {
    for (Run run : runs.values()) {
      if (run.reference().sha256().equals(sha256)) {
        guarded(run, run::revive);
      }
    }
  }

  /** Newest first. */
  public List<RunView> list() {
    return runs.values().stream()
        .map(Run::view)
        .sorted(Comparator.comparing(RunView::createdAt).thenComparing(RunView::id).reversed())
        .toList();
  }

  /** Stops the run's inputs and feeds, and frees its space. */
  public void delete(String id) {
    if (damaged.delete(id)) {
      return;
    }
    Run run = get(id);
    var gone = new Interruption(Kind.NOT_FOUND, "run " + id + " was deleted");
    if (!runs.remove(id, run)) {
      throw gone;
    }
    run.leave(gone);
    List<ActiveInput> active = run.inputs().active();
    active.forEach(input -> input.abort(gone));
    await(active, STOP_WAIT);
    run.close();
    context.folder().remove(area.resolve(id));
    references.release(run.reference());
    LOG.info("Run {} deleted", id);
  }

  /**
   * Refuses new input and gives uploads this long to end. Then it stores what has been read of the
   * rest. Open runs stay open for the next start.
   */
  public void drain(Duration patience) {
    Interruption why = Interruption.byShutdown();
    synchronized (this) {
      stopping = true;
    }
    housekeeping.close();
    runs.values().forEach(run -> run.leave(why));
    awaitResumed(STOP_WAIT);
    List<ActiveInput> active = activeInputs();
    active.stream()
        .filter(input -> input.request().source() != Source.UPLOAD)
        .forEach(input -> input.stop(why));
    await(active, patience);
    active.forEach(input -> input.stop(why));
    await(active, STOP_WAIT);
    active.forEach(input -> input.abort(why));
    await(active, STOP_WAIT);
    runs.values().forEach(run -> run.progress().close());
  }

  /** After {@link #drain}, once nothing reads the runs any more. */
  public void close() {
    runs.values().forEach(run -> guarded(run, run::close));
  }

  private void upgrade() {
    for (Run run : runs.values()) {
      try {
        run.upgrade();
      } catch (RuntimeException e) {
        LOG.warn("Run {} is upgraded at the next start: {}", run.id(), e.getMessage());
      }
    }
  }

  private void check(RunSettings settings) {
    if (settings.name() != null) {
      Limits.checkName("a run's name", settings.name());
    }
    if (settings.alerts().size() > context.limits().alertRules()) {
      throw new Refusal(
          Kind.TOO_LARGE, "a run takes at most " + context.limits().alertRules() + " alerts");
    }
    if (settings.watch() != null) {
      context.requireWatchRoot().resolve(settings.watch());
    }
    settings.sheet(SampleSheet::parse);
    settings.annotationTable();
    if (settings.spec().makesCalls()
        && references.get(settings.reference()).warnings().stream()
            .anyMatch(warning -> warning.endsWith(LetterCheck.PROTEIN))) {
      throw new Refusal(
          Kind.INVALID,
          settings.reference() + " looks like protein, and detect needs a panel of DNA");
    }
    requireRoom();
  }

  private void requireRoom() {
    if (stopping) {
      throw Interruption.byShutdown();
    }
    Limits limits = context.limits();
    Limits.requireBelow(runs.size(), limits.runs(), "runs", "delete one");
    Limits.requireBelow(openCount(), limits.openRuns(), "open runs", "finish or cancel one");
    context.folder().requireRoom();
  }

  private synchronized Run add(RunSettings settings, StoredReference reference, Catalog catalog) {
    requireRoom();
    DataFolder data = context.folder();
    Path scratch = data.scratch();
    Path folder = area.resolve(HexFormat.of().toHexDigits(random.nextLong(), 12));
    try {
      var definition =
          new RunStore.Definition(Json.text(settings), reference.sha256(), Instant.now());
      RunStore.create(scratch, definition, catalog);
      data.publish(scratch, folder);
    } finally {
      data.remove(scratch);
    }
    return load(folder);
  }

  private Run load(Path folder) {
    RunStore.requireStoreIn(folder);
    var store = new RunStore(folder, context.limits().runBytes());
    try {
      var run = new Run(context, String.valueOf(folder.getFileName()), store, references::bySha256);
      runs.put(run.id(), run);
      return run;
    } finally {
      store.rest(Duration.ZERO);
    }
  }

  private long openCount() {
    return runs.values().stream().filter(run -> !run.view().hasEnded()).count();
  }

  private List<ActiveInput> activeInputs() {
    return runs.values().stream().flatMap(run -> run.inputs().active().stream()).toList();
  }

  private static void await(List<ActiveInput> inputs, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    inputs.forEach(input -> input.awaitDone(Duration.ofNanos(deadline - System.nanoTime())));
  }

  /** One run's trouble must not stop the others. */
  private static void guarded(Run run, Runnable step) {
    try {
      step.run();
    } catch (RuntimeException | OutOfMemoryError e) {
      run.holdUp(Refusal.of(e).getMessage());
    }
  }
}
