package io.nearmiss.gateway.http;

import akka.util.ByteString;
import io.nearmiss.gateway.api.Interruption;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.node.ingest.ChunkStream;
import io.nearmiss.node.pipeline.Failures;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/**
 * What a client sends, for a thread that may block. Closing it releases that thread but leaves the
 * stream alone, since cancelling would drop the connection before the answer is sent.
 */
final class Inbox extends ChunkStream implements Subscriber<ByteString> {
  private final int capacity;
  private final Queue<ByteString> waiting = new ArrayDeque<>();
  private @Nullable Subscription subscription;
  private @Nullable Throwable failure;
  private boolean ended;
  private boolean closed;

  /** The client is held back once so many elements wait. */
  Inbox(int capacity) {
    this.capacity = capacity;
  }

  /** The next element, or null at the end. A broken connection is never taken for the end. */
  @Nullable ByteString nextElement() {
    return takeJoined(1);
  }

  /** The same for all that wait, as one. Each change of thread costs as much as a large copy. */
  @Override
  protected @Nullable ByteString nextChunk() {
    return takeJoined(capacity);
  }

  /** May be called from any thread, and makes a blocked read fail. */
  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
  }

  /** Closes, then throws away what arrives until the end, or until the time is up. */
  synchronized void discard(Duration patience) {
    close();
    long deadline = System.nanoTime() + patience.toNanos();
    try {
      for (long left; !ended && (left = deadline - System.nanoTime()) > 0; ) {
        request(waiting.size());
        waiting.clear();
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public synchronized void onSubscribe(Subscription subscription) {
    this.subscription = subscription;
    request(capacity);
  }

  @Override
  public synchronized void onNext(ByteString element) {
    waiting.add(element);
    notifyAll();
  }

  @Override
  public synchronized void onError(Throwable cause) {
    failure = cause;
    onComplete();
  }

  @Override
  public synchronized void onComplete() {
    ended = true;
    notifyAll();
  }

  private synchronized @Nullable ByteString takeJoined(int most) {
    try {
      while (waiting.isEmpty() && !ended && !closed) {
        wait();
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw brokenOff();
    }
    if (closed) {
      throw brokenOff();
    } else if (waiting.isEmpty() && failure != null) {
      throw Failures.unwrap(failure) instanceof Refusal refusal ? refusal : brokenOff();
    }
    int count = Math.min(most, waiting.size());
    ByteString joined = ByteString.emptyByteString();
    for (int left = count; left > 0; left--) {
      joined = joined.concat(waiting.remove());
    }
    request(count);
    return count == 0 ? null : joined;
  }

  private void request(int count) {
    if (count > 0 && !ended && subscription != null) {
      subscription.request(count);
    }
  }

  private static Interruption brokenOff() {
    return new Interruption(
        Kind.INVALID, "the connection broke off; send the input again to resume it");
  }
}
