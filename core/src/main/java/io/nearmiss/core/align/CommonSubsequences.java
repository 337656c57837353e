package io.nearmiss.core.align;

import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.sequence.Alphabet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lists the distinct longest common subsequences, each by one alignment. Listing paths would repeat
 * a subsequence for each way to place its letters and to order its gaps, so each letter is taken at
 * its last possible place in both sequences.
 */
final class CommonSubsequences {
  private static final long MAX_CELLS = MoveTable.MAX_CELLS / Character.BYTES;

  /** A pair of equal letters, by the prefixes before it, and the pair that follows it. */
  private record Pair(int i, int j, @Nullable Pair next) {}

  private CommonSubsequences() {}

  static List<Alignment> list(ScoreTable table, byte[] query, byte[] target, int limit) {
    MoveTable.requireRoom(query.length, target.length, MAX_CELLS);
    byte[] x = table.encode(query);
    byte[] y = table.encode(target);
    char[][] lengths = lengths(table.alphabet, x, y);
    var end = new Score(lengths[x.length][y.length], x.length, y.length);
    List<Alignment> found = new ArrayList<>();
    Deque<Pair> open = new ArrayDeque<>(List.of(new Pair(x.length, y.length, null)));
    while (!open.isEmpty() && found.size() < limit) {
      Pair pair = open.pop();
      int wanted = lengths[pair.i()][pair.j()];
      if (wanted == 0) {
        byte[] moves = moves(pair, x.length + y.length - (int) end.value());
        found.add(Alignment.of(end, moves, moves.length, table.alphabet, query, target));
        continue;
      }
      boolean[] seen = new boolean[ScoreTable.CODES];
      for (int i = pair.i(); lengths[i][pair.j()] == wanted; i--) {
        if (!seen[x[i - 1] & 0xff]) {
          seen[x[i - 1] & 0xff] = true;
          int j = pair.j();
          while (lengths[i][j] == wanted && !table.alphabet.matches(x[i - 1], y[j - 1])) {
            j--;
          }
          if (lengths[i][j] == wanted) {
            open.push(new Pair(i - 1, j - 1, pair));
          }
        }
      }
    }
    return found;
  }

  /** The cell limit keeps the shorter sequence, and so every length, within a char. */
  private static char[][] lengths(Alphabet alphabet, byte[] x, byte[] y) {
    char[][] lengths = new char[x.length + 1][y.length + 1];
    for (int i = 1; i <= x.length; i++) {
      for (int j = 1; j <= y.length; j++) {
        lengths[i][j] =
            (char)
                (alphabet.matches(x[i - 1], y[j - 1])
                    ? lengths[i - 1][j - 1] + 1
                    : Math.max(lengths[i - 1][j], lengths[i][j - 1]));
      }
    }
    return lengths;
  }

  /** The moves, last first, through a chain of pairs whose last link is the table's end. */
  private static byte[] moves(Pair first, int count) {
    byte[] moves = new byte[count];
    int at = count;
    int i = 0;
    int j = 0;
    for (Pair pair = first; pair != null; pair = pair.next()) {
      int deletions = pair.j() - j;
      int insertions = pair.i() - i;
      Arrays.fill(moves, at - deletions, at, (byte) MoveTable.DELETE);
      at -= deletions + insertions;
      Arrays.fill(moves, at, at + insertions, (byte) MoveTable.INSERT);
      if (at > 0) {
        moves[--at] = MoveTable.PAIR;
      }
      i = pair.i() + 1;
      j = pair.j() + 1;
    }
    return moves;
  }
}
