package io.nearmiss.gateway.run;

import io.nearmiss.core.sample.Opening;
import io.nearmiss.core.sample.SampleNamer;
import io.nearmiss.core.sample.Samples;
import io.nearmiss.gateway.api.InputRequest;
import io.nearmiss.gateway.api.InputView;
import io.nearmiss.gateway.api.Interruption;
import io.nearmiss.gateway.api.Limits;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.context.Context;
import io.nearmiss.gateway.store.InputRow;
import io.nearmiss.gateway.store.InputRow.Source;
import io.nearmiss.gateway.store.InputRow.State;
import io.nearmiss.gateway.store.InputTable;
import io.nearmiss.gateway.store.StoreException;
import io.nearmiss.node.ingest.Commit;
import io.nearmiss.node.ingest.Ingest;
import io.nearmiss.node.ingest.InputDealer;
import io.nearmiss.node.ingest.PairedSource;
import io.nearmiss.node.ingest.Position;
import io.nearmiss.node.ingest.RawSource;
import io.nearmiss.node.ingest.ReadSource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A run's inputs: at most one pass over each at a time, and the record of how each one ended. */
public final class RunInputs {
  private static final Logger LOG = LoggerFactory.getLogger(RunInputs.class);
  private static final Duration TAKEOVER_WAIT = Duration.ofMinutes(1);

  /** So many inputs that were not read to their end are named, and the others counted. */
  private static final int NAMED = 5;

  /** Stands for all uploads that a run had no room to list. */
  private static final String TOO_MANY = "(further inputs)";

  private final Context context;
  private final Run run;
  private final InputTable table;
  private final Map<String, ActiveInput> active = new ConcurrentHashMap<>();
  private volatile long count;
  private volatile long failed;
  private volatile long skipped;
  private volatile List<String> unread = List.of();

  RunInputs(Context context, Run run, InputTable table) {
    this.context = context;
    this.run = run;
    this.table = table;
    recount();
  }

  /**
   * Stores the hits of an input's records that are not stored yet, and returns when that is done.
   * It closes the source.
   *
   * @param start looks at the source's first read without taking it
   */
  public InputView read(InputRequest request, ReadSource source, Supplier<Opening> start) {
    ReadSource records =
        run.spec().paired() ? PairedSource.interleaved(source, request.name()) : source;
    var input = new ActiveInput(context, request, records);
    try (source) {
      claim(input);
      return InputView.of(pass(input, source, start));
    } catch (RuntimeException e) {
      throw input.blame(e);
    } finally {
      active.remove(request.name(), input);
      try {
        run.inputsChanged();
      } finally {
        input.markDone();
      }
    }
  }

  /** Refuses, before any of it is sent, an input that {@link #read} would refuse at its start. */
  public void check(InputRequest request) {
    if (run.spec().paired() && request.from() % 2 != 0) {
      throw new Refusal(
          Kind.INVALID, "from counts both mates of each fragment, so it must be even");
    }
    Optional<InputRow> known = table.find(request.name());
    // The answer to a whole upload may have been lost, so sending it again is always allowed.
    boolean repeat = known.filter(InputRow::whole).isPresent() && request.source() != Source.WATCH;
    run.requireTaking(request.source(), repeat);
    if (known.isEmpty()) {
      Limits.requireBelow(count, context.limits().inputsPerRun(), "inputs", "start another run");
    }
    if (!repeat) {
      context.folder().requireRoom();
    }
  }

  /** Lists an upload that is still to come. A run that ends without it is not complete. */
  public void announce(String name, String path, Opening opening) {
    synchronized (run) {
      check(new InputRequest(name, Source.UPLOAD, null, null, 0));
      if (table.find(name).filter(row -> row.state() != State.SKIPPED).isEmpty()) {
        set(name, Source.UPLOAD, State.WAITING, "it was announced, but has not been sent");
      }
    }
    run.samples().expect(name, path, opening);
    run.samples().save(name);
  }

  /** Leaves a trace of an upload that was turned away, unless its pass has left one. */
  public void refused(String name, Refusal why) {
    synchronized (run) {
      InputRow known = table.find(name).orElse(null);
      if (run.view().hasEnded() || active.containsKey(name)) {
        return;
      }
      State state = why instanceof Interruption ? State.INTERRUPTED : State.FAILED;
      boolean full = count >= context.limits().inputsPerRun();
      if (known == null || known.state() == State.WAITING) {
        report(known == null && full ? TOO_MANY : name, Source.UPLOAD, state, why.getMessage());
      } else if (known.whole() && why.kind() == Kind.CONFLICT && state == State.FAILED) {
        report(full ? TOO_MANY : name + " (refused)", Source.UPLOAD, state, why.getMessage());
      }
    }
  }

  /** Gives up an upload of which nothing is stored, so that the run can be complete without it. */
  public void withdraw(String name) {
    synchronized (run) {
      run.requireTaking(Source.UPLOAD, false);
      InputRow row =
          table
              .find(name)
              .orElseThrow(() -> new Refusal(Kind.NOT_FOUND, "the run has no input " + name));
      if (row.source() == Source.WATCH
          || active.containsKey(name)
          || !row.position().equals(Position.START)) {
        throw new Refusal(Kind.CONFLICT, name + " is watched, is being read or has stored reads");
      }
      set(name, row.source(), State.SKIPPED, "it was withdrawn");
    }
  }

  public List<InputView> list(@Nullable State state, long offset, int limit) {
    return table.list(state, offset, limit).stream().map(InputView::of).toList();
  }

  public long count(@Nullable State state) {
    return table.count(state);
  }

  long total() {
    return count;
  }

  long failed() {
    return failed;
  }

  long skipped() {
    return skipped;
  }

  /** What keeps the stored reads from being all that were offered, in words. */
  List<String> unread() {
    return unread;
  }

  /** Marks the inputs that nothing will go on with by itself: after a crash, or at the end. */
  void interruptUnfinished() {
    table.interruptUnfinished();
    recount();
  }

  /** Lists watched files and folders that are passed over, each with its reason. */
  void skip(Map<String, String> reasons) {
    table.skip(reasons);
    recount();
    run.inputsChanged();
  }

  List<ActiveInput> active() {
    return List.copyOf(active.values());
  }

  int activeCount() {
    return active.size();
  }

  /** Records a state that no pass has set, if the disk allows. */
  void report(String name, Source source, State state, @Nullable String why) {
    if (state == State.FAILED) {
      LOG.warn("Run {}: input {} failed: {}", run.id(), name, why);
      context.metrics().inputFailed();
    }
    try {
      set(name, source, state, why);
    } catch (StoreException e) {
      run.holdUp("input " + name + ": " + why);
    }
  }

  /** A retry must not wait for a dead connection to time out, so the newer pass wins. */
  private void claim(ActiveInput input) {
    InputRequest request = input.request();
    while (true) {
      ActiveInput earlier;
      synchronized (run) {
        check(request);
        earlier = active.putIfAbsent(request.name(), input);
      }
      if (earlier == null) {
        run.inputsChanged();
        return;
      }
      // Other content is refused here, before it can disturb the pass under way.
      table.find(request.name()).ifPresent(row -> input.reads().skipTo(row.position()));
      earlier.abort(
          new Interruption(Kind.CONFLICT, "a newer upload of " + request.name() + " took over"));
      earlier.awaitDone(TAKEOVER_WAIT);
    }
  }

  private InputRow pass(ActiveInput input, ReadSource source, Supplier<Opening> start) {
    InputRequest request = input.request();
    InputRow known = table.find(request.name()).orElse(null);
    // Until the stored records have been recognised, this may be other content: touch nothing.
    input.reads().skipTo(known == null ? Position.START : known.position());
    boolean watched = request.source() == Source.WATCH;
    if (known != null && known.whole() && !watched) {
      input.reads().requireEnd();
      return known;
    }
    try {
      // A new watched file is listed as being read already, along with its first record.
      InputRow begun =
          known != null && known.state() == State.READING
              ? listed(known)
              : set(request.name(), request.source(), State.READING, null);
      boolean fresh = begun.position().equals(Position.START);
      store(input, source, begun, run.samples().rule(request, fresh ? start : null));
      InputRow row = set(request.name(), request.source(), State.COMPLETE, null);
      LOG.debug("Run {}: input {} is stored", run.id(), request.name());
      return row;
    } catch (RuntimeException e) {
      if (watched) {
        // Only the watcher knows whether a fault means "broken" or "not yet written".
        throw e;
      }
      Refusal why = Refusal.of(input.blame(e));
      State state = why instanceof Interruption ? State.INTERRUPTED : State.FAILED;
      report(request.name(), request.source(), state, why.getMessage());
      throw why;
    }
  }

  private void store(ActiveInput input, ReadSource source, InputRow row, Samples.Rule rule) {
    var sink =
        new Ingest.CommitSink() {
          @Override
          public void commit(Commit commit) {
            run.commit(row.id(), commit);
          }

          @Override
          public boolean keepsReads() {
            return run.view().settings().keepsReads();
          }

          @Override
          public void batchStored(long nanos) {
            context.metrics().batchStored(nanos);
          }
        };
    Position start = row.position();
    List<RawSource> raw = source.rawFiles();
    if (!raw.isEmpty() && start.equals(Position.START)) {
      var task =
          new InputDealer.Task(
              run.id(), rule, context.limits().input(), context.batchLetters(), sink.keepsReads());
      if (context.dealer().deal(run.spec(), run.reference(), task, raw, sink, input.aborted())) {
        return;
      }
      // Nodes may have stored some of it.
      input.reads().startAt(raw.getFirst().start());
      start = table.find(rule.inputName()).orElseThrow().position();
      input.reads().skipTo(start);
    }
    input.ingest().run(run.spec(), run.search(), SampleNamer.by(rule), start, sink);
  }

  private InputRow set(String name, Source source, State state, @Nullable String why) {
    return listed(table.put(name, source, state, why));
  }

  private InputRow listed(InputRow row) {
    counted(row);
    run.inputsChanged();
    return row;
  }

  /** Most runs have no input that is skipped or unread, and then need no query. */
  private synchronized void counted(InputRow row) {
    if (skipped > 0
        || !unread.isEmpty()
        || Set.of(State.FAILED, State.INTERRUPTED, State.SKIPPED).contains(row.state())) {
      recount();
    } else {
      count = Math.max(count, row.id());
    }
  }

  private synchronized void recount() {
    count = table.count(null);
    failed = table.count(State.FAILED);
    skipped = table.count(State.SKIPPED);
    List<String> causes = new ArrayList<>();
    Stream.of(State.FAILED, State.INTERRUPTED)
        .flatMap(state -> table.list(state, 0, NAMED).stream())
        .limit(NAMED)
        .forEach(row -> causes.add(causeOf(row)));
    long more = failed + table.count(State.INTERRUPTED) - causes.size();
    if (more > 0) {
      causes.add("other inputs that were not read to their end: " + more);
    }
    unread = List.copyOf(causes);
  }

  private static String causeOf(InputRow row) {
    String why = Objects.requireNonNullElse(row.error(), "it was interrupted");
    return why.startsWith(row.name()) ? why : row.name() + ": " + why;
  }
}
