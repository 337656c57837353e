package io.nearmiss.core.sequence;

import org.jspecify.annotations.Nullable;

/** Data that cannot be used. The message is for the user: it names file, record and cause. */
public class BadInputException extends RuntimeException {
  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  public static BadInputException atLine(String file, long line, String cause) {
    return new BadInputException(file + ", line " + line + ": " + cause);
  }
}
