package io.nearmiss.core.io.read;

import static io.nearmiss.core.sequence.EightBytes.WORDS;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Finds what FASTA holds besides the letters of its alphabet. Digits and notes would count as
 * positions, and shift every coordinate after them. One for each input.
 */
public final class LetterCheck {
  /** Ends the warning about a record of amino acids. */
  public static final String PROTEIN =
      "this looks like protein, which matches nothing as DNA; it needs the protein alphabet";

  private static final long LETTER_BITS = 0x4040404040404040L;

  /** Signs that stand for one position, as in a multiple alignment. */
  private static final String GAPS = "-.~";

  private static final String UNKNOWNS = "*?=";
  private static final String ONLY_AMINO_ACIDS = "EFILPQefilpq";
  private static final int RECORDS_SAMPLED = 100;
  private static final int LETTERS_SAMPLED = 200;

  private final Alphabet alphabet;
  private final boolean strict;
  private final Consumer<String> warnings;
  private final Set<String> warned = new HashSet<>();
  private long records;

  /** If {@code strict}, what shifts coordinates is an error, and otherwise a warning. */
  public LetterCheck(Alphabet alphabet, boolean strict, Consumer<String> warnings) {
    this.alphabet = alphabet;
    this.strict = strict;
    this.warnings = warnings;
  }

  /** Checks one record. {@code place} starts a message about it. */
  public void check(byte[] letters, int from, int to, Supplier<String> place) {
    if (alphabet == Alphabet.TEXT) {
      return;
    }
    for (int at = nextSign(letters, from, to); at < to; at = nextSign(letters, at + 1, to)) {
      byte sign = letters[at];
      if (GAPS.indexOf(sign) >= 0) {
        warn(
            place,
            "the sequence holds gaps, which count as positions that match nothing; remove them with seqkit seq -g");
      } else if (UNKNOWNS.indexOf(sign) < 0) {
        String fault = "the sequence holds " + ByteScan.describe(sign);
        if (strict) {
          throw new BadInputException(
              place.get() + fault + " after " + (at - from) + " letters; " + advice(sign));
        }
        warn(
            place,
            "the sequence holds digits or other signs, which count as positions; remove them unless it is searched as text");
      }
    }
    if (alphabet == Alphabet.DNA
        && records++ < RECORDS_SAMPLED
        && looksLikeProtein(letters, from, to)) {
      warn(place, PROTEIN);
    }
  }

  private static String advice(byte sign) {
    if (sign >= '0' && sign <= '9') {
      return "remove the digits, which would shift every coordinate, and any FASTQ records or notes";
    }
    return switch (sign) {
      case '#' -> "a comment in FASTA starts with ';'";
      case '@', '+' -> "FASTA and FASTQ records must be in separate files";
      default -> "only the text alphabet has such letters";
    };
  }

  private void warn(Supplier<String> place, String message) {
    if (warned.add(message)) {
      warnings.accept(place.get() + message);
    }
  }

  /** The next byte outside {@code 0x40..0x7f}. The few signs among those never come alone. */
  private static int nextSign(byte[] letters, int from, int to) {
    int at = from;
    while (at <= to - 8
        && ((long) WORDS.get(letters, at) & (LETTER_BITS | LETTER_BITS << 1)) == LETTER_BITS) {
      at += 8;
    }
    while (at < to && letters[at] >= '@') {
      at++;
    }
    return at;
  }

  /** A third of a protein's letters are no IUPAC code for bases. */
  private static boolean looksLikeProtein(byte[] letters, int from, int to) {
    int sampled = Math.min(to - from, LETTERS_SAMPLED);
    int count = 0;
    for (int at = from; at < from + sampled; at++) {
      count += ONLY_AMINO_ACIDS.indexOf(letters[at]) >= 0 ? 1 : 0;
    }
    return count >= 3 && 8 * count >= sampled;
  }
}
