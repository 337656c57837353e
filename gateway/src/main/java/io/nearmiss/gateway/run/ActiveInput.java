package io.nearmiss.gateway.run;

import io.nearmiss.gateway.api.InputRequest;
import io.nearmiss.gateway.api.Interruption;
import io.nearmiss.gateway.context.Context;
import io.nearmiss.gateway.store.InputRow;
import io.nearmiss.node.ingest.Ingest;
import io.nearmiss.node.ingest.ReadSource;
import io.nearmiss.node.ingest.ResumedReads;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An input that is being read, and the means to stop it. */
final class ActiveInput {
  private final InputRequest request;
  private final ReadSource source;
  private final ResumedReads reads;
  private final Ingest ingest;
  private final CompletableFuture<Boolean> done = new CompletableFuture<>();
  private final CompletableFuture<Boolean> aborted = new CompletableFuture<>();
  private volatile @Nullable Interruption stopped;

  ActiveInput(Context context, InputRequest request, ReadSource source) {
    this.request = request;
    this.source = source;
    reads = new ResumedReads(request.name(), request.from(), source, context.batchLetters());
    ingest = new Ingest(context.system(), context.blocking(), source, reads);
  }

  InputRequest request() {
    return request;
  }

  ResumedReads reads() {
    return reads;
  }

  Ingest ingest() {
    return ingest;
  }

  CompletionStage<?> aborted() {
    return aborted;
  }

  /** Reads no further, but stores what has been read. */
  void stop(Interruption why) {
    stopped = why;
    source.close();
    if (request.source() == InputRow.Source.WATCH) {
      // A node would read on in its own file.
      aborted.complete(true);
    }
  }

  /** Stops without waiting for the batches in flight. */
  void abort(Interruption why) {
    stop(why);
    ingest.abort(why);
    aborted.complete(true);
  }

  /** Closing the source makes it fail in its own words, but the cause is whoever closed it. */
  RuntimeException blame(RuntimeException failure) {
    Interruption why = stopped;
    return why != null ? why : failure;
  }

  void markDone() {
    done.complete(true);
  }

  void awaitDone(Duration patience) {
    done.copy().completeOnTimeout(false, patience.toNanos(), TimeUnit.NANOSECONDS).join();
  }
}
