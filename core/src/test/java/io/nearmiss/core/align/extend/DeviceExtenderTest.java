package io.nearmiss.core.align.extend;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.extend.Extender.Seed;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.DeviceContext;
import io.nearmiss.core.backend.opencl.Oclgrind;
import io.nearmiss.core.backend.opencl.OpenClTests;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.sequence.Bases;
import io.nearmiss.core.sequence.ByteRows;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceExtenderTest {
  private static final String SEED = "GATTACAGG";

  /** Two sequences that share the seed between their halves. */
  private record Pair(String queryLeft, String queryRight, String targetLeft, String targetRight) {}

  @ParameterizedTest
  @ValueSource(ints = {1, ScoreBand.LANES})
  void noiseLongGapsRepeatsAndEndsGetTheProcessorsAlignments(int groupSize) {
    var random = new Random(groupSize);
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      String left = dna(random, i % 7 == 0 ? 0 : random.nextInt(1500));
      String right = dna(random, i % 11 == 0 ? 0 : random.nextInt(i % 10 == 0 ? 6000 : 1500));
      pairs.add(new Pair(altered(random, left), altered(random, right), left, right));
    }
    List<Alignment> found = asOnTheProcessor(pairs, groupSize);
    assertThat(found).hasSameSizeAs(pairs);
    assertThat(found).filteredOn(alignment -> longestGap(alignment) > 100).hasSizeGreaterThan(30);
  }

  @Test
  void anAlignmentWithTooManyRunsIsLeftToTheProcessor() {
    String gene = Sequences.random(new Random(1), "ACGT", 1500);
    String riddled = gene.replaceAll("(...).(..).", "$1N$2N");
    var plain = new Pair("", gene, "", gene);
    assertThat(asOnTheProcessor(List.of(plain, new Pair("", riddled, "", gene), plain), 1))
        .extracting(Alignment::cigar)
        .containsExactly("1509=", "1509=");
  }

  @Test
  void oclgrindFindsNoFault(@TempDir Path folder) throws Exception {
    Oclgrind.assertClean(CrossingAndRealigning.class, folder);
  }

  static final class CrossingAndRealigning implements Runnable {
    @Override
    public void run() {
      var random = new Random(1);
      String[] parts = new String[4];
      Arrays.setAll(parts, _ -> Sequences.random(random, "ACGT", 80));
      var pair =
          new Pair(
              Sequences.mutate(random, parts[0], 4, true),
              parts[1] + parts[3],
              parts[0],
              parts[1] + parts[2].substring(0, 60) + parts[3]);
      assertThat(asOnTheProcessor(List.of(pair, pair), ScoreBand.LANES))
          .hasSize(2)
          .allMatch(alignment -> longestGap(alignment) == 60);
    }
  }

  private static String dna(Random random, int length) {
    return random.nextInt(3) == 0
        ? Sequences.repetitiveDna(random, length)
        : Sequences.random(random, "ACGT", length);
  }

  private static String altered(Random random, String dna) {
    var read = new StringBuilder(Sequences.noisy(random, dna, 0.03 * random.nextInt(6)));
    for (int gaps = random.nextInt(4); gaps > 0; gaps--) {
      int at = random.nextInt(read.length() + 1);
      int most = random.nextBoolean() ? 40 : 400;
      int lost = random.nextBoolean() ? 0 : random.nextInt(most);
      read.replace(at, at + lost, random.nextBoolean() ? "" : dna(random, random.nextInt(most)));
    }
    return read.toString();
  }

  private static int longestGap(Alignment alignment) {
    return Arrays.stream(alignment.runs())
        .map(run -> Math.abs(Cigar.onQuery(run) - Cigar.onTarget(run)))
        .max()
        .orElseThrow();
  }

  /** The alignments that the device finishes. Every other query is on the reverse strand. */
  private static List<Alignment> asOnTheProcessor(List<Pair> pairs, int groupSize) {
    List<String> queries = new ArrayList<>();
    List<String> targets = new ArrayList<>();
    for (Pair pair : pairs) {
      String query = pair.queryLeft + SEED + pair.queryRight;
      queries.add(queries.size() % 2 == 0 ? query : Sequences.reverseComplement(query));
      targets.add(pair.targetLeft + SEED + pair.targetRight);
    }
    ByteRows reads = Sequences.batch(queries).letters();
    Bases joined = Bases.of(Sequences.batch(List.of(String.join("", targets))).letters(), 0, false);
    byte[] codes = joined.codes(0, joined.length());
    List<Seed> seeds = new ArrayList<>();
    for (int i = 0, at = 0; i < pairs.size(); at += targets.get(i++).length()) {
      seeds.add(
          new Seed(
              Bases.of(reads, i, i % 2 == 1),
              pairs.get(i).queryLeft.length(),
              new Bases.Coded(codes, at, targets.get(i).length()),
              pairs.get(i).targetLeft.length(),
              SEED.length()));
    }
    try (var context = new DeviceContext(OpenClTests.requireDevice());
        var device =
            new DeviceExtender(
                context,
                context.upload(DeviceExtender.strandCodes()),
                context.upload(MemorySegment.ofArray(codes)),
                groupSize)) {
      Map<Seed, Alignment> found = device.extend(seeds);
      var extender = new Extender(Backend.SCALAR);
      found.forEach(
          (seed, alignment) -> assertThat(text(alignment)).isEqualTo(text(extender.extend(seed))));
      return List.copyOf(found.values());
    }
  }

  private static String text(Alignment found) {
    return List.of(found.queryStart(), found.queryEnd(), found.targetStart(), found.targetEnd())
        + " "
        + found.score()
        + " "
        + found.cigar();
  }
}
