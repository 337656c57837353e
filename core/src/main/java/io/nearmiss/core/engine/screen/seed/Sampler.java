package io.nearmiss.core.engine.screen.seed;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Reference;

/** Walks along a query or a reference at a stride, a block of tuples at a time. */
public final class Sampler {
  /** Copies letters {@code [from, from + length)} of a query or a reference. */
  @FunctionalInterface
  interface Loader {
    void load(Stretch stretch, long from, int length);
  }

  /** Letters {@code [from, to)} of a query or a reference. */
  public record Text(Loader loader, long from, long to) {
    public static Text of(Reference reference) {
      return new Text((stretch, at, n) -> stretch.load(reference, at, n), 0, reference.span());
    }

    public static Text of(byte[] letters, int from, int to) {
      return new Text((stretch, at, n) -> stretch.load(letters, (int) at, n), from, to);
    }

    public long length() {
      return to - from;
    }
  }

  /** Takes blocks of samples, whose places count from {@code origin}. */
  @FunctionalInterface
  public interface Sink {
    /** Returns whether the walk should go on. */
    boolean accept(SampledKmers samples, long origin);
  }

  /** Keeps a block's stretch small when the stride is long. */
  private static final int MAX_STRETCH = 1 << 16;

  private final Stretch stretch;
  private final SampledKmers samples;

  public Sampler(SearchSpec spec, boolean forProbes) {
    stretch = Stretch.of(spec);
    samples = new SampledKmers(forProbes);
  }

  /** Visits the tuples that fit in the text, at multiples of the stride from its start. */
  public void walk(Text text, int stride, KmerKeys keys, Sink sink) {
    walk(text, 0, 1, stride, keys, sink);
  }

  /** The same for one of several equal shares of those tuples. */
  void walk(Text text, int share, int shares, int stride, KmerKeys keys, Sink sink) {
    long tuples = Math.max(0, Math.floorDiv(text.length() - keys.letters(), stride) + 1);
    long firstStart = text.from + tuples * share / shares * stride;
    long lastStart = text.from + (tuples * (share + 1) / shares - 1) * stride;
    int block = Math.clamp(MAX_STRETCH / stride, 1, SampledKmers.BLOCK);
    for (long first = firstStart; first <= lastStart; first += (long) block * stride) {
      int count = (int) Math.min(block, (lastStart - first) / stride + 1);
      long origin = Math.max(text.from, first - Flanks.LETTERS);
      long end = first + (long) (count - 1) * stride + keys.letters() + Flanks.LETTERS;
      text.loader.load(stretch, origin, (int) (Math.min(end, text.to) - origin));
      samples.size = 0;
      stretch.sample((int) (first - origin), count, stride, keys, samples);
      if (!sink.accept(samples, origin)) {
        return;
      }
    }
  }
}
