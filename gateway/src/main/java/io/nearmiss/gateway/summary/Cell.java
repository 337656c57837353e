package io.nearmiss.gateway.summary;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The running totals of one target, in one sample or in all. */
final class Cell {
  private static final int MAX_BINS = 500;
  private static final int MIN_BIN_SIZE = 10;

  /** One whole read. Shares are integers so that their sum does not depend on the reads' order. */
  private static final long WHOLE_SHARE = 720_720;

  private static final int FORMAT = 2;

  /** The objects of an empty cell, and its place in a map. */
  private static final int FIXED_BYTES = 480;

  /** In a cell of all samples: the one sample that has hit the target, until there is a second. */
  @Nullable String onlySample;

  private final int length;
  private final int binSize;
  private final long[] binLetters;
  private final CoveredLetters covered;
  private long hits;
  private long reads;
  private long bestReads;
  private long shares;
  private long letters;
  private long matches;
  private long columns;

  Cell(int length) {
    this.length = length;
    covered = new CoveredLetters(length);
    binSize = Math.max(MIN_BIN_SIZE, Math.ceilDiv(length, MAX_BINS));
    binLetters = new long[Math.ceilDiv(length, binSize)];
  }

  /** Counts hits {@code [from, to)}; {@code onQuery} says which of their sides is this target. */
  void addHits(HitBatch batch, int from, int to, boolean onQuery) {
    hits += to - from;
    int[] runs = batch.cigars();
    for (int run = batch.cigarStart(from), end = batch.cigarStart(to); run < end; run++) {
      columns += Cigar.length(runs[run]);
      matches += Cigar.operation(runs[run]) == Cigar.MATCH ? Cigar.length(runs[run]) : 0;
    }
    for (int hit = from; hit < to; hit++) {
      if (onQuery) {
        cover(batch.queryStart(hit), batch.queryEnd(hit));
      } else {
        cover(batch.targetStart(hit), batch.targetEnd(hit));
      }
    }
  }

  private void cover(int start, int end) {
    letters += end - start;
    covered.add(start, end);
    for (int at = start; at < end; ) {
      int bin = at / binSize;
      int next = (int) Math.min(end, (bin + 1L) * binSize);
      binLetters[bin] += next - at;
      at = next;
    }
  }

  /** Counts a read for which this is one of {@code tied} best targets, or for 0 not a best one. */
  void addRead(int tied) {
    reads++;
    if (tied > 0) {
      bestReads++;
      shares += WHOLE_SHARE / tied;
    }
  }

  /** Adds another cell of the same target. */
  Cell add(Cell other) {
    hits += other.hits;
    reads += other.reads;
    bestReads += other.bestReads;
    shares += other.shares;
    letters += other.letters;
    matches += other.matches;
    columns += other.columns;
    covered.addAll(other.covered);
    for (int bin = 0; bin < binLetters.length; bin++) {
      binLetters[bin] += other.binLetters[bin];
    }
    return this;
  }

  /** Roughly the heap that this holds. */
  long sizeInBytes() {
    return FIXED_BYTES + 8L * binLetters.length + covered.sizeInBytes();
  }

  Figures figures() {
    double breadth = share(covered.count(), length);
    double sharedReads = share(shares, WHOLE_SHARE);
    return new Figures(
        hits,
        reads,
        bestReads,
        sharedReads,
        breadth,
        share(letters, length),
        share(matches, columns),
        sharedReads * breadth);
  }

  Coverage coverage(String target) {
    double[] depth = new double[binLetters.length];
    double[] breadth = new double[binLetters.length];
    for (int bin = 0; bin < binLetters.length; bin++) {
      long start = (long) bin * binSize;
      long end = Math.min(length, start + binSize);
      depth[bin] = share(binLetters[bin], end - start);
      breadth[bin] = share(covered.countWithin(start, end), end - start);
    }
    return new Coverage(target, length, binSize, depth, breadth);
  }

  /** Only the bins between the first and last that hits have reached are written. */
  byte[] pack() {
    var out = new Packer().number(FORMAT).text(Objects.requireNonNullElse(onlySample, ""));
    out.number(hits).number(reads).number(bestReads).number(shares);
    out.number(letters).number(matches).number(columns);
    int from = 0;
    int to = binLetters.length;
    while (from < to && binLetters[from] == 0) {
      from++;
    }
    while (from < to && binLetters[to - 1] == 0) {
      to--;
    }
    out.number(from).number(to);
    for (int bin = from; bin < to; bin++) {
      out.number(binLetters[bin]);
    }
    return out.bytes(covered.pack()).toCheckedBytes();
  }

  static Cell unpack(byte[] packed, int length) {
    Unpacker in = Unpacker.checked(packed, "the stored summary");
    if (in.integer() != FORMAT) {
      throw new DamagedDataException("the stored summary has an unknown format");
    }
    var cell = new Cell(length);
    String only = in.text();
    cell.onlySample = only.isEmpty() ? null : only;
    cell.hits = in.number();
    cell.reads = in.number();
    cell.bestReads = in.number();
    cell.shares = in.number();
    cell.letters = in.number();
    cell.matches = in.number();
    cell.columns = in.number();
    for (int bin = in.integer(), end = in.integer(); bin < end; bin++) {
      cell.binLetters[bin] = in.number();
    }
    cell.covered.restore(in.bytes());
    return cell;
  }

  private static double share(long part, long whole) {
    return whole == 0 ? 0 : (double) part / whole;
  }
}
