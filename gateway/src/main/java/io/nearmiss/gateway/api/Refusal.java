package io.nearmiss.gateway.api;

import io.nearmiss.core.io.read.InputTooLargeException;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.gateway.store.StoreException;
import io.nearmiss.gateway.watch.OutsideWatchRootException;
import io.nearmiss.node.ingest.OtherContentException;
import io.nearmiss.node.pipeline.Failures;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A request that is not served: the kind of fault, and a message that tells the user why. */
public class Refusal extends RuntimeException {
  /** What a standby answers, and what clients know it by. */
  public static final String STANDING_BY =
      "this gateway is standing by, and serves once the data folder is free";

  private static final Logger LOG = LoggerFactory.getLogger(Refusal.class);

  /** What went wrong. The {@code http} package gives each kind its status. */
  public enum Kind {
    INVALID,
    UNAUTHENTICATED,
    FORBIDDEN,
    NOT_FOUND,
    WRONG_METHOD,
    CONFLICT,
    TOO_LARGE,
    NOT_A_SOCKET,
    TOO_MANY,
    INTERNAL,
    UNAVAILABLE,
    NO_SPACE
  }

  private final Kind kind;

  public Refusal(Kind kind, String message) {
    super(message, null, false, false);
    this.kind = kind;
  }

  /** What to tell the user of any failure. One that is the server's own fault is also logged. */
  public static Refusal of(Throwable failure) {
    Throwable cause = Failures.unwrap(failure);
    String message = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    return switch (cause) {
      case Refusal refusal -> refusal;
      case OtherContentException _ -> new Refusal(Kind.CONFLICT, message);
      case InputTooLargeException _ -> new Refusal(Kind.TOO_LARGE, message);
      case OutsideWatchRootException _ -> new Refusal(Kind.FORBIDDEN, message);
      case BadInputException _, BadSettingException _ -> new Refusal(Kind.INVALID, message);
      case StoreException store when store.diskFull() -> new Refusal(Kind.NO_SPACE, message);
      case DamagedDataException _ -> new Refusal(Kind.INTERNAL, message);
      case UncheckedIOException io -> of(StoreException.of(Objects.requireNonNull(io.getCause())));
      case OutOfMemoryError _ -> {
        LOG.error("Out of memory: {}", message);
        yield new Refusal(
            Kind.INTERNAL, "the server ran out of memory; give it more with JAVA_OPTS=-Xmx");
      }
      default -> {
        LOG.error("Unexpected failure", cause);
        yield new Refusal(Kind.INTERNAL, message);
      }
    };
  }

  public Kind kind() {
    return kind;
  }

  /** Whether the same request may succeed later. */
  public boolean isTemporary() {
    return kind == Kind.TOO_MANY || kind == Kind.UNAVAILABLE || kind == Kind.NO_SPACE;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
