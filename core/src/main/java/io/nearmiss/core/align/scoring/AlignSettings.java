package io.nearmiss.core.align.scoring;

import static io.nearmiss.core.sequence.BadSettingException.require;
import static java.util.Objects.requireNonNullElse;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a user said about an alignment; null is whatever was left unsaid. A match score, a matrix or
 * the local mode asks for scores, and anything else for costs.
 *
 * @param costs "substitution,insertion,deletion"
 * @param mismatch a penalty, with either sign, like the gaps'
 */
public record AlignSettings(
    AlignMode mode,
    Alphabet alphabet,
    @Nullable String costs,
    @Nullable Integer match,
    @Nullable Integer mismatch,
    @Nullable SubstitutionMatrix matrix,
    @Nullable Integer gapOpen,
    @Nullable Integer gapExtend) {

  private static final int MATCH = 2;
  private static final int MISMATCH = 3;
  private static final Gap GAP = new Gap(5, 2);
  private static final Gap MATRIX_GAP = new Gap(11, 1);

  /** Fills in the defaults, or throws a {@link BadSettingException}. */
  public AlignSpec spec() {
    boolean columnsSet =
        Stream.<@Nullable Object>of(match, mismatch, matrix, gapOpen, gapExtend)
            .anyMatch(Objects::nonNull);
    require(costs == null || !columnsSet, "give either costs, or scores and gap costs");
    require(
        matrix == null || (match == null && mismatch == null),
        "give either a matrix, or match and mismatch scores");
    if (costs != null) {
      return new AlignSpec(mode, listedCosts(costs));
    }
    return new AlignSpec(
        mode, mode == AlignMode.LCS && !columnsSet ? Scoring.commonLetters(alphabet) : scoring());
  }

  /** DNA if nine in ten letters are bases or N, and otherwise protein. */
  public static Alphabet guessAlphabet(byte[] letters) {
    long bases = 0;
    for (byte letter : letters) {
      bases += Alphabet.DNA.code(letter) != 0 || (letter | 0x20) == 'n' ? 1 : 0;
    }
    return 10 * bases >= 9L * letters.length ? Alphabet.DNA : Alphabet.PROTEIN;
  }

  private Scoring scoring() {
    boolean localProtein =
        mode == AlignMode.LOCAL
            && alphabet == Alphabet.PROTEIN
            && match == null
            && mismatch == null;
    if (matrix != null || localProtein) {
      Gap gap = gap(MATRIX_GAP);
      return new Scoring(alphabet, 0, 0, matrix != null ? matrix : MatrixFile.blosum62(), gap, gap);
    }
    int reward = requireNonNullElse(match, mode == AlignMode.LOCAL ? MATCH : 0);
    Gap gap = gap(reward > 0 ? GAP : Gap.linear(1));
    int penalty = penalty(requireNonNullElse(mismatch, reward > 0 ? MISMATCH : 1));
    return new Scoring(alphabet, reward, -penalty, null, gap, gap);
  }

  private Gap gap(Gap usual) {
    int open = gapOpen != null ? penalty(gapOpen) : usual.open();
    int extend = gapExtend != null ? penalty(gapExtend) : Math.min(open, usual.extend());
    return new Gap(gapOpen != null ? open : Math.max(open, extend), extend);
  }

  private Scoring listedCosts(String list) {
    require(
        list.matches("\\d{1,9},\\d{1,9},\\d{1,9}"),
        "costs are three whole numbers: substitution,insertion,deletion");
    int[] each = Stream.of(list.split(",", -1)).mapToInt(Integer::parseInt).toArray();
    return new Scoring(alphabet, 0, -each[0], null, Gap.linear(each[1]), Gap.linear(each[2]));
  }

  private static int penalty(int value) {
    return (int) Math.min(Math.abs((long) value), Integer.MAX_VALUE);
  }
}
