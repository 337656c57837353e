package io.nearmiss.core.engine.locate;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.index.IndexFile;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexedTargetTest {
  @Test
  void theIndexGivesTheOraclesHitsAtAnyStride(@TempDir Path folder) {
    var random = new Random(9);
    int byIndex = 0;
    for (int round = 0; round < 120; round++) {
      Trial trial = Trial.random(random, round % 4 == 0 ? 120 : 40, 3);
      if (trial.settings.build().alphabet() != Alphabet.DNA || trial.records.totalLetters() == 0) {
        continue;
      }
      Path file = folder.resolve(round + ".nmi");
      try (var records = ReferenceSource.of(trial.records)) {
        IndexFile.write(records, 1 + round % 3, 1, file);
      }
      try (var source = ReferenceSource.of(List.of(file), _ -> {})) {
        trial.settings.set(Setting.FILTER, "index");
        List<String> plans =
            trial.check(Backend.SCALAR, trial.smallSizes(random), source.index()).plans();
        byIndex += plans.stream().anyMatch(plan -> plan.contains("index")) ? 1 : 0;
      }
    }
    assertThat(byIndex).isGreaterThan(50);
  }

  @Test
  void autoTakesTheIndexOnlyWhereItIsCheaper() {
    String text = Sequences.random(new Random(10), "ACGT", 50_000);
    var trial =
        new Trial(
            Trial.settings().k(3).forwardOnly(true),
            List.of(text.substring(100, 160), text.substring(900, 912)),
            List.of(text));
    try (var source = ReferenceSource.of(trial.records)) {
      assertThat(trial.check(Backend.SCALAR, null, source.index()).plans())
          .containsExactly(
              "scalar lanes for 1 pattern strand, verified by myers",
              "the target's index for 1 pattern strand, verified by myers");
    }
  }

  @Test
  void anIndexStreamsItsSequencesWhole() {
    String lengthy = Sequences.random(new Random(11), "ACGTN", 20_000);
    var given = SequenceBatch.of("a", "acgu", "b", "", "c", "TRT", "d", lengthy, "e", "G");
    try (var source = ReferenceSource.of(given)) {
      var records = new IndexedRecords(source.reference(Alphabet.DNA));
      List<String> seen = new ArrayList<>();
      for (SequenceBatch batch; (batch = records.next(8)) != null; seen.add("|")) {
        for (int i = 0; i < batch.size(); i++) {
          seen.add(batch.name(i) + "=" + batch.letters().text(i));
        }
      }
      assertThat(seen)
          .containsExactly("a=ACGT", "b=", "c=TNT", "|", "d=" + lengthy, "|", "e=G", "|");
    }
  }
}
