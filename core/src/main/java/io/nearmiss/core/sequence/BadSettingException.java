package io.nearmiss.core.sequence;

/** Settings that cannot be served. The message tells the user why. */
public class BadSettingException extends IllegalArgumentException {
  public BadSettingException(String message) {
    super(message);
  }

  public static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadSettingException(otherwise);
    }
  }
}
