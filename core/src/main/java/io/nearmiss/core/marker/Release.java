package io.nearmiss.core.marker;

/** Which release this is. A test holds it equal to the build's version. */
public final class Release {
  public static final String VERSION = "0.2.0";

  private Release() {}
}
