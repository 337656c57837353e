package io.nearmiss.gateway.client;

import java.io.IOException;
import java.net.http.HttpRequest.BodyPublisher;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;

/**
 * A body that fails unless the server's go-ahead comes promptly. Java's client stops waiting for
 * {@code 100 Continue} after five seconds, and hangs for ever if that answer then comes after all.
 */
final class PromptBody implements BodyPublisher {
  private static final Duration PATIENCE = Duration.ofSeconds(4);

  private final BodyPublisher body;
  private final long began = System.nanoTime();
  private volatile boolean late;

  PromptBody(BodyPublisher body) {
    this.body = body;
  }

  boolean wasLate() {
    return late;
  }

  @Override
  public long contentLength() {
    return body.contentLength();
  }

  @Override
  public void subscribe(Flow.Subscriber<? super ByteBuffer> subscriber) {
    if (System.nanoTime() - began < PATIENCE.toNanos()) {
      body.subscribe(subscriber);
      return;
    }
    late = true;
    var failing = new SubmissionPublisher<ByteBuffer>(Runnable::run, 1);
    failing.closeExceptionally(new IOException("the server was slow to take the upload"));
    failing.subscribe(subscriber);
  }
}
