package io.nearmiss.node.pipeline;

import java.util.concurrent.CompletionException;

/** Recovers what went wrong from the wrappers of asynchronous code. */
public final class Failures {
  private Failures() {}

  public static Throwable unwrap(Throwable failure) {
    Throwable cause = failure.getCause();
    return failure instanceof CompletionException && cause != null ? unwrap(cause) : failure;
  }
}
