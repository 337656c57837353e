package io.nearmiss.core.engine.locate;

import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.IntStream;

/**
 * Targets that are circles. Each is searched with some of its end before it and some of its start
 * after it, and the hits that start in the target itself are kept. One that crosses the origin ends
 * past the target's length. Thread-safe.
 */
public final class Circles {
  /** Room for the valley of distances around a hit, which decides where the hit ends. */
  private static final int CONTEXT = 256;

  /** The letters added on each side; none if the targets are lines after all. */
  final int margin;

  /** The parts of a batch share one copy. The key is the batch's array of offsets, by identity. */
  private final Map<Object, SequenceBatch> lengthened = new WeakHashMap<>();

  Circles(PatternSet patterns, boolean circular) {
    int longest = IntStream.of(patterns.catalog.lengths()).max().orElse(0);
    margin = circular ? 2 * (longest + patterns.maxGaps()) + patterns.pams.longest() + CONTEXT : 0;
  }

  /** Letters of a record that is taken as a circle, from a position that may lie outside it. */
  public static byte[] around(ByteRows records, int record, int from, int count) {
    byte[] letters = new byte[count];
    copyAround(records, record, from, letters, 0, count);
    return letters;
  }

  private static void copyAround(
      ByteRows records, int record, int from, byte[] into, int offset, int count) {
    int length = records.length(record);
    for (int done = 0, step; done < count; done += step) {
      int at = Math.floorMod((long) from + done, length);
      step = Math.min(count - done, length - at);
      System.arraycopy(records.bytes(), records.start(record) + at, into, offset + done, step);
    }
  }

  /** The letters to search in place of a batch. */
  synchronized SequenceBatch lengthened(SequenceBatch batch) {
    return margin == 0
        ? batch
        : lengthened.computeIfAbsent(batch.letters().offsets(), _ -> lengthen(batch));
  }

  private SequenceBatch lengthen(SequenceBatch batch) {
    int[] offsets = new int[batch.size() + 1];
    for (int record = 0; record < batch.size(); record++) {
      long end =
          offsets[record] + (batch.length(record) == 0 ? 0 : batch.length(record) + 2L * margin);
      if (end > ByteRows.MAX_BYTES) {
        throw new BadInputException(
            "the targets and patterns are too long to search across the origin");
      }
      offsets[record + 1] = (int) end;
    }
    byte[] letters = new byte[offsets[batch.size()]];
    for (int record = 0; record < batch.size(); record++) {
      copyAround(
          batch.letters(),
          record,
          -margin,
          letters,
          offsets[record],
          offsets[record + 1] - offsets[record]);
    }
    return SequenceBatch.bare(batch.names(), new ByteRows(letters, offsets));
  }
}
