package io.nearmiss.gateway.demo;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * A barcoded nanopore run over samples that carry different resistance genes. All the letters are
 * random, the genes' too, and follow from the seed.
 */
final class SimulatedSequencer {
  private static final String BASES = "ACGT";
  private static final int FLANK = 9_000;
  private static final double SUBSTITUTIONS = 0.015;
  private static final double INSERTIONS = 0.002;
  private static final double DELETIONS = 0.003;

  /** The share of a sample's reads that come from around a gene. */
  private record Carried(String gene, double share) {}

  private record Sample(String name, List<Carried> genes) {}

  private static final List<Sample> SAMPLES =
      List.of(
          new Sample(
              "icu-sink",
              List.of(
                  new Carried("carbapenemase-1", 0.5),
                  new Carried("beta-lactamase", 0.15),
                  new Carried("aminoglycoside-transferase", 0.1))),
          new Sample(
              "ward-drain",
              List.of(new Carried("beta-lactamase", 0.2), new Carried("sulfonamide-bypass", 0.1))),
          new Sample(
              "wastewater",
              List.of(
                  new Carried("tetracycline-efflux", 0.25),
                  new Carried("sulfonamide-bypass", 0.15),
                  new Carried("macrolide-methylase", 0.08),
                  new Carried("beta-lactamase", 0.04),
                  new Carried("carbapenemase-1", 0.02))),
          new Sample(
              "farm-runoff",
              List.of(
                  new Carried("tetracycline-efflux", 0.12),
                  new Carried("colistin-transferase", 0.05))),
          new Sample("river", List.of(new Carried("sulfonamide-bypass", 0.02))),
          new Sample("blank-control", List.of()));

  /** The gene that the demo's alert rule looks for. */
  static final String GENE_OF_CONCERN = "carbapenemase-1";

  private final SplittableRandom random;
  private final Map<String, String> genes = new LinkedHashMap<>();
  private final Map<String, String> loci = new LinkedHashMap<>();
  private long reads;

  SimulatedSequencer(long seed) {
    random = new SplittableRandom(seed);
    for (Sample sample : SAMPLES) {
      for (Carried carried : sample.genes()) {
        genes.computeIfAbsent(carried.gene(), _ -> letters(random.nextInt(800, 1700)));
      }
    }
    genes.forEach((name, gene) -> loci.put(name, letters(FLANK) + gene + letters(FLANK)));
    // A near-identical allele that no sample carries, and a gene that none does.
    genes.put("carbapenemase-2", mutate(genes.getOrDefault(GENE_OF_CONCERN, ""), 0.02, 0, 0));
    genes.put("vancomycin-ligase", letters(1000));
  }

  /** The gene panel, as FASTA. */
  String panel() {
    var fasta = new StringBuilder();
    genes.forEach((name, gene) -> fasta.append(">%s simulated\n%s\n".formatted(name, gene)));
    return fasta.toString();
  }

  /** The names of the barcodes, as CSV. */
  static String sampleSheet() {
    List<String> lines = new ArrayList<>(List.of("barcode,alias"));
    for (int i = 0; i < SAMPLES.size(); i++) {
      lines.add(barcode(i) + "," + SAMPLES.get(i).name());
    }
    return String.join("\n", lines);
  }

  /** The next read, as FASTQ with MinKNOW's header. */
  String nextRead() {
    // The blank control, which is last, yields few reads.
    int sample = random.nextInt(100) == 0 ? SAMPLES.size() - 1 : random.nextInt(SAMPLES.size() - 1);
    int length = Math.clamp(Math.round(Math.exp(random.nextGaussian(7.2, 0.6))), 200, FLANK);
    String molecule = molecule(SAMPLES.get(sample), length);
    String read =
        mutate(
            random.nextBoolean() ? molecule : reverseComplement(molecule),
            SUBSTITUTIONS,
            INSERTIONS,
            DELETIONS);
    return "@read%d runid=demo ch=%d barcode=%s\n%s\n+\n%s\n"
        .formatted(
            ++reads, random.nextInt(1, 513), barcode(sample), read, "2".repeat(read.length()));
  }

  private String molecule(Sample sample, int length) {
    double draw = random.nextDouble();
    for (Carried carried : sample.genes()) {
      draw -= carried.share();
      if (draw < 0) {
        String locus = loci.getOrDefault(carried.gene(), "");
        int start = random.nextInt(locus.length() - length);
        return locus.substring(start, start + length);
      }
    }
    return letters(length);
  }

  private String mutate(String letters, double substitutions, double insertions, double deletions) {
    var changed = new StringBuilder();
    for (int i = 0; i < letters.length(); i++) {
      char base = letters.charAt(i);
      double draw = random.nextDouble();
      if (draw < substitutions) {
        changed.append(BASES.charAt((BASES.indexOf(base) + random.nextInt(1, 4)) % 4));
      } else if (draw < substitutions + insertions) {
        changed.append(base).append(letters(1));
      } else if (draw >= substitutions + insertions + deletions) {
        changed.append(base);
      }
    }
    return changed.toString();
  }

  private String letters(int length) {
    var letters = new StringBuilder(length);
    random.ints(length, 0, 4).forEach(base -> letters.append(BASES.charAt(base)));
    return letters.toString();
  }

  private static String reverseComplement(String letters) {
    var complement = new StringBuilder(letters.length());
    letters.chars().forEach(base -> complement.append(BASES.charAt(3 - BASES.indexOf(base))));
    return complement.reverse().toString();
  }

  private static String barcode(int sample) {
    return "barcode0" + (sample + 1);
  }
}
