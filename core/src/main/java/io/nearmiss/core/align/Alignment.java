package io.nearmiss.core.align;

import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.sequence.Alphabet;
import java.util.Arrays;

/**
 * An alignment of a stretch of the query with a stretch of the target; both are half-open.
 *
 * @param runs its {@link Cigar} runs
 */
public record Alignment(
    long score, int queryStart, int queryEnd, int targetStart, int targetEnd, int[] runs) {

  /** From {@link MoveTable} moves, last first, and the letters as written. */
  static Alignment of(
      Score end, byte[] moves, int count, Alphabet alphabet, byte[] query, byte[] target) {
    int i = end.queryEnd();
    int j = end.targetEnd();
    for (int at = 0; at < count; at++) {
      i -= moves[at] == MoveTable.DELETE ? 0 : 1;
      j -= moves[at] == MoveTable.INSERT ? 0 : 1;
    }
    int queryStart = i;
    int targetStart = j;
    var cigar = new Cigar();
    for (int at = count - 1; at >= 0; at--) {
      if (moves[at] == MoveTable.PAIR) {
        boolean equal = alphabet.matches(alphabet.code(query[i++]), alphabet.code(target[j++]));
        cigar.add(equal ? Cigar.MATCH : Cigar.MISMATCH, 1);
      } else if (moves[at] == MoveTable.INSERT) {
        cigar.add(Cigar.INSERTION, 1);
        i++;
      } else {
        cigar.add(Cigar.DELETION, 1);
        j++;
      }
    }
    int[] runs = Arrays.copyOf(cigar.runs(), cigar.size());
    return new Alignment(end.value(), queryStart, i, targetStart, j, runs);
  }

  public String cigar() {
    return Cigar.text(runs, 0, runs.length);
  }

  /** The columns of one {@link Cigar} operation. */
  public long count(int operation) {
    long count = 0;
    for (int run : runs) {
      count += Cigar.operation(run) == operation ? Cigar.length(run) : 0;
    }
    return count;
  }

  public long columns() {
    return queryEnd - queryStart + count(Cigar.DELETION);
  }
}
