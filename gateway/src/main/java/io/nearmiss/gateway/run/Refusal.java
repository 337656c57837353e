package io.nearmiss.gateway.run;

import io.nearmiss.core.input.InputTooLargeException;
import io.nearmiss.core.search.BadSettingException;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.gateway.store.StoreException;
import io.nearmiss.gateway.watch.OutsideWatchRootException;
import io.nearmiss.node.pipeline.Failures;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A request that is not served: the HTTP status, and a message that tells the user why. */
public class Refusal extends RuntimeException {
  private static final Logger LOG = LoggerFactory.getLogger(Refusal.class);

  private final int status;

  public Refusal(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  /** What to tell the user of any failure. One that is the server's own fault is also logged. */
  public static Refusal of(Throwable failure) {
    Throwable cause = Failures.unwrap(failure);
    String message = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    return switch (cause) {
      case Refusal refusal -> refusal;
      case InputTooLargeException _ -> new Refusal(413, message);
      case OutsideWatchRootException _ -> new Refusal(403, message);
      case BadInputException _, BadSettingException _ -> new Refusal(400, message);
      case StoreException store when store.diskFull() -> new Refusal(507, message);
      case UncheckedIOException io -> of(StoreException.of(Objects.requireNonNull(io.getCause())));
      case OutOfMemoryError _ -> {
        LOG.error("Out of memory: {}", message);
        yield new Refusal(500, "the server ran out of memory; give it more with JAVA_OPTS=-Xmx");
      }
      default -> {
        LOG.error("Unexpected failure", cause);
        yield new Refusal(500, message);
      }
    };
  }

  public int status() {
    return status;
  }

  /** Whether the same request may succeed later. */
  public boolean isTemporary() {
    return status == 429 || status == 503 || status == 507;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
