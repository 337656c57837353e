package io.nearmiss.core.engine.locate;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Patterns times letters filtered in a unit of time: random guides of 20 letters, k = 3. */
@State(Scope.Thread)
@OperationsPerInvocation(PatternFilterBenchmark.GUIDES * PatternFilterBenchmark.LETTERS)
public class PatternFilterBenchmark {
  static final int GUIDES = 100;
  static final int LETTERS = 250_000;

  /** Metric, filter and back end. Mismatches are counted beside NGG. */
  @Param({
    "edit-lanes-scalar",
    "edit-lanes-vector",
    "hamming-lanes-scalar",
    "hamming-lanes-vector",
    "hamming-pam-scalar"
  })
  public String method;

  private Search<?> search;
  private Filter<?> filter;
  private SequenceBatch text;

  @Setup
  public void setUp() {
    var random = new Random(1);
    text = SequenceBatch.of("t", Sequences.random(random, "ACGT", LETTERS));
    var guides = Stream.generate(() -> Sequences.random(random, "ACGT", 20)).limit(GUIDES).toList();
    String[] words = method.split("-");
    SearchSpec.Builder spec = Trial.settings().k(3).forwardOnly(true).set(Setting.FILTER, words[1]);
    if (words[0].equals("hamming")) {
      spec.metric(SearchSpec.Metric.HAMMING).pam("NGG");
    }
    Backend backend = Backend.valueOf(words[2].toUpperCase(Locale.ROOT));
    search = LocateSearch.plan(spec.build(), Sequences.batch(guides), null, backend, _ -> {});
    filter = search.newFilter();
  }

  @TearDown
  public void tearDown() {
    filter.close();
    search.close();
  }

  @Benchmark
  public int sift() {
    int chunks = 0;
    filter.open(text, 0);
    while (filter.next() != null) {
      chunks++;
    }
    return chunks;
  }
}
