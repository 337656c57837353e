package io.nearmiss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.oracle.Sequences;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DetectorTest {
  private static final String GENE =
      Sequences.random(new Random(1), "ACGT", 400)
          + "CAT"
          + Sequences.random(new Random(2), "ACGT", 400);
  private static final String SHORTENED = GENE.substring(0, 401) + GENE.substring(402);

  @TempDir Path folder;

  @Test
  void callsOneSampleFromSeveralFiles() throws IOException {
    Path panel = Files.writeString(folder.resolve("panel.fa"), ">gene\n" + GENE + "\n");
    String part = GENE.substring(0, 401) + "G" + GENE.substring(402, 600);
    String records =
        IntStream.range(0, 20)
            .mapToObj(i -> "@r" + i + "\n" + part + "\n+\n" + "I".repeat(600) + "\n")
            .collect(Collectors.joining());
    Path reads = Files.writeString(folder.resolve("r.fq"), records);
    Path parents = Files.writeString(folder.resolve("p.fa"), ">p dx:i:-1\n" + GENE + "\n");
    try (var detector = Detector.open(panel);
        var strict = Detector.open(panel, 90, 80)) {
      assertThat(detector.detect(parents, reads))
          .map(call -> List.of(call.target(), call.status(), call.reads(), call.changes()))
          .containsExactly(List.of("gene", "variant", 20L, List.of("402A>G")));
      assertThat(detector.detect(panel)).map(GeneCall::consensus).containsExactly(GENE);
      assertThat(strict.detect(reads)).map(GeneCall::status).containsExactly("partial");
      assertThatThrownBy(() -> detector.detect(folder.resolve("missing.fq")))
          .isInstanceOf(IOException.class);
    }
    assertThatThrownBy(() -> Detector.open(panel, 101, 80))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void screeningWithEditsCrossesAGap() throws IOException {
    Path panel = Files.writeString(folder.resolve("panel.fa"), ">gene\n" + GENE + "\n");
    try (var matcher = Matcher.screen(48).edits().open(panel)) {
      assertThat(matcher.search("read", SHORTENED)).map(Hit::cigar).containsExactly("401=1D401=");
    }
  }
}
