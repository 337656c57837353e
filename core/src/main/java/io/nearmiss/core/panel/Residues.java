package io.nearmiss.core.panel;


import java.util.List;

/** The amino acids of a target, as the effects of {@link Change}s name them. */
public final class Residues {
  private Residues() {}

  /** Whether the target is a whole coding sequence that has this residue, such as S315. */
  public static boolean has(String target, char aminoAcid, int number) {
    if (number < 1 || number > target.length() / 3) {
      return false;
    }
    String base = target.substring(3 * number - 1, 3 * number);
    var none = new Change(3 * number, base, base, Change.Form.SPELT, null, 0, 0);
    return ("" + aminoAcid + number + "=")
        .equals(CodingSequence.annotate(target, List.of(none)).getFirst().protein());
  }
}
