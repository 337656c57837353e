package io.nearmiss.core.panel;

/**
 * What one or more changes do to a protein, placed as near its end as they can be, as in HGVS.
 *
 * @param start the first residue that differs; 0-based
 * @param end after the last residue that is replaced
 * @param added the residues that take their place, with * for a stop
 * @param text in HGVS with one letter for a residue, such as S315T or N102fs
 */
public record ProteinChange(Kind kind, int start, int end, String added, String text) {
  /** A protein is taken to survive the gain or loss of this many residues in one place. */
  static final int LONGEST_TOLERATED = 30;

  /** What kind of change it is. */
  public enum Kind {
    SILENT,
    IN_FRAME,
    /** Another of the start codons that bacteria use. */
    OTHER_START,
    START_LOST,
    STOP_GAINED,
    STOP_LOST,
    FRAMESHIFT,
    /** The gene is cut short, or unknown bases interrupt it. */
    CUT
  }

  /** Whether the protein is unlikely to be made whole. */
  public boolean breaks() {
    return switch (kind) {
      case SILENT, OTHER_START, STOP_LOST -> false;
      case IN_FRAME -> Math.max(end - start, added.length()) > LONGEST_TOLERATED;
      case START_LOST, STOP_GAINED, FRAMESHIFT, CUT -> true;
    };
  }

  /** Whether nothing after it is translated as the target is. */
  boolean endsProtein() {
    return kind == Kind.STOP_GAINED || kind == Kind.FRAMESHIFT || kind == Kind.CUT;
  }

  /** The residue that this puts in the place of one of the protein's, or 0 if there is none. */
  public char residueAt(int residue) {
    boolean oneForOne = end - start == added.length() && kind != Kind.FRAMESHIFT;
    return oneForOne && residue >= start && residue < end ? added.charAt(residue - start) : 0;
  }
}
