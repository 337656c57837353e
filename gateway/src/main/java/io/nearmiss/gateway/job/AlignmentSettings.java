package io.nearmiss.gateway.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSettings;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.MatrixFile;
import io.nearmiss.core.align.scoring.SubstitutionMatrix;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.reference.References;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The body of {@code POST /v1/alignments}.
 *
 * @param matrix "BLOSUM62", or the text of a matrix file
 */
public record AlignmentSettings(
    String query,
    String target,
    @Nullable AlignMode mode,
    @Nullable Alphabet alphabet,
    @Nullable String costs,
    @Nullable Integer match,
    @Nullable Integer mismatch,
    @Nullable String matrix,
    @Nullable Integer gapOpen,
    @Nullable Integer gapExtend)
    implements JobSettings {

  public AlignmentSettings {
    JobSettings.requireNames(query, target);
  }

  public static AlignmentSettings of(String query, String target, AlignSettings settings) {
    return new AlignmentSettings(
        query,
        target,
        settings.mode(),
        settings.alphabet(),
        settings.costs(),
        settings.match(),
        settings.mismatch(),
        settings.matrix() == null ? null : MatrixFile.text(settings.matrix()),
        settings.gapOpen(),
        settings.gapExtend());
  }

  /** With the mode and alphabet filled in; refused if they cannot be served. */
  public AlignmentSettings checked(References references) {
    for (String name : List.of(query, target)) {
      if (references.get(name).sequences() != 1) {
        throw new Refusal(
            Kind.INVALID, "the reference " + name + " must hold exactly one sequence");
      }
    }
    AlignSpec spec = spec();
    Alphabet letters = spec.scoring().alphabet();
    return new AlignmentSettings(
        query, target, spec.mode(), letters, costs, match, mismatch, matrix, gapOpen, gapExtend);
  }

  AlignSpec spec() {
    boolean blosum = MatrixFile.BLOSUM62.equalsIgnoreCase(matrix);
    SubstitutionMatrix scores = blosum ? MatrixFile.blosum62() : null;
    if (matrix != null && !blosum) {
      scores = MatrixFile.parse("matrix", matrix.getBytes(UTF_8));
    }
    return new AlignSettings(
            requireNonNullElse(mode, AlignMode.GLOBAL),
            requireNonNullElse(alphabet, blosum ? Alphabet.PROTEIN : Alphabet.DNA),
            costs,
            match,
            mismatch,
            scores,
            gapOpen,
            gapExtend)
        .spec();
  }
}
