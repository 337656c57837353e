package io.nearmiss.gateway.api;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.nearmiss.core.search.LongReadHint;
import io.nearmiss.gateway.store.CallLog;
import io.nearmiss.gateway.store.RunStatus;
import io.nearmiss.node.ingest.Counts;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A run at one moment, as clients see it. Every hit and alert that it counts is stored.
 *
 * @param error why the run failed, or what holds up an open one
 * @param warning what will hold it up if it goes on so
 * @param incomplete why the results do not rest on all of the input; empty if they do
 * @param calls null unless the run makes calls
 */
public record RunView(
    String id,
    String name,
    String reference,
    RunStatus.State state,
    boolean finishing,
    @Nullable String error,
    @Nullable String warning,
    List<String> incomplete,
    @JsonUnwrapped Counts counts,
    long inputs,
    int activeInputs,
    long failedInputs,
    long skippedInputs,
    int alerts,
    CallLog.@Nullable Progress calls,
    Instant createdAt,
    @Nullable Instant endedAt,
    RunSettings settings) {

  public long lastSeq() {
    return counts.hits();
  }

  /** The last hit that will lead to no further call or alert. */
  public long settledSeq() {
    return calls == null || hasEnded() ? lastSeq() : calls.seq();
  }

  public int callEvents() {
    return calls == null ? 0 : calls.events();
  }

  /** The samples that have enough reads. */
  public List<String> enoughReads() {
    return calls == null ? List.of() : calls.enough();
  }

  public boolean hasEnded() {
    return state != RunStatus.State.OPEN;
  }

  @JsonProperty
  public boolean complete() {
    return incomplete.isEmpty();
  }

  /** Advice, if another search would suit the reads better. */
  @JsonProperty
  public @Nullable String hint() {
    return LongReadHint.of(settings::spec, counts.reads(), counts.bases(), counts.readsWithHits());
  }
}
