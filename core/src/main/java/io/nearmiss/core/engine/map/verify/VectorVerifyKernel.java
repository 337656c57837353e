package io.nearmiss.core.engine.map.verify;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.nearmiss.core.backend.Species;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.sequence.Reference;
import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twin of {@link ScalarVerifyKernel}'s bands. Each lane holds one candidate with its own
 * query, so reads with a single candidate fill the vectors too. Long queries go to the scalar code.
 */
public final class VectorVerifyKernel extends ScalarVerifyKernel {
  private static final VectorSpecies<Integer> INTS = Species.INTS;
  private static final int LANES = INTS.length();
  private static final int MAX_LENGTH = 512;

  /** The ints that hold 32 letters of every lane: three planes. */
  private static final int WORD = 3 * LANES;

  private final int[] text = new int[(MAX_LENGTH / 32 + 4) * WORD];
  private final int[] queries = new int[(MAX_LENGTH / 32 + 4) * WORD];
  private final int[] lengths = new int[LANES];
  private final int[] owners = new int[LANES];

  /** Three vectors: the rows in which cell 0 stayed level, the rises and the falls. */
  private final int[] state = new int[3 * LANES];

  // The candidates that wait in the lanes, their greatest length and their greatest k.
  private int used;
  private int rows;
  private int mostEdits;

  public VectorVerifyKernel(Reference reference) {
    super(reference);
  }

  @Override
  void fillRun(MapCandidates candidates, int from, int to, int[] firstCells, int[] pvs, int[] mvs) {
    QueryGroup group = candidates.group();
    for (int i = from; i < to; i++) {
      int query = candidates.queries()[i];
      if (group.lengths[query] > MAX_LENGTH || candidates.widths()[i] > 0) {
        super.fillRun(candidates, i, i + 1, firstCells, pvs, mvs);
      } else {
        owners[used] = i;
        stage(group, query, candidates.positions()[i]);
      }
      if (used == LANES || (used > 0 && i == to - 1)) {
        fillLanes(firstCells, pvs, mvs);
      }
    }
  }

  /** What lies beyond a lane's last cell has no bearing on its band, and may be stale. */
  private void stage(QueryGroup group, int query, long diagonal) {
    int length = group.lengths[query];
    int k = group.maxErrors[query];
    for (int done = 0, at = used; done < length + 2 * k; done += 64, at += 2 * WORD) {
      put(text, at, reference.bits(Reference.HIGH, diagonal - k + done));
      put(text, at + LANES, reference.bits(Reference.LOW, diagonal - k + done));
      put(text, at + 2 * LANES, reference.bits(Reference.UNKNOWN, diagonal - k + done));
    }
    int block = 3 * group.firstBlocks[query];
    for (int done = 0, at = used; done < length; done += 64, at += 2 * WORD, block += 3) {
      put(queries, at, group.planes[block + QueryGroup.HIGH]);
      put(queries, at + LANES, group.planes[block + QueryGroup.LOW]);
      put(queries, at + 2 * LANES, group.planes[block + QueryGroup.UNKNOWN]);
    }
    lengths[used++] = length;
    rows = Math.max(rows, length);
    mostEdits = Math.max(mostEdits, k);
  }

  private static void put(int[] lanes, int at, long letters) {
    lanes[at] = (int) letters;
    lanes[at + WORD] = (int) (letters >>> 32);
  }

  private void fillLanes(int[] firstCells, int[] pvs, int[] mvs) {
    Arrays.fill(state, 0);
    // One int of text must hold the band in each row of a step, and a step stays within a word.
    int step = Integer.highestOneBit(32 - 2 * mostEdits);
    for (int done = 0; done < rows; done += step) {
      advance(done, Math.min(step, rows - done));
    }
    for (int lane = 0; lane < used; lane++) {
      firstCells[owners[lane]] = rows - state[lane];
      pvs[owners[lane]] = state[LANES + lane];
      mvs[owners[lane]] = state[2 * LANES + lane];
    }
    used = 0;
    rows = 0;
    mostEdits = 0;
  }

  /** A row past a lane's length matches everywhere, which leaves its band as it was. */
  private void advance(int done, int count) {
    int at = (done >>> 5) * WORD;
    int shift = done & 31;
    IntVector high = IntVector.fromArray(INTS, text, at + WORD).lanewise(LSHL, 1);
    IntVector low = IntVector.fromArray(INTS, text, at + WORD + LANES).lanewise(LSHL, 1);
    IntVector unknown = IntVector.fromArray(INTS, text, at + WORD + 2 * LANES).lanewise(LSHL, 1);
    high =
        high.lanewise(LSHL, ~shift).or(IntVector.fromArray(INTS, text, at).lanewise(LSHR, shift));
    low =
        low.lanewise(LSHL, ~shift)
            .or(IntVector.fromArray(INTS, text, at + LANES).lanewise(LSHR, shift));
    unknown =
        unknown
            .lanewise(LSHL, ~shift)
            .or(IntVector.fromArray(INTS, text, at + 2 * LANES).lanewise(LSHR, shift));
    IntVector queryHigh = IntVector.fromArray(INTS, queries, at);
    IntVector queryLow = IntVector.fromArray(INTS, queries, at + LANES);
    IntVector queryUnknown = IntVector.fromArray(INTS, queries, at + 2 * LANES);
    IntVector rowsLeft = IntVector.fromArray(INTS, lengths, 0).sub(done);
    IntVector level = IntVector.fromArray(INTS, state, 0);
    IntVector pv = IntVector.fromArray(INTS, state, LANES);
    IntVector mv = IntVector.fromArray(INTS, state, 2 * LANES);
    for (int row = 0; row < count; row++) {
      int toSign = 31 - shift - row;
      rowsLeft = rowsLeft.sub(1);
      IntVector eq =
          high.lanewise(XOR, queryHigh.lanewise(LSHL, toSign).lanewise(ASHR, 31))
              .or(low.lanewise(XOR, queryLow.lanewise(LSHL, toSign).lanewise(ASHR, 31)))
              .or(unknown.or(queryUnknown.lanewise(LSHL, toSign).lanewise(ASHR, 31)))
              .not()
              .or(rowsLeft.lanewise(ASHR, 31))
              .lanewise(LSHR, row);
      IntVector d0 = eq.and(pv).add(pv).lanewise(XOR, pv).or(eq.or(mv));
      IntVector ph = mv.or(d0.or(pv).not());
      IntVector slid = d0.lanewise(LSHR, 1);
      level = level.add(d0.and(1));
      mv = slid.and(ph);
      pv = d0.and(pv).or(slid.or(ph).not());
    }
    level.intoArray(state, 0);
    pv.intoArray(state, LANES);
    mv.intoArray(state, 2 * LANES);
  }
}
