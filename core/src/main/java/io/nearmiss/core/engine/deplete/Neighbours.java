package io.nearmiss.core.engine.deplete;

import io.nearmiss.core.index.HostIndex;
import io.nearmiss.core.index.HostLookup;
import io.nearmiss.core.index.Syncmers;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.ByteRows;

/**
 * Finds the host's seeds that are one edit from a part of a read. At 92% accuracy, 7% of reads of
 * 150 bases have no exact seed, but only 0.04% have none of these.
 *
 * <p>It looks up 130 copies of the read, each with the same kind of edit once in every 19 letters.
 * Between them they hold every neighbour of every part. One thread at a time.
 */
final class Neighbours {
  /** A longer read makes up for the rest with its exact seeds. All phases of this fit a block. */
  static final int MOST_LETTERS = 160;

  /** Takes a seed, with the part of the read that it stands for. */
  @FunctionalInterface
  interface Sink {
    void accept(int offset, int length, long range);
  }

  private final HostLookup lookup;
  private final byte[] read = new byte[MOST_LETTERS];
  private final int[] starts = new int[Syncmers.LENGTH + 1];
  private int skipped;
  private int length;

  Neighbours(HostIndex index) {
    lookup = new HostLookup(index);
  }

  /** Takes the middle of a read, since adapters and failed cycles are at its ends. */
  void find(ByteRows letters, int row, Sink sink) {
    length = Math.min(letters.length(row), MOST_LETTERS);
    skipped = (letters.length(row) - length) / 2;
    int from = letters.start(row) + skipped;
    Alphabet.DNA.encode(letters.bytes(), from, from + length, read);
    findEdited(-1, 0, sink);
    for (int turn = 1; turn < 4; turn++) {
      findEdited(0, turn, sink);
      findEdited(1, turn, sink);
    }
  }

  /**
   * @param growth whether an edit drops a letter (-1), replaces it (0) or adds one before it (1)
   * @param turn which of the three other bases it writes
   */
  private void findEdited(int growth, int turn, Sink sink) {
    int period = Syncmers.LENGTH - Math.max(0, growth);
    for (int phase = 0; phase < period; phase++) {
      starts[phase + 1] = writeCopy(starts[phase], phase, period, growth, turn);
    }
    int count = lookup.find(Math.max(0, starts[period] - Syncmers.LENGTH));
    for (int seed = 0, phase = 0; seed < count; seed++) {
      if (lookup.range(seed) != 0) {
        while (lookup.offset(seed) >= starts[phase + 1]) {
          phase++;
        }
        int inCopy = lookup.offset(seed) - starts[phase];
        int editsBefore = Math.ceilDiv(inCopy - phase - Math.min(0, growth), period + growth);
        int offset = skipped + inCopy - growth * editsBefore;
        sink.accept(offset, Syncmers.LENGTH - growth, lookup.range(seed));
      }
    }
  }

  /** Ends the copy with an unknown letter, so that no seed spans two, and returns its end. */
  private int writeCopy(int start, int phase, int period, int growth, int turn) {
    byte[] text = lookup.codes();
    int end = start;
    int done = 0;
    for (int at = phase; at < length; at += period) {
      System.arraycopy(read, done, text, end, at - done);
      end += at - done;
      if (growth >= 0) {
        text[end++] = (byte) (read[at] * 0x11 >> turn & 0xf);
      }
      done = growth > 0 ? at : at + 1;
    }
    System.arraycopy(read, done, text, end, length - done);
    end += length - done;
    text[end] = 0;
    return end + 1;
  }
}
