package io.nearmiss.core.engine.locate.filter;

import static io.nearmiss.core.engine.locate.filter.Stripes.WORDS;

import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;

/** Runs every probe over the text's stripes on the processor. One thread at a time. */
final class LaneFilter {
  private final LaneLayout layout;
  private final Stripes stripes;
  private final long[] state = new long[(2 * Excerpt.REACH + Integer.SIZE) * WORDS];
  private long[] flags = new long[0];

  LaneFilter(LaneLayout layout) {
    this.layout = layout;
    stripes = layout.newStripes();
  }

  void sift(LaneKernel kernel, SequenceBatch batch, Hints hints) {
    layout.lay(batch, hints, stripes);
    int groups = layout.groups(stripes);
    if (flags.length != groups * WORDS) {
      flags = new long[groups * WORDS];
    }
    for (int block = 0; block < stripes.blocks; block++) {
      for (LaneProgram program : layout.programs) {
        if (layout.gapless) {
          countMismatches(kernel, program, block * stripes.blockSize);
        } else {
          countEdits(kernel, program, block * stripes.blockSize);
        }
        collect(program, block, hints);
      }
    }
  }

  private void countMismatches(LaneKernel kernel, LaneProgram program, int first) {
    int stride = stripes.stride();
    for (int to = 0, at = first; to < flags.length; to += WORDS, at += Hints.GROUP * stride) {
      kernel.mismatches(
          stripes.planes, at, stride, program.rows(), program.strict(), layout.errors, flags, to);
    }
  }

  private void countEdits(LaneKernel kernel, LaneProgram program, int first) {
    int[] rows = program.rows();
    int bits = program.counterBits(layout.errors);
    // Before any text, each row is one above the last, and the distance is the excerpt's length.
    int counter = rows.length - layout.errors - 1;
    for (int i = 0; i < 2 * rows.length + bits; i++) {
      int set = i < 2 * rows.length ? ~i & 1 : counter >> (i - 2 * rows.length) & 1;
      Arrays.fill(state, i * WORDS, (i + 1) * WORDS, -set);
    }
    int stride = stripes.stride();
    for (int to = 0, at = first; to < flags.length; to += WORDS, at += Hints.GROUP * stride) {
      kernel.edits(stripes.planes, at, stride, rows, state, bits, flags, to);
    }
  }

  private void collect(LaneProgram program, int block, Hints hints) {
    for (int i = nextFlagged(0); i < flags.length; i = nextFlagged(i + 1)) {
      stripes.hint(program, block * WORDS + i % WORDS, i / WORDS, flags[i], hints);
    }
  }

  private int nextFlagged(int from) {
    int i = from;
    while (i < flags.length && flags[i] == 0) {
      i++;
    }
    return i;
  }
}
