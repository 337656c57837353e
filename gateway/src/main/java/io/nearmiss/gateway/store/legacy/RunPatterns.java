package io.nearmiss.gateway.store.legacy;

import io.nearmiss.core.io.table.PatternFile;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.pipeline.StoredReference;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A locate run's patterns. Its hits refer to them by number, so it keeps the rules it began with.
 */
public final class RunPatterns {
  public static final String OUTDATED =
      "this release reads the run's patterns differently from the release that began the run;"
          + " its stored hits are intact, but it takes no more input, so cancel it and start a new run";

  private final SearchSpec spec;
  private final StoredReference reference;
  private final boolean ofFirstRelease;
  private volatile @Nullable Boolean outdated;

  public RunPatterns(SearchSpec spec, StoredReference reference, boolean ofFirstRelease) {
    this.spec = spec;
    this.reference = reference;
    this.ofFirstRelease = ofFirstRelease;
  }

  /** The patterns that the stored hits are of. */
  public SequenceBatch read() {
    return ofFirstRelease ? PatternsV1.read(reference.checked().file()) : readAsToday();
  }

  /** Whether a search would now look for other patterns than those of the stored hits. */
  public boolean areOutdated() {
    Boolean known = outdated;
    if (known == null) {
      known = ofFirstRelease && spec.streamsTargets() && readingsDiffer();
      outdated = known;
    }
    return known;
  }

  private boolean readingsDiffer() {
    try {
      SequenceBatch then = read();
      SequenceBatch now = readAsToday();
      return then.size() != now.size()
          || !IntStream.range(0, now.size())
              .allMatch(
                  i ->
                      then.name(i).equals(now.name(i))
                          && then.letters().text(i).equalsIgnoreCase(now.letters().text(i)));
    } catch (BadInputException _) {
      return true;
    }
  }

  private SequenceBatch readAsToday() {
    return PatternFile.read(List.of(reference.checked().file()), spec.alphabet(), _ -> {});
  }
}
