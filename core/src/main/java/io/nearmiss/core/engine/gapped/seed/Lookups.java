package io.nearmiss.core.engine.gapped.seed;

import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** The look-ups of some whole records that found a seed, by record and along each record. */
public final class Lookups {
  private static final int FIELDS = 6;

  public final SequenceBatch batch;

  /** Says when nobody wants the hits any more. */
  public final BooleanSupplier abandoned;

  /** Whether look-ups were left out whose seeds are too weak to have an anchor. */
  public boolean thinned;

  /** False for {@link #ofStrands}. */
  public boolean inTable = true;

  // The records that were looked up, with seeds or without.
  public int firstRecord;
  public int endRecord;

  private int[] fields = new int[FIELDS * 256];
  private int size;

  public Lookups(SequenceBatch batch, BooleanSupplier abandoned) {
    this.batch = batch;
    this.abandoned = abandoned;
  }

  /** For a search without a table: an entry for each strand, which holds no seed. */
  public static Lookups ofStrands(
      SequenceBatch batch, boolean bothStrands, BooleanSupplier abandoned) {
    var strands = new Lookups(batch, abandoned);
    strands.inTable = false;
    for (int record = 0; record < batch.size(); record++) {
      strands.add(record, false, 0, 0, 0, 0);
      if (bothStrands) {
        strands.add(record, true, 0, 0, 0, 0);
      }
    }
    return strands;
  }

  public void add(
      int record, boolean reverse, int start, int flanks, int firstSeed, int bucketEnd) {
    if (FIELDS * size == fields.length) {
      fields = Arrays.copyOf(fields, Math.multiplyExact(2, fields.length));
    }
    int at = FIELDS * size++;
    fields[at] = record;
    fields[at + 1] = reverse ? ~start : start;
    fields[at + 2] = flanks;
    fields[at + 3] = firstSeed;
    fields[at + 4] = bucketEnd;
  }

  public int size() {
    return size;
  }

  public int record(int lookup) {
    return fields[FIELDS * lookup];
  }

  /** The first look-up of the next record. */
  public int endOfRecord(int lookup) {
    int end = lookup + 1;
    while (end < size && record(end) == record(lookup)) {
      end++;
    }
    return end;
  }

  public boolean reverse(int lookup) {
    return fields[FIELDS * lookup + 1] < 0;
  }

  /** Where the k-mer starts on its own strand. */
  public int start(int lookup) {
    int start = fields[FIELDS * lookup + 1];
    return start < 0 ? ~start : start;
  }

  public int flanks(int lookup) {
    return fields[FIELDS * lookup + 2];
  }

  /** The bucket's first entry that passed. The verifier tests the rest, as it can skip most. */
  public int firstSeed(int lookup) {
    return fields[FIELDS * lookup + 3];
  }

  public int firstPosition(int lookup) {
    return fields[FIELDS * lookup + 5];
  }

  public void setLastPosition(int position) {
    fields[FIELDS * size - 1] = position;
  }

  /** Fetches each first seed's position, in a loop whose cache misses overlap. */
  void fetchPositions(SeedTable table) {
    for (int lookup = 0; lookup < size; lookup++) {
      fields[FIELDS * lookup + 5] = table.position(firstSeed(lookup));
    }
  }

  public int bucketEnd(int lookup) {
    return fields[FIELDS * lookup + 4];
  }

  /** Those of look-ups {@code [from, to)} that are on one strand, in order along that strand. */
  public int[] onStrand(int from, int to, boolean reverse) {
    int[] chosen = new int[to - from];
    int count = 0;
    for (int i = from; i < to; i++) {
      int lookup = reverse ? from + to - 1 - i : i;
      if (reverse(lookup) == reverse) {
        chosen[count++] = lookup;
      }
    }
    return Arrays.copyOf(chosen, count);
  }

  public void checkAbandoned() {
    if (abandoned.getAsBoolean()) {
      throw new CancellationException();
    }
  }
}
