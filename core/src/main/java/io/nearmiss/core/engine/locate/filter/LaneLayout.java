package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A set of excerpts made ready for the lanes: their symbols, programs and needs of context. */
final class LaneLayout {
  /** The symbol whose planes stay empty, so that it never mismatches. */
  private static final int PADDING = 0;

  final int errors;

  /** Whether the kernel counts mismatches. Counting edits also finds them all, more slowly. */
  final boolean gapless;

  final List<LaneProgram> programs = new ArrayList<>();

  /** The steps that a kernel takes past the end of a stripe. */
  final int extraSteps;

  private final int[] symbolOfCode = new int[256];
  private final int[][] lettersOf;

  /** The letters before the first start and after the last at which an excerpt may begin. */
  private final int lead;

  private final int trail;

  /** The letters that a kernel reads past the end of a stripe. */
  private final int overlap;

  LaneLayout(List<Excerpt> excerpts) {
    Query any = excerpts.getFirst().probe().query();
    errors = any.maxErrors();
    gapless = any.maxGaps() == 0 && errors <= LaneKernel.MAX_MISMATCHES;
    var symbols = new ArrayList<int[]>();
    symbols.add(new int[0]);
    int mostBefore = 0;
    int mostSkipped = 0;
    int mostRows = 0;
    int mostRead = 0;
    for (Excerpt excerpt : excerpts) {
      StrandedPattern probe = excerpt.probe();
      byte[] rows = Arrays.copyOfRange(probe.query().codes(), excerpt.from(), excerpt.to());
      for (byte[] codes : List.of(rows, probe.before(), probe.after())) {
        for (byte code : codes) {
          if (symbolOfCode[code & 0xff] == PADDING) {
            symbolOfCode[code & 0xff] = symbols.size();
            symbols.add(Stripes.lettersMatching(any.alphabet(), code));
          }
        }
      }
      mostBefore = Math.max(mostBefore, probe.before().length);
      mostSkipped = Math.max(mostSkipped, excerpt.from());
      mostRows = Math.max(mostRows, excerpt.length());
      int read = checksAfter(probe) ? probe.query().length() + probe.after().length : excerpt.to();
      mostRead = Math.max(mostRead, read);
    }
    lettersOf = symbols.toArray(int[][]::new);
    lead = gapless ? mostBefore : 0;
    trail = gapless ? 0 : mostSkipped + any.maxGaps();
    extraSteps = gapless ? 0 : Math.ceilDiv(mostRows + any.maxGaps(), Hints.GROUP) * Hints.GROUP;
    overlap = gapless ? lead + mostRead : extraSteps;
    for (Excerpt excerpt : excerpts) {
      programs.add(gapless ? mismatchProgram(excerpt) : editProgram(excerpt));
    }
  }

  int symbols() {
    return lettersOf.length;
  }

  Stripes newStripes() {
    return new Stripes(lettersOf);
  }

  /** Lays out the text in which the hints' stretch can be sifted. */
  void lay(SequenceBatch batch, Hints hints, Stripes stripes) {
    stripes.lay(
        batch.letters().bytes(), hints.from() - lead, hints.to() - hints.from() + trail, overlap);
  }

  /** The groups of steps that a kernel takes along the stripes. */
  int groups(Stripes stripes) {
    return (stripes.length + extraSteps) / Hints.GROUP;
  }

  private static boolean checksAfter(StrandedPattern probe) {
    return probe.after().length > 0 && probe.query().length() <= Excerpt.REACH;
  }

  private LaneProgram editProgram(Excerpt excerpt) {
    byte[] codes = excerpt.probe().query().codes();
    int[] rows = IntStream.range(excerpt.from(), excerpt.to()).map(i -> row(codes[i], 0)).toArray();
    return new LaneProgram(excerpt.probe().id(), excerpt.to() - 1, rows, new int[0]);
  }

  private LaneProgram mismatchProgram(Excerpt excerpt) {
    StrandedPattern probe = excerpt.probe();
    byte[] codes = probe.query().codes();
    int[] rows = new int[Math.ceilDiv(excerpt.length(), 4) * 4];
    for (int i = excerpt.from(); i < excerpt.to(); i++) {
      rows[i - excerpt.from()] = row(codes[i], lead + i);
    }
    byte[] before = probe.before();
    byte[] after = checksAfter(probe) ? probe.after() : new byte[0];
    int[] strict = new int[before.length + after.length];
    for (int i = 0; i < before.length; i++) {
      strict[i] = row(before[i], lead - before.length + i);
    }
    for (int i = 0; i < after.length; i++) {
      strict[before.length + i] = row(after[i], lead + codes.length + i);
    }
    return new LaneProgram(probe.id(), -lead, rows, strict);
  }

  private int row(byte code, int step) {
    return (step * lettersOf.length + symbolOfCode[code & 0xff]) * Stripes.WORDS;
  }
}
