package io.nearmiss.gateway.client;

import io.nearmiss.gateway.api.Refusal;
import java.io.IOException;
import java.net.ConnectException;
import java.net.http.HttpConnectTimeoutException;
import org.jspecify.annotations.Nullable;

/** The server refused a request or could not be reached. The message is for the user. */
public final class ServiceException extends IOException {
  /** The status when no answer came. */
  static final int NO_ANSWER = 0;

  private final int status;

  ServiceException(int status, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.status = status;
  }

  public int status() {
    return status;
  }

  /** Whether the request is known not to have been carried out: it was turned away, or not sent. */
  boolean changedNothing() {
    return status == 503
        || getCause() instanceof ConnectException
        || getCause() instanceof HttpConnectTimeoutException;
  }

  boolean isFromStandby() {
    return status == 503 && Refusal.STANDING_BY.equals(getMessage());
  }

  /** Whether the same request may succeed later: the server is down, busy or restarting. */
  public boolean isTemporary() {
    return switch (status) {
      case NO_ANSWER, 408, 429, 502, 503, 504 -> true;
      default -> false;
    };
  }
}
