package io.nearmiss.core.io.read;

import com.glaforge.i18n.io.CharsetToolkit;
import java.nio.charset.Charset;
import java.util.Arrays;

/** Turns bytes into text. */
public final class SavedText {
  /** The library does not look at the last bytes that it is given. */
  private static final int UNSEEN_BYTES = 6;

  private SavedText() {}

  /**
   * Reads UTF-8, UTF-16 with a byte-order mark, or else the code page. Libraries that go by the
   * frequency of letters take many a short table for Greek or Czech.
   */
  public static String decode(byte[] bytes, Charset codePage) {
    byte[] padded = Arrays.copyOf(bytes, bytes.length + UNSEEN_BYTES);
    return new String(bytes, new CharsetToolkit(padded, codePage).guessEncoding());
  }
}
