package io.nearmiss.core.hit;

import java.util.Arrays;

/**
 * Hits of one batch of streamed records, in output order. Never changed once built.
 *
 * <p>A hit pairs a streamed record with a reference sequence. The record is the query, except in
 * {@code locate}, where the reference holds the patterns and the record is the target. Coordinates
 * are 0-based, half-open and on each sequence's forward strand.
 *
 * @param fields eight ints a hit: record, {@code sequence << 1 | reverse}, query start and end,
 *     target start and end, distance, and the end of its runs in {@code cigars}
 * @param cigars every hit's {@link Cigar} runs, end to end
 */
public record HitBatch(int[] fields, int[] cigars) {
  public static final HitBatch EMPTY = new HitBatch(new int[0], new int[0]);
  private static final int WIDTH = 8;

  public int size() {
    return fields.length / WIDTH;
  }

  public int record(int hit) {
    return fields[hit * WIDTH];
  }

  public int sequence(int hit) {
    return fields[hit * WIDTH + 1] >>> 1;
  }

  public boolean reverse(int hit) {
    return (fields[hit * WIDTH + 1] & 1) != 0;
  }

  public int queryStart(int hit) {
    return fields[hit * WIDTH + 2];
  }

  public int queryEnd(int hit) {
    return fields[hit * WIDTH + 3];
  }

  public int targetStart(int hit) {
    return fields[hit * WIDTH + 4];
  }

  public int targetEnd(int hit) {
    return fields[hit * WIDTH + 5];
  }

  public int distance(int hit) {
    return fields[hit * WIDTH + 6];
  }

  public int cigarStart(int hit) {
    return hit == 0 ? 0 : cigarEnd(hit - 1);
  }

  public int cigarEnd(int hit) {
    return fields[hit * WIDTH + 7];
  }

  public String cigar(int hit) {
    return Cigar.text(cigars, cigarStart(hit), cigarEnd(hit));
  }

  /** The letters that the hit's CIGAR marks as equal. */
  public int matches(int hit) {
    int matches = 0;
    for (int i = cigarStart(hit); i < cigarEnd(hit); i++) {
      matches += Cigar.operation(cigars[i]) == Cigar.MATCH ? Cigar.length(cigars[i]) : 0;
    }
    return matches;
  }

  public long sizeInBytes() {
    return 4L * fields.length + 4L * cigars.length;
  }

  /** Collects hits. */
  public static final class Builder {
    private int[] fields = new int[64 * WIDTH];
    private int[] cigars = new int[256];
    private int size;
    private int runs;

    public void add(
        int record,
        int sequence,
        boolean reverse,
        int queryStart,
        int queryEnd,
        int targetStart,
        int targetEnd,
        int distance,
        Cigar cigar) {
      reserve(1, cigar.size());
      System.arraycopy(cigar.runs(), 0, cigars, runs, cigar.size());
      runs += cigar.size();
      int at = size++ * WIDTH;
      fields[at] = record;
      fields[at + 1] = sequence << 1 | (reverse ? 1 : 0);
      fields[at + 2] = queryStart;
      fields[at + 3] = queryEnd;
      fields[at + 4] = targetStart;
      fields[at + 5] = targetEnd;
      fields[at + 6] = distance;
      fields[at + 7] = runs;
    }

    /** Appends hits {@code [from, to)} of another batch. */
    public void addAll(HitBatch source, int from, int to) {
      int firstRun = source.cigarStart(from);
      int runCount = source.cigarStart(to) - firstRun;
      reserve(to - from, runCount);
      System.arraycopy(source.fields, from * WIDTH, fields, size * WIDTH, (to - from) * WIDTH);
      System.arraycopy(source.cigars, firstRun, cigars, runs, runCount);
      for (int hit = from; hit < to; hit++) {
        fields[size++ * WIDTH + 7] += runs - firstRun;
      }
      runs += runCount;
    }

    /** Appends hits {@code [from, to)} of another batch, under a new record number. */
    public void addAs(int record, HitBatch source, int from, int to) {
      addAll(source, from, to);
      for (int hit = size - (to - from); hit < size; hit++) {
        fields[hit * WIDTH] = record;
      }
    }

    public int size() {
      return size;
    }

    public long sizeInBytes() {
      return 4L * WIDTH * size + 4L * runs;
    }

    /** Returns the hits and empties this builder. */
    public HitBatch take() {
      var taken = new HitBatch(Arrays.copyOf(fields, size * WIDTH), Arrays.copyOf(cigars, runs));
      size = 0;
      runs = 0;
      return taken;
    }

    private void reserve(int moreHits, int moreRuns) {
      if ((size + moreHits) * WIDTH > fields.length) {
        fields = Arrays.copyOf(fields, Math.max(2 * fields.length, (size + moreHits) * WIDTH));
      }
      if (runs + moreRuns > cigars.length) {
        cigars = Arrays.copyOf(cigars, Math.max(2 * cigars.length, runs + moreRuns));
      }
    }
  }
}
