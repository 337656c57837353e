package io.nearmiss.core.align.write;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.scoring.Codes;
import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.hit.Cigar;
import java.nio.charset.StandardCharsets;

/**
 * An alignment spelled out, one character a column, with a dash for a gap.
 *
 * @param marks a bar for equal letters, a colon for others that score above zero, a dot for the
 *     rest
 */
public record AlignedText(String query, String marks, String target) {
  static AlignedText of(Alignment alignment, ScoreTable table, byte[] query, byte[] target) {
    int i = alignment.queryStart();
    int j = alignment.targetStart();
    byte[] x = table.encode(Codes.slice(query, i, alignment.queryEnd()));
    byte[] y = table.encode(Codes.slice(target, j, alignment.targetEnd()));
    var upper = new StringBuilder();
    var marks = new StringBuilder();
    var lower = new StringBuilder();
    for (int run : alignment.runs()) {
      int operation = Cigar.operation(run);
      for (int n = Cigar.length(run); n > 0; n--) {
        if (operation == Cigar.MISMATCH) {
          int[] pairs = table.against(x[i - alignment.queryStart()]);
          marks.append(pairs[y[j - alignment.targetStart()] & 0xff] > 0 ? ':' : '.');
        } else {
          marks.append(operation == Cigar.MATCH ? '|' : ' ');
        }
        upper.append(operation == Cigar.DELETION ? '-' : (char) (query[i++] & 0xff));
        lower.append(operation == Cigar.INSERTION ? '-' : (char) (target[j++] & 0xff));
      }
    }
    return new AlignedText(upper.toString(), marks.toString(), lower.toString());
  }

  /** The query letters that the alignment pairs with equal ones. */
  public static String commonLetters(Alignment alignment, byte[] query) {
    var common = new StringBuilder();
    int i = alignment.queryStart();
    for (int run : alignment.runs()) {
      if (Cigar.operation(run) == Cigar.MATCH) {
        common.append(new String(query, i, Cigar.length(run), StandardCharsets.ISO_8859_1));
      }
      i += Cigar.onQuery(run);
    }
    return common.toString();
  }
}
