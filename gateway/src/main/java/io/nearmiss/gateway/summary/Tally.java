package io.nearmiss.gateway.summary;

import io.nearmiss.core.hit.HitBatch;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The cells of one target: one for each sample that has hit it, and their sum. */
final class Tally {
  private final int length;
  private final SortedMap<String, Cell> samples = new TreeMap<>();

  /** The only sample's own cell, until there is a second. */
  private Cell whole;

  Tally(int length) {
    this.length = length;
    whole = new Cell(length);
  }

  void addHits(String sample, HitBatch batch, int from, int to, boolean onQuery) {
    cellFor(sample).addHits(batch, from, to, onQuery);
    if (samples.size() > 1) {
      whole.addHits(batch, from, to, onQuery);
    }
  }

  void addRead(String sample, int tied) {
    cellFor(sample).addRead(tied);
    if (samples.size() > 1) {
      whole.addRead(tied);
    }
  }

  void restore(String sample, byte[] packed) {
    Cell stored = Cell.unpack(packed, length);
    cellFor(sample).add(stored);
    if (samples.size() > 1) {
      whole.add(stored);
    }
  }

  /** A sample's cell, or that of the whole run for null. It is empty if the sample has no hits. */
  Cell cell(@Nullable String sample) {
    Cell cell = sample == null ? whole : samples.get(sample);
    return cell != null ? cell : new Cell(length);
  }

  Map<String, Cell> samples() {
    return samples;
  }

  private Cell cellFor(String sample) {
    Cell cell = samples.get(sample);
    if (cell == null) {
      cell = samples.isEmpty() ? whole : new Cell(length);
      if (samples.size() == 1) {
        whole = new Cell(length).add(whole);
      }
      samples.put(sample, cell);
    }
    return cell;
  }
}
