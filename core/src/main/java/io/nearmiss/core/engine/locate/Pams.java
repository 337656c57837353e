package io.nearmiss.core.engine.locate;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The PAMs of a search, of which any one must stand beside a hit. There may be none. */
final class Pams {
  private static final int MAX_LETTERS = 64;

  /** Spacers are about twenty letters, so a pattern with this many besides a PAM may include it. */
  private static final int SHORTEST_SPACER = 19;

  private final boolean before;
  private final List<String> written;
  private final byte[][] forward;
  private final byte[][] reverse;

  Pams(SearchSpec spec) {
    String list = spec.pam();
    if (list != null && spec.alphabet() != Alphabet.DNA) {
      throw new BadSettingException("a PAM needs the DNA alphabet");
    }
    before = spec.pamSide() == 5;
    written = list == null ? List.of() : List.of(list.split("\\s*,\\s*", -1));
    forward = written.stream().map(Pams::codes).toArray(byte[][]::new);
    reverse = Stream.of(forward).map(PatternSet::reverseComplement).toArray(byte[][]::new);
  }

  /** One PAM that admits whatever any of them does, for the filters and finders to go by. */
  byte[] union() {
    byte[] union = new byte[Stream.of(forward).mapToInt(pam -> pam.length).min().orElse(0)];
    for (byte[] pam : forward) {
      int offset = before ? pam.length - union.length : 0;
      for (int i = 0; i < union.length; i++) {
        union[i] |= pam[offset + i];
      }
    }
    return union;
  }

  int longest() {
    return Stream.of(forward).mapToInt(pam -> pam.length).max().orElse(0);
  }

  /** Whether a hit beside the {@link #union} also has one of the PAMs themselves. */
  boolean admit(Target target, int start, int end, boolean onReverse) {
    return forward.length < 2 || !beside(target, start, end, onReverse).isEmpty();
  }

  /** The first PAM that stands beside a hit, as it was written, or nothing. */
  String beside(Target target, int start, int end, boolean onReverse) {
    for (int i = 0; i < forward.length; i++) {
      byte[] pam = onReverse ? reverse[i] : forward[i];
      if (target.has(pam, before != onReverse ? start - pam.length : end)) {
        return written.get(i);
      }
    }
    return "";
  }

  /** Whether a guide, given as codes, seems to have been pasted with its PAM. */
  boolean arePartOf(byte[] guide) {
    for (byte[] pam : forward) {
      int offset = before ? 0 : guide.length - pam.length;
      if (guide.length - pam.length >= SHORTEST_SPACER
          && IntStream.range(0, pam.length)
              .allMatch(i -> Alphabet.DNA.matches(pam[i], guide[offset + i]))) {
        return true;
      }
    }
    return false;
  }

  private static byte[] codes(String pam) {
    if (!pam.matches("(?i)[ACGTURYSWKMBDHVN]{1," + MAX_LETTERS + "}")) {
      throw new BadSettingException(
          "a PAM is 1 to " + MAX_LETTERS + " IUPAC letters, such as NGG, not '" + pam + "'");
    }
    return PatternSet.encode(
        Alphabet.DNA, pam.getBytes(StandardCharsets.US_ASCII), 0, pam.length());
  }
}
