package io.nearmiss.core.engine.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Oracle;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A seeded reference with reads drawn from it. */
record MapCase(SequenceBatch reference, SequenceBatch reads) {
  static MapCase random(Random random, int letters, int readCount, int longest, int edits) {
    String text = Sequences.repetitiveDna(random, letters);
    int cut = random.nextInt(letters);
    List<String> targets =
        List.of(text.substring(0, cut), "", Sequences.piece(random, text, 30), text.substring(cut));
    List<String> reads = new ArrayList<>();
    for (int i = 0; i < readCount; i++) {
      String from = i % 5 == 0 ? text : targets.get(3 * random.nextInt(2));
      String read =
          Sequences.piece(random, from, longest - random.nextInt(i % 2 == 0 ? longest : 3));
      read = Sequences.mutate(random, read, random.nextInt(edits + 2), random.nextBoolean());
      reads.add(random.nextBoolean() ? read : Sequences.reverseComplement(read));
    }
    return new MapCase(Sequences.batch(targets), Sequences.batch(reads));
  }

  HitBatch run(SearchSpec spec, Backend backend, MapSearch.Bounds bounds) {
    try (var source = ReferenceSource.of(reference);
        var search = new MapSearch(spec, source, backend, bounds)) {
      return Searches.run(search, reads);
    }
  }

  void assertRight(SearchSpec spec, HitBatch hits) {
    assertThat(Searches.rows(hits)).as("%s", spec).isEqualTo(Oracle.hits(spec, reference, reads));
    Searches.assertCigarsReplay(spec, reference, reads, hits);
  }

  static void assertSame(HitBatch actual, HitBatch expected) {
    assertThat(Searches.rows(actual)).isEqualTo(Searches.rows(expected));
    assertThat(actual.cigars()).isEqualTo(expected.cigars());
  }
}
