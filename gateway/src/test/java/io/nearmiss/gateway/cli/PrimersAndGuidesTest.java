package io.nearmiss.gateway.cli;

import static io.nearmiss.gateway.cli.CommandOutput.messages;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.nearmiss.gateway.client.Genes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class PrimersAndGuidesTest {
  private static final String LEFT = "GATTACAGGCTTAACGTCCA";
  private static final String RIGHT = "TTGCAGCCATGACTCGGATC";
  private static final String RIGHT_SITE = "GATCCGAGTCATGGCTGCAA";

  @TempDir Path folder;

  @Test
  void productsComeAsRowsOrSequencesWithAVerdictForEachPair() throws IOException {
    Path pairs =
        file(
            "pairs.csv",
            "name,forward,reverse\nout,%s,%s\nback,%2$s,%1$s\nlost,%1$s,%s\n"
                .formatted(LEFT, RIGHT, "CCCCCAAAAACCCCCAAAAA"));
    Path genome = file("genome.fa", ">c\n" + LEFT + "aa" + RIGHT_SITE + RIGHT_SITE + "\n");
    Path counts = folder.resolve("counts.tsv");

    assertThat(rows("amplicons", "-p", pairs, genome))
        .containsExactly(
            "#target start end pair length strand forward_distance reverse_distance",
            "c 0 42 out 42 + 0 0",
            "c 0 42 back 42 - 0 0",
            "c 0 62 out 62 + 0 0",
            "c 0 62 back 62 - 0 0");
    assertThat(messages(0, "amplicons", "-p", pairs, genome, "--summary", counts))
        .contains(
            "1 of 3 pairs gives no product: lost",
            "2 of 3 pairs give several products: out (2 on 1 target)");
    assertThat(Files.readAllLines(counts))
        .contains("out\tseveral\t2\t1\t42\t62", "lost\tnone\t0\t0\t\t");
    assertThat(rows("amplicons", "-p", pairs, genome, "--max-length", 42, "--format", "bed"))
        .containsExactly("c 0 42 out 0 +", "c 0 42 back 0 -");
    assertThat(rows("amplicons", "-p", pairs, genome, "--max-length", 42, "--format", "fasta"))
        .contains(LEFT + "AA" + RIGHT_SITE, RIGHT + "TTTGGACGTTAAGCCTGTAATC");
    assertThat(messages(2, "amplicons", "--forward", LEFT, genome))
        .contains("--forward and --reverse");
    assertThat(messages(2, "amplicons", "-p", pairs, genome, "--summary", pairs))
        .contains("is an input");
    assertThat(messages(2, "amplicons", "-p", pairs, genome, "--summary", counts, "-o", counts))
        .contains("named for two outputs");
  }

  @Test
  void aCircleHasHitsAndProductsAcrossItsOrigin() throws IOException {
    Path plasmid =
        file(
            "plasmid.fa",
            ">p\n"
                + LEFT.substring(8)
                + "C"
                + RIGHT_SITE
                + "AAAAAAA"
                + LEFT.substring(0, 8)
                + "\n");
    Path index = folder.resolve("plasmid.nmi");
    messages(0, "index", plasmid, "-o", index);

    assertThat(rows("locate", "-p", LEFT, plasmid)).hasSize(1);
    for (Path target : List.of(plasmid, index)) {
      assertThat(rows("locate", "-p", LEFT, target, "--circular"))
          .last()
          .isEqualTo(LEFT + " 0 20 + p 40 60 0 20=");
      assertThat(
              rows(
                  "amplicons",
                  "--forward",
                  LEFT,
                  "--reverse",
                  RIGHT,
                  target,
                  "--circular",
                  "--format",
                  "fasta"))
          .last()
          .isEqualTo(LEFT + "C" + RIGHT_SITE);
    }
    assertThat(rows("locate", "-p", LEFT, plasmid, "--circular", "--format", "pretty"))
        .contains("  target   " + LEFT);
    assertThat(messages(2, "locate", "-p", LEFT, plasmid, "--circular", "--format", "sam"))
        .contains("another format");
  }

  @Test
  void guidesAreCountedByDistanceBesideAnyOfSeveralPams() throws IOException {
    Path genome =
        file(
            "genome.fa",
            ">c\n"
                + LEFT
                + "TGG"
                + LEFT
                + "TAG"
                + LEFT
                + "TCG"
                + "C"
                + LEFT.substring(1)
                + "CGA\n");
    Path guides = file("guides.fa", ">one\n" + LEFT + "\n>none\n" + RIGHT + "\n");

    assertThat(
            rows(
                "locate",
                "-p",
                guides,
                genome,
                "--metric",
                "hamming",
                "-k",
                1,
                "--pam",
                "NGG,NAG",
                "--pam",
                "NGA",
                "--format",
                "none",
                "--summary",
                "-"))
        .containsExactly("#query sites distance_0 distance_1", "one 3 2 1", "none 0 0 0");
    assertThat(
            rows("locate", "-p", guides, genome, "-k", 0, "--pam", "NGG,NAG", "--format", "pretty"))
        .contains("  pattern  " + LEFT + "NGG", "  pattern  " + LEFT + "NAG");
    assertThat(messages(0, "locate", "-p", LEFT + "TGG", genome, "--pam", "NGG"))
        .contains("look like the PAM");
    assertThat(messages(0, "locate", "-p", LEFT.substring(2) + "GG", genome, "--pam", "NGG"))
        .isEmpty();
  }

  @Test
  void rowsCanNameTheirFile() throws IOException {
    Path first = file("A.fa", ">contig\n" + LEFT + RIGHT_SITE + "\n");
    Path second = file("B\"1.fa", ">contig\nCC" + LEFT + RIGHT_SITE + "\n");

    assertThat(messages(0, "locate", "-p", LEFT, first, second))
        .contains("both have a target named contig", "--with-file");
    assertThat(messages(0, "locate", "-p", LEFT, first, second, "--with-file")).isEmpty();
    assertThat(rows("locate", "-p", LEFT, first, second, "--with-file"))
        .map(row -> row.substring(row.lastIndexOf(' ') + 1))
        .containsExactly("file", first.toString(), second.toString());
    assertThat(
            new ObjectMapper()
                .readTree(
                    rows("locate", "-p", LEFT, second, "--with-file", "--format", "jsonl")
                        .getFirst())
                .path("file")
                .asText())
        .isEqualTo(second.toString());
    assertThat(
            rows("amplicons", "--forward", LEFT, "--reverse", RIGHT, first, second, "--with-file")
                .getLast())
        .endsWith(" 40 + 0 0 " + second);
  }

  @Test
  void overlappingProbesMergeIntoRankedRegions() throws IOException {
    String gene = Genes.FIRST.substring(0, 100);
    Path target = file("gene.fa", ">g\n" + gene.substring(0, 30) + "N" + gene.substring(30) + "\n");
    Path background = file("host.fa", ">h\n" + Genes.SECOND + "\n");

    assertThat(rows("probes", "-r", background, target, "--regions"))
        .map(row -> row.substring(0, row.lastIndexOf(' ')))
        .containsExactly(
            "#target start end rank length probes", "g 31 101 1 70 46", "g 0 30 2 30 6");
    assertThat(rows("probes", "-r", background, target, "--regions", "--format", "fasta"))
        .containsSubsequence(gene.substring(30), gene.substring(0, 30));
  }

  private static List<String> rows(Object... arguments) {
    return CommandOutput.of(arguments).replace('\t', ' ').lines().toList();
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
