package io.nearmiss.core.align;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Gap;
import io.nearmiss.core.align.scoring.MatrixFile;
import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.Scoring;
import io.nearmiss.core.align.scoring.SubstitutionMatrix;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.sequence.Alphabet;
import java.io.ByteArrayOutputStream;
import java.util.Random;

/** The oracle: three full matrices, and a replay that scores a CIGAR column by column. */
final class PlainAlignment {
  private static final long NEVER = Long.MIN_VALUE / 2;

  private PlainAlignment() {}

  static Score best(AlignSpec spec, byte[] x, byte[] y) {
    Scoring scoring = spec.scoring();
    boolean local = spec.mode() == AlignMode.LOCAL;
    boolean infix = spec.mode() == AlignMode.INFIX;
    long[][] any = new long[x.length + 1][y.length + 1];
    long[][] inserted = new long[x.length + 1][y.length + 1];
    long[][] deleted = new long[x.length + 1][y.length + 1];
    var best = new Score(NEVER, 0, 0);
    for (int i = 0; i <= x.length; i++) {
      for (int j = 0; j <= y.length; j++) {
        inserted[i][j] =
            i == 0 ? NEVER : gap(scoring.insertion(), any[i - 1][j], inserted[i - 1][j]);
        deleted[i][j] = j == 0 ? NEVER : gap(scoring.deletion(), any[i][j - 1], deleted[i][j - 1]);
        long paired =
            i == 0 || j == 0 ? NEVER : any[i - 1][j - 1] + pair(scoring, x[i - 1], y[j - 1]);
        long start = local || (i == 0 && (infix || j == 0)) ? 0 : NEVER;
        any[i][j] = Math.max(Math.max(start, paired), Math.max(inserted[i][j], deleted[i][j]));
        if ((local || (i == x.length && (infix || j == y.length))) && any[i][j] > best.value()) {
          best = new Score(any[i][j], i, j);
        }
      }
    }
    return best;
  }

  static long replay(Scoring scoring, Alignment alignment, byte[] x, byte[] y) {
    Alphabet alphabet = scoring.alphabet();
    int i = alignment.queryStart();
    int j = alignment.targetStart();
    long score = 0;
    for (int run : alignment.runs()) {
      int length = Cigar.length(run);
      if (Cigar.operation(run) == Cigar.INSERTION) {
        score -= scoring.insertion().open() + (length - 1L) * scoring.insertion().extend();
        i += length;
      } else if (Cigar.operation(run) == Cigar.DELETION) {
        score -= scoring.deletion().open() + (length - 1L) * scoring.deletion().extend();
        j += length;
      } else {
        for (int end = i + length; i < end; i++, j++) {
          boolean equal = alphabet.matches(alphabet.code(x[i]), alphabet.code(y[j]));
          if (equal != (Cigar.operation(run) == Cigar.MATCH)) {
            throw new AssertionError("wrong operation at query letter " + i);
          }
          score += pair(scoring, x[i], y[j]);
        }
      }
    }
    assertThat(new int[] {i, j}).containsExactly(alignment.queryEnd(), alignment.targetEnd());
    return score;
  }

  static byte[] random(Random random, String letters, int length) {
    byte[] sequence = new byte[length];
    for (int i = 0; i < length; i++) {
      boolean repeat = i > 2 && (i / 25) % 3 == 1;
      sequence[i] =
          repeat ? sequence[i - 2] : (byte) letters.charAt(random.nextInt(letters.length()));
    }
    return sequence;
  }

  /** A copy with an edit about every {@code spacing} letters, some of them long gaps. */
  static byte[] mutated(Random random, String letters, byte[] model, int spacing) {
    var copy = new ByteArrayOutputStream();
    for (int i = 0; i < model.length; i++) {
      int length = 1 + random.nextInt(random.nextInt(8) == 0 ? 60 : 2);
      switch (random.nextInt(3 * spacing)) {
        case 0 -> copy.writeBytes(random(random, letters, 1));
        case 1 -> copy.writeBytes(random(random, letters, 1 + length));
        case 2 -> i += length - 1;
        default -> copy.write(model[i]);
      }
    }
    return copy.toByteArray();
  }

  /** A scoring that the mode accepts: plain, affine, lopsided, with a matrix, or enormous. */
  static Scoring scoring(Random random, AlignMode mode, Alphabet alphabet) {
    int least = mode == AlignMode.LOCAL ? 1 : 0;
    if (mode == AlignMode.LCS) {
      return Scoring.commonLetters(alphabet);
    }
    if (least == 0 && random.nextInt(3) == 0) {
      return Scoring.unitCosts(alphabet);
    }
    int scale = random.nextInt(6) == 0 ? 100_000 : 1;
    boolean affine = random.nextBoolean();
    Gap[] gaps = new Gap[2];
    for (int i = 0; i < 2; i++) {
      int extend = random.nextInt(4);
      int open = Math.max(least, extend + (affine ? random.nextInt(7) : 0));
      gaps[i] = new Gap(open * scale, extend * scale);
    }
    return new Scoring(
        alphabet,
        (least + random.nextInt(4)) * scale,
        -random.nextInt(5) * scale,
        alphabet == Alphabet.PROTEIN && random.nextBoolean() ? MatrixFile.blosum62() : null,
        gaps[0],
        gaps[1]);
  }

  static String letters(Alphabet alphabet) {
    return alphabet == Alphabet.DNA ? "ACGTACGTacguN" : "ARNDWCQEXa";
  }

  private static long gap(Gap gap, long fromAny, long fromGap) {
    return Math.max(fromAny - gap.open(), fromGap - gap.extend());
  }

  private static int pair(Scoring scoring, byte a, byte b) {
    Alphabet alphabet = scoring.alphabet();
    SubstitutionMatrix matrix = scoring.matrix();
    if (matrix != null) {
      return matrix.score(
          matrix.letters().indexOf(alphabet.code(a)), matrix.letters().indexOf(alphabet.code(b)));
    }
    return alphabet.matches(alphabet.code(a), alphabet.code(b))
        ? scoring.match()
        : scoring.mismatch();
  }
}
