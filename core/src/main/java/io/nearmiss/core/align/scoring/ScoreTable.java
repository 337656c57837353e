package io.nearmiss.core.align.scoring;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import java.util.Arrays;

/** A scoring made ready for kernels: letters become codes, and two codes index a score. */
public final class ScoreTable {
  public static final int CODES = 256;

  public final Alphabet alphabet;
  public final Gap insertion;
  public final Gap deletion;

  /** The best score of a pair of letters, and at least zero. */
  public final int bestPair;

  /** The most that one column can change a score. */
  public final int largestStep;

  /** The code of each letter, or -1 if it has no score. */
  private final int[] codes = new int[CODES];

  private final int[][] scores;

  public ScoreTable(Scoring scoring) {
    alphabet = scoring.alphabet();
    insertion = scoring.insertion();
    deletion = scoring.deletion();
    SubstitutionMatrix matrix = scoring.matrix();
    Arrays.setAll(
        codes, c -> matrix == null ? alphabet.code((byte) c) & 0xff : place(matrix.letters(), c));
    int size =
        matrix == null ? Arrays.stream(codes).max().orElseThrow() + 1 : matrix.letters().length();
    scores = new int[size][size];
    int best = 0;
    int step = Math.max(insertion.open(), deletion.open());
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        int plain = alphabet.matches((byte) a, (byte) b) ? scoring.match() : scoring.mismatch();
        scores[a][b] = matrix == null ? plain : matrix.score(a, b);
        best = Math.max(best, scores[a][b]);
        step = Math.max(step, Math.abs(scores[a][b]));
      }
    }
    bestPair = best;
    largestStep = step;
  }

  public byte[] encode(byte[] letters) {
    byte[] encoded = new byte[letters.length];
    for (int i = 0; i < letters.length; i++) {
      int code = codes[letters[i] & 0xff];
      if (code < 0) {
        throw new BadInputException(
            "the matrix has no score for the letter '%c' at position %d"
                .formatted((char) (letters[i] & 0xff), i));
      }
      encoded[i] = (byte) code;
    }
    return encoded;
  }

  /** The scores of a query code, by target code. */
  public int[] against(byte queryCode) {
    return scores[queryCode & 0xff];
  }

  /** A letter's row in a matrix. One that is not there scores as the unknown letter, N or X. */
  private int place(String letters, int letter) {
    if (alphabet == Alphabet.TEXT) {
      return letters.indexOf(letter);
    }
    char upper = Character.toUpperCase((char) letter);
    char twin = upper == 'U' ? 'T' : upper == 'T' ? 'U' : upper;
    String choices = alphabet == Alphabet.DNA ? "" + upper + twin + 'N' : "" + upper + 'X';
    for (int choice = 0; choice < choices.length(); choice++) {
      for (int row = 0; row < letters.length(); row++) {
        if (Character.toUpperCase(letters.charAt(row)) == choices.charAt(choice)) {
          return row;
        }
      }
    }
    return -1;
  }
}
