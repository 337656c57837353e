package io.nearmiss.core.engine.probes;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.BitSet;
import java.util.function.Consumer;

/**
 * Turns the window hits of targets on a background into the windows that have none. A window with a
 * letter other than A, C, G, T or U is no oligo, and is left out. One thread at a time.
 */
public final class ProbeFinder {
  private final int window;
  private final Melting melting;
  private final Consumer<Probe> sink;

  /** By offset among the batch's letters, the starts of windows that are in the background. */
  private final BitSet shared = new BitSet();

  public ProbeFinder(int window, Melting melting, Consumer<Probe> sink) {
    this.window = window;
    this.melting = melting;
    this.sink = sink;
  }

  /** Takes the pieces of a {@code screen} that drops no hit, in order. */
  public void accept(Results results) {
    HitBatch hits = results.hits();
    for (int hit = 0; hit < hits.size(); hit++) {
      int origin = results.records().letters().start(hits.record(hit));
      shared.set(origin + hits.queryStart(hit), origin + hits.queryEnd(hit) - window + 1);
    }
    for (int record = results.firstRecord(); record < results.endRecord(); record++) {
      list(results.records(), record);
    }
    if (results.endsBatch()) {
      shared.clear();
    }
  }

  private void list(SequenceBatch targets, int record) {
    ByteRows letters = targets.letters();
    String name = targets.name(record);
    byte[] bases = new byte[window];
    int known = 0;
    for (int at = letters.start(record); at < letters.end(record); at++) {
      known = Alphabet.DNA.code(letters.bytes()[at]) == 0 ? 0 : known + 1;
      int start = at + 1 - window;
      if (known >= window && !shared.get(start)) {
        for (int i = 0; i < window; i++) {
          byte code = Alphabet.DNA.code(letters.bytes()[start + i]);
          bases[i] = (byte) Integer.numberOfTrailingZeros(code);
        }
        sink.accept(describe(name, start - letters.start(record), bases));
      }
    }
  }

  private Probe describe(String name, int start, byte[] bases) {
    char[] text = new char[window];
    int strong = 0;
    for (int i = 0; i < window; i++) {
      text[i] = "ACGT".charAt(bases[i]);
      strong += text[i] == 'C' || text[i] == 'G' ? 1 : 0;
    }
    return new Probe(
        name, start, new String(text), 100.0 * strong / window, melting.temperature(bases));
  }
}
