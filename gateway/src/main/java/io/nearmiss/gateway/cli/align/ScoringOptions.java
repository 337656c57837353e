package io.nearmiss.gateway.cli.align;

import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSettings;
import io.nearmiss.core.align.scoring.MatrixFile;
import io.nearmiss.core.align.scoring.SubstitutionMatrix;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code align} optimises. */
final class ScoringOptions {
  @Option(
      names = "--mode",
      paramLabel = "MODE",
      description =
          "global (default), local, infix (all of A, anywhere in B) or lcs (longest common"
              + " subsequence).")
  private AlignMode mode = AlignMode.GLOBAL;

  @Option(
      names = "--costs",
      paramLabel = "SUB,INS,DEL",
      description =
          "Costs of a substitution, a letter only in A and one only in B (default: 1,1,1).")
  private @Nullable String costs;

  @Option(
      names = "--match",
      paramLabel = "N",
      description =
          "Score of a match (default for local: 2). The result is then a score, not a distance.")
  private @Nullable Integer match;

  @Option(
      names = "--mismatch",
      paramLabel = "N",
      description = "Penalty for a mismatch (default: 1, or 3 with a match score).")
  private @Nullable Integer mismatch;

  @Option(
      names = "--matrix",
      paramLabel = "NAME",
      description = "BLOSUM62 (the default for local protein alignment), or a file in NCBI format.")
  private @Nullable String matrix;

  @Option(names = "--gap", paramLabel = "N", description = "Penalty for each letter of a gap.")
  private @Nullable Integer gap;

  @Option(
      names = "--gap-open",
      paramLabel = "N",
      description =
          "Penalty for a gap's first letter (default: 1; 5 with scores; 11 with a matrix).")
  private @Nullable Integer gapOpen;

  @Option(
      names = "--gap-extend",
      paramLabel = "N",
      description = "Penalty for each further letter (default: 1; 2 with scores; 1 with a matrix).")
  private @Nullable Integer gapExtend;

  @Option(
      names = "--alphabet",
      paramLabel = "NAME",
      description =
          "dna, protein or text (default: dna or protein, guessed from B's first record).")
  private @Nullable Alphabet alphabet;

  AlignSettings settings(byte[] sample) {
    if (gap != null && (gapOpen != null || gapExtend != null)) {
      throw new BadSettingException("give either --gap, or --gap-open and --gap-extend");
    }
    Alphabet letters = alphabet;
    if (letters == null) {
      letters = isBlosum() ? Alphabet.PROTEIN : AlignSettings.guessAlphabet(sample);
    }
    return new AlignSettings(
        mode,
        letters,
        costs,
        match,
        mismatch,
        scores(),
        gap != null ? gap : gapOpen,
        gap != null ? gap : gapExtend);
  }

  Optional<String> matrixFile() {
    return isBlosum() ? Optional.empty() : Optional.ofNullable(matrix);
  }

  private boolean isBlosum() {
    return MatrixFile.BLOSUM62.equalsIgnoreCase(matrix);
  }

  private @Nullable SubstitutionMatrix scores() {
    if (matrix == null) {
      return null;
    }
    return isBlosum() ? MatrixFile.blosum62() : MatrixFile.read(Path.of(matrix));
  }
}
