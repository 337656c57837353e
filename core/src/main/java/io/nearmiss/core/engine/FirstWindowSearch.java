package io.nearmiss.core.engine;

import io.nearmiss.core.engine.indexed.IndexedSearch;
import io.nearmiss.core.engine.indexed.WindowFinder;
import io.nearmiss.core.engine.indexed.WindowIndex;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.Stages;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Says only which reads share a window with the reference. It gives a window search ever longer
 * stretches of each read, which overlap by a window less one letter, until one of them has a hit.
 * While the search uses a stored index, the stretches are looked up there, up to the first window.
 */
final class FirstWindowSearch extends Search<FirstWindowSearch.Part> {
  private static final int FIRST_WINDOWS = 512;
  private static final int GROWTH = 4;
  private static final int PART_LETTERS = 1 << 20;

  /** The windows that start at letters {@code [from, to)} of a batch. */
  record Part(SequenceBatch batch, int from, int to) {}

  private final Search<?> windows;
  private final int firstWindows;
  private final int partLetters;

  FirstWindowSearch(Search<?> windows) {
    this(windows, Math.max(FIRST_WINDOWS, GROWTH * windows.spec().window()), PART_LETTERS);
  }

  FirstWindowSearch(Search<?> windows, int firstWindows, int partLetters) {
    super(windows);
    this.windows = windows;
    this.firstWindows = firstWindows;
    this.partLetters = partLetters;
  }

  @Override
  public int parts(SequenceBatch batch) {
    return Math.max(1, Math.ceilDiv(batch.totalLetters(), partLetters));
  }

  @Override
  public Filter<Part> newFilter() {
    return Filter.ofOneChunk(
        (batch, part) -> {
          long letters = batch.totalLetters();
          int parts = parts(batch);
          return new Part(
              batch, (int) (letters * part / parts), (int) (letters * (part + 1) / parts));
        });
  }

  @Override
  public Verifier<Part> newVerifier() {
    return new StretchVerifier();
  }

  @Override
  public void close() {
    windows.close();
  }

  private final class StretchVerifier implements Verifier<Part> {
    private final Stages<?> stages = new Stages<>(windows);
    private final BitSet matched = new BitSet();
    private @Nullable WindowFinder finder;

    @Override
    public HitBatch verify(Part part) {
      matched.clear();
      long done = 0;
      for (long count = firstWindows; done < part.to() - part.from(); count *= GROWTH) {
        searchStretches(part, done, count);
        done += count;
      }
      var marks = new HitBatch.Builder();
      matched.stream().forEach(marks::addMark);
      return marks.take();
    }

    @Override
    public void close() {
      stages.close();
    }

    /** Searches {@code count} windows of each unmatched record, after those that are done. */
    private void searchStretches(Part part, long done, long count) {
      ByteRows letters = part.batch().letters();
      int window = spec.window();
      var stretches = new ByteRows.Builder();
      IntStream.Builder owners = IntStream.builder();
      for (int record = letters.rowAt(part.from());
          record < letters.size() && letters.start(record) < part.to();
          record++) {
        long from = Math.max(letters.start(record), part.from()) + done;
        long to = Math.min(letters.end(record), Math.min(from + count, part.to()) + window - 1);
        if (to - from >= window && !matched.get(record)) {
          stretches.append(letters.bytes(), (int) from, (int) to).endRow();
          owners.add(record);
        }
      }
      if (stretches.size() > 0) {
        search(stretches.take(), owners.build().toArray());
      }
    }

    private void search(ByteRows stretches, int[] owners) {
      Optional<WindowIndex> index =
          windows instanceof IndexedSearch indexed ? indexed.indexInUse() : Optional.empty();
      if (index.isEmpty()) {
        stages.run(
            SequenceBatch.bare(ByteRows.empty(stretches.size()), stretches),
            hits ->
                IntStream.range(0, hits.size())
                    .forEach(hit -> matched.set(owners[hits.record(hit)])));
        return;
      }
      if (finder == null) {
        finder = new WindowFinder(index.get(), spec.bothStrands(), stats);
      }
      for (int row = 0; row < stretches.size(); row++) {
        if (finder.hasWindow(stretches.bytes(), stretches.start(row), stretches.end(row))) {
          matched.set(owners[row]);
        }
      }
    }
  }
}
