package io.nearmiss.gateway.run;

import io.nearmiss.gateway.store.InputRow;
import io.nearmiss.gateway.store.InputRow.Source;
import io.nearmiss.gateway.store.InputRow.State;
import io.nearmiss.gateway.store.InputTable;
import io.nearmiss.gateway.store.Position;
import io.nearmiss.gateway.store.StoreException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A run's inputs: at most one pass over each at a time, and the record of how each one ended. */
public final class Inputs {
  private static final Logger LOG = LoggerFactory.getLogger(Inputs.class);
  private static final Duration TAKEOVER_WAIT = Duration.ofMinutes(1);

  private final Context context;
  private final Run run;
  private final InputTable table;
  private final Map<String, Ingest> active = new ConcurrentHashMap<>();
  private volatile long count;
  private volatile long failed;

  Inputs(Context context, Run run, InputTable table) {
    this.context = context;
    this.run = run;
    this.table = table;
    recount();
  }

  /**
   * Stores the hits of an input's records that are not stored yet, and returns when that is done.
   * It closes the source.
   */
  public InputView read(InputRequest request, ReadSource source) {
    var ingest = new Ingest(context, run, request, source);
    try (source) {
      claim(ingest);
      return InputView.of(pass(ingest));
    } catch (RuntimeException e) {
      throw ingest.blame(e);
    } finally {
      active.remove(request.name(), ingest);
      try {
        run.inputsChanged();
      } finally {
        ingest.markDone();
      }
    }
  }

  /** Refuses, before any of it is sent, an input that {@link #read} would refuse at its start. */
  public void check(InputRequest request) {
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

  List<Ingest> active() {
    return List.copyOf(active.values());
  }

  int activeCount() {
    return active.size();
  }

  /** Records a state that is not {@code READING} or {@code COMPLETE}, if the disk allows. */
  void report(String name, Source source, State state, String why) {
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
  private void claim(Ingest ingest) {
    InputRequest request = ingest.request();
    while (true) {
      Ingest earlier;
      synchronized (run) {
        check(request);
        earlier = active.putIfAbsent(request.name(), ingest);
      }
      if (earlier == null) {
        run.inputsChanged();
        return;
      }
      // Other content is refused here, before it can disturb the pass under way.
      table.find(request.name()).ifPresent(row -> ingest.reads().skipTo(row.position()));
      earlier.abort(new Interruption(409, "a newer upload of " + request.name() + " took over"));
      earlier.awaitDone(TAKEOVER_WAIT);
    }
  }

  private InputRow pass(Ingest ingest) {
    InputRequest request = ingest.request();
    InputRow known = table.find(request.name()).orElse(null);
    // Until the stored records have been recognised, this may be other content: touch nothing.
    ingest.reads().skipTo(known == null ? Position.START : known.position());
    boolean watched = request.source() == Source.WATCH;
    if (known != null && known.whole() && !watched) {
      ingest.reads().requireEnd();
      return known;
    }
    try {
      ingest.store(set(request.name(), request.source(), State.READING, null));
      InputRow row = set(request.name(), request.source(), State.COMPLETE, null);
      LOG.debug("Run {}: input {} is stored", run.id(), request.name());
      return row;
    } catch (RuntimeException e) {
      if (watched) {
        // Only the watcher knows whether a fault means "broken" or "not yet written".
        throw e;
      }
      Refusal why = Refusal.of(ingest.blame(e));
      State state = why instanceof Interruption ? State.INTERRUPTED : State.FAILED;
      report(request.name(), request.source(), state, why.getMessage());
      throw why;
    }
  }

  private InputRow set(String name, Source source, State state, @Nullable String why) {
    InputRow row = table.put(name, source, state, why);
    recount();
    run.inputsChanged();
    return row;
  }

  private synchronized void recount() {
    count = table.count(null);
    failed = table.count(State.FAILED);
  }
}
