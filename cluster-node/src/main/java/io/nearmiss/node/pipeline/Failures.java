package io.nearmiss.node.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/** Recovers what went wrong from the wrappers of asynchronous code. */
public final class Failures {
  private Failures() {}

  public static Throwable unwrap(Throwable failure) {
    Throwable cause = failure.getCause();
    // Scala's futures put an Error inside an ExecutionException.
    boolean wraps = failure instanceof CompletionException || failure instanceof ExecutionException;
    return wraps && cause != null ? unwrap(cause) : failure;
  }

  /** A failure to bind a port, in the system's own words, which Akka wraps several times. */
  public static UncheckedIOException cannotListen(String where, Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String message = "cannot listen " + where + ": " + cause.getMessage();
    return new UncheckedIOException(message, new IOException(message, failure));
  }
}
