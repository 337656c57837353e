package io.nearmiss.core.hit;

import java.util.Arrays;

/**
 * Hits of one batch of streamed records, in output order. Once ranked, it never changes.
 *
 * <p>A hit pairs a streamed record with a reference sequence. The record is the query, except in
 * {@code locate}, where the reference holds the patterns and the record is the target. Coordinates
 * are 0-based, half-open and on each sequence's forward strand.
 *
 * @param fields eleven ints a hit: record, {@code sequence << 1 | reverse}, query start and end,
 *     target start and end, distance, the end of its runs in {@code cigars}, score, flags and pair
 * @param cigars every hit's {@link Cigar} runs, end to end
 */
public record HitBatch(int[] fields, int[] cigars) {
  public static final HitBatch EMPTY = new HitBatch(new int[0], new int[0]);

  /** Where a hit stands among its read's hits. */
  public enum Role {
    /** Not ranked, or the streamed record is no read, so that each hit stands alone. */
    ALONE,
    PRIMARY,
    /** The best hit of a further stretch of the read. */
    SUPPLEMENTARY,
    /** A rival of a better hit for the same stretch. */
    SECONDARY
  }

  public static final int WIDTH = 11;
  static final int SCORE = 8;
  static final int FLAGS = 9;
  static final int PAIR = 10;

  // The flags hold the role in bits 0-1, the mate in bits 2-3 and the mapping quality from bit 4.
  private static final int MATE_SHIFT = 2;
  private static final int QUALITY_SHIFT = 4;
  private static final Role[] ROLES = Role.values();

  public int size() {
    return fields.length / WIDTH;
  }

  public int record(int hit) {
    return fields[hit * WIDTH];
  }

  /** The end of a record's hits, of which none is before {@code from}. */
  public int endOfRecord(int record, int from) {
    int to = from;
    for (int size = size(); to < size && record(to) == record; ) {
      to++;
    }
    return to;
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

  /** The alignment score of a gapped hit; 0 for other hits. */
  public int score(int hit) {
    return fields[hit * WIDTH + SCORE];
  }

  public Role role(int hit) {
    return ROLES[fields[hit * WIDTH + FLAGS] & 3];
  }

  public int mappingQuality(int hit) {
    return fields[hit * WIDTH + FLAGS] >>> QUALITY_SHIFT;
  }

  /** 1 or 2 for a hit of a paired read, otherwise 0. */
  public int mate(int hit) {
    return fields[hit * WIDTH + FLAGS] >>> MATE_SHIFT & 3;
  }

  /** The record that holds the hit's letters: for a second mate, the one after {@link #record}. */
  public int read(int hit) {
    return record(hit) + (mate(hit) >> 1);
  }

  /** The other hit of a concordant pair, whose two hits are neighbours. */
  public int partner(int hit) {
    return mate(hit) == 1 ? hit + 1 : hit - 1;
  }

  /** The hit's concordant pair, counted from 1 within its fragment, or 0. */
  public int pair(int hit) {
    return fields[hit * WIDTH + PAIR];
  }

  /** For ranking alone, before the batch is shared. */
  @SuppressWarnings("EnumOrdinal") // The order of the roles is part of the stored format.
  public void setRank(int hit, Role role, int mappingQuality) {
    fields[hit * WIDTH + FLAGS] =
        role.ordinal() | mate(hit) << MATE_SHIFT | mappingQuality << QUALITY_SHIFT;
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

  /** The length of the hit's alignment, gaps included. */
  public int columns(int hit) {
    int columns = 0;
    for (int i = cigarStart(hit); i < cigarEnd(hit); i++) {
      columns += Cigar.length(cigars[i]);
    }
    return columns;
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
      fields[at + SCORE] = 0;
      fields[at + FLAGS] = 0;
      fields[at + PAIR] = 0;
    }

    /** Adds a hit without a place, which says only that the record has hits. */
    public void addMark(int record) {
      reserve(1, 0);
      int at = size++ * WIDTH;
      Arrays.fill(fields, at, at + WIDTH, 0);
      fields[at] = record;
      fields[at + 7] = runs;
    }

    /** Sets the score of the hit that was added last. */
    public void score(int score) {
      fields[(size - 1) * WIDTH + SCORE] = score;
    }

    /** Sets the mate and pair of the hit that was added last. */
    public void mate(int mate, int pair) {
      fields[(size - 1) * WIDTH + FLAGS] = mate << MATE_SHIFT;
      fields[(size - 1) * WIDTH + PAIR] = pair;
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
      return takeFirst(size);
    }

    /** Returns the first hits, and keeps the rest. */
    public HitBatch takeFirst(int count) {
      int takenRuns = count == 0 ? 0 : fields[(count - 1) * WIDTH + 7];
      var taken =
          new HitBatch(Arrays.copyOf(fields, count * WIDTH), Arrays.copyOf(cigars, takenRuns));
      size -= count;
      runs -= takenRuns;
      System.arraycopy(fields, count * WIDTH, fields, 0, size * WIDTH);
      System.arraycopy(cigars, takenRuns, cigars, 0, runs);
      for (int hit = 0; hit < size; hit++) {
        fields[hit * WIDTH + 7] -= takenRuns;
      }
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
