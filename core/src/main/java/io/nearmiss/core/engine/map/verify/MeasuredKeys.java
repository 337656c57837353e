package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.engine.map.seed.CandidateKeys;
import java.util.Arrays;

/**
 * The diagonals that a device has kept of a group, with what a {@link VerifyKernel} gives for each.
 *
 * @param keys sorted {@link CandidateKeys}
 * @param measures three for each key: its band, or first its mismatches
 */
public record MeasuredKeys(long[] keys, int[] measures) {
  public static final int WIDTH = 3;
  public static final MeasuredKeys NONE = new MeasuredKeys(new long[0], new int[0]);

  public MeasuredKeys followedBy(MeasuredKeys later) {
    if (keys.length == 0) {
      return later;
    }
    long[] allKeys = Arrays.copyOf(keys, keys.length + later.keys.length);
    System.arraycopy(later.keys, 0, allKeys, keys.length, later.keys.length);
    int[] allMeasures = Arrays.copyOf(measures, measures.length + later.measures.length);
    System.arraycopy(later.measures, 0, allMeasures, measures.length, later.measures.length);
    return new MeasuredKeys(allKeys, allMeasures);
  }

  /** Gives the measures of a chunk whose diagonals are all among these. */
  void copy(MapCandidates candidates, int[] firstCells, int[] rises, int[] falls) {
    for (int i = 0, next = 0; i < candidates.size(); i++) {
      if (candidates.widths()[i] == 0) {
        long key = CandidateKeys.key(candidates.queries()[i], candidates.positions()[i]);
        int at = keys[next] == key ? next : Arrays.binarySearch(keys, key);
        firstCells[i] = measures[WIDTH * at];
        rises[i] = measures[WIDTH * at + 1];
        falls[i] = measures[WIDTH * at + 2];
        next = at + 1;
      }
    }
  }
}
