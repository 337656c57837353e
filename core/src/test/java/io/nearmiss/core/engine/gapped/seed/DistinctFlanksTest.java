package io.nearmiss.core.engine.gapped.seed;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.engine.gapped.GappedSearchTest;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Stages;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("kernel")
class DistinctFlanksTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @EnumSource(names = {"SCALAR", "VECTOR"})
  void thinnedLookUpsLoseNoHit(Backend backend) {
    List<String> panel = panel();
    // Strides of 8 to 11 bases, and k-mers of odd and even length.
    for (SearchSpec spec :
        List.of(
            GappedSearchTest.gapped().build(),
            GappedSearchTest.gapped().window(44).forwardOnly(true).build(),
            GappedSearchTest.gapped().window(40).build(),
            GappedSearchTest.gapped().window(31).k(1).build(),
            SearchSpec.of(Mode.DETECT).build())) {
      try (var source = ReferenceSource.of(Sequences.batch(panel));
          Search<?> search = Planner.plan(spec, source, backend);
          var stages = new Stages<>(search)) {
        var unrelated = SequenceBatch.of("u", Sequences.random(random, "ACGT", 150_000));
        long thinned = 0;
        long all = 0;
        int hits = 0;
        for (int round = 0; round < 2; round++) {
          SequenceBatch reads = barelyAnchored(panel, spec);
          // A new filter knows nothing of the reads yet, and leaves out no look-up.
          search.stats().candidates.reset();
          HitBatch expected = Searches.run(search, reads);
          all += search.stats().candidates.sum();
          stages.run(unrelated, _ -> {});
          stages.run(unrelated, _ -> {});
          search.stats().candidates.reset();
          var found = new HitBatch.Builder();
          stages.run(reads, some -> found.addAll(some, 0, some.size()));
          thinned += search.stats().candidates.sum();
          assertThat(found.take()).as("%s", spec).usingRecursiveComparison().isEqualTo(expected);
          hits += expected.size();
        }
        assertThat(hits).isGreaterThan(200);
        // A stride of 8 has no further letters to test.
        assertThat(thinned).isLessThan(spec.window() == 40 ? all + 1 : all);
      }
    }
  }

  /** Families of alleles, with repeats and palindromes, and enough Ns for whole k-mers as keys. */
  private List<String> panel() {
    List<String> panel = new ArrayList<>();
    for (int family = 0; family < 40; family++) {
      String gene =
          family % 4 == 0
              ? Sequences.repetitiveDna(random, 200)
              : Sequences.random(random, "ACGT", 50 + random.nextInt(400));
      gene += family % 5 == 0 ? Sequences.reverseComplement(gene) : "";
      for (int allele = 0; allele < 3; allele++) {
        panel.add(Sequences.mutate(random, gene, 3 * allele, true));
      }
    }
    panel.add("N".repeat(1 << 17));
    return panel;
  }

  /** Each read holds one window of a target with k edits, often at an end of either. */
  private SequenceBatch barelyAnchored(List<String> panel, SearchSpec spec) {
    List<String> reads = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      String window =
          Sequences.piece(random, panel.get(random.nextInt(panel.size() - 1)), spec.window());
      String read =
          Sequences.random(random, "ACGT", random.nextInt(3) * random.nextInt(100))
              + Sequences.mutate(random, window, spec.maxErrors(0), true)
              + Sequences.random(random, "ACGT", random.nextInt(3) * random.nextInt(100));
      read = random.nextBoolean() ? read : Sequences.reverseComplement(read);
      reads.add(i % 3 == 0 ? read.toLowerCase(Locale.ROOT) : read);
    }
    return Sequences.batch(reads);
  }
}
