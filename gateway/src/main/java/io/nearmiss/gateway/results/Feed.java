package io.nearmiss.gateway.results;

import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.api.RunView;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.store.Alert;
import io.nearmiss.gateway.store.CallStep;
import io.nearmiss.gateway.store.StoreException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One subscriber's place in a run. It holds little more than that, and reads from the store when
 * asked, so a subscriber that stalls costs nothing more and delays nobody. One thread at a time.
 */
public final class Feed {
  /**
   * What a subscriber asks for.
   *
   * @param afterAlert the last alert that it has, or null for those raised after hit {@code after}
   * @param afterCall the same for the calls' events
   * @param hits whether to send hits at all
   */
  public record Request(
      long after,
      @Nullable Integer afterAlert,
      @Nullable Integer afterCall,
      HitFilter filter,
      boolean hits) {}

  private record Status(String type, long seq, RunView run) {}

  private record Raised(String type, Alert alert) {}

  private record Called(String type, CallStep call) {}

  private record Enough(String type, String sample) {}

  private static final Duration PROGRESS_EVERY = Duration.ofMillis(250);

  private final StoredHits stored;
  private final Run run;
  private final Request request;
  private final Duration keepAlive;
  private final Set<String> toldEnough = new HashSet<>();
  private long seq;
  private int alertsSent;
  private int callsSent;
  private @Nullable RunView reported;
  private long reportedAt;
  private boolean ended;

  public Feed(StoredHits stored, Run run, Request request, Duration keepAlive) {
    this.stored = stored;
    this.run = run;
    this.request = request;
    this.keepAlive = keepAlive;
    seq = request.after();
    long last = run.view().lastSeq();
    if (seq > last) {
      throw new Refusal(
          Kind.INVALID, "after=%d lies past the run's last hit, %d".formatted(seq, last));
    }
    Integer afterAlert = request.afterAlert();
    alertsSent =
        afterAlert != null
            ? afterAlert
            : (int) run.evidence().alerts().stream().filter(alert -> alert.seq() <= seq).count();
    Integer afterCall = request.afterCall();
    if (run.spec().makesCalls()) {
      callsSent = afterCall != null ? afterCall : run.calls().log().lastEventUpTo(seq);
    }
  }

  /**
   * Blocks for the next message. There is none after {@code end}, or once the server stops or the
   * run is deleted.
   */
  public Optional<String> next() throws InterruptedException {
    try {
      return awaitNext();
    } catch (StoreException | DamagedDataException e) {
      if (run.progress().isClosed()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** There are no more messages after this. */
  public void end() {
    ended = true;
  }

  private Optional<String> awaitNext() throws InterruptedException {
    while (!ended) {
      boolean closed = run.progress().isClosed();
      RunView view = run.view();
      Duration quiet = Duration.ofNanos(System.nanoTime() - reportedAt);
      Duration untilProgress = (view.equals(reported) ? keepAlive : PROGRESS_EVERY).minus(quiet);
      if (reported == null || !untilProgress.isPositive()) {
        reported = view;
        reportedAt = System.nanoTime();
        return Optional.of(Json.text(new Status("progress", seq, view)));
      }
      toldEnough.retainAll(view.enoughReads());
      for (String sample : callsSent < view.callEvents() ? List.<String>of() : view.enoughReads()) {
        if (toldEnough.add(sample)
            && Objects.requireNonNullElse(request.filter().sample(), sample).equals(sample)) {
          return Optional.of(Json.text(new Enough("enough", sample)));
        }
      }
      if (alertsSent < view.alerts() || callsSent < view.callEvents() || seq < view.settledSeq()) {
        String message = catchUp(view);
        if (!message.isEmpty()) {
          return Optional.of(message);
        }
      } else if (view.hasEnded()) {
        ended = true;
        return Optional.of(Json.text(new Status("end", seq, view)));
      } else if (closed) {
        ended = true;
      } else {
        run.progress().await(view, untilProgress);
      }
    }
    return Optional.empty();
  }

  /** A call or alert goes before the hit whose seq it bears, so resuming there cannot miss it. */
  private String catchUp(RunView view) {
    Alert alert = alertsSent < view.alerts() ? run.evidence().alerts().get(alertsSent) : null;
    FeedPage page =
        request.hits() && seq < view.settledSeq()
            ? stored.page(run, seq, request.filter(), view.settledSeq())
            : new FeedPage("", Math.max(seq, view.settledSeq()));
    // A shared page may reach past this view, and so past alerts that the view does not count.
    if (page.lastSeq() > Math.max(seq, view.settledSeq())) {
      return "";
    }
    CallStep call = callsSent < view.callEvents() ? run.calls().log().event(callsSent + 1) : null;
    if (call != null
        && call.seq() <= page.lastSeq()
        && (alert == null || call.seq() <= alert.seq())) {
      callsSent++;
      String sample = request.filter().sample();
      return sample == null || sample.equals(call.sample())
          ? Json.text(new Called("call", call))
          : "";
    }
    if (alert != null && alert.seq() <= page.lastSeq()) {
      alertsSent++;
      return Json.text(new Raised("alert", alert));
    }
    seq = page.lastSeq();
    return page.text();
  }
}
