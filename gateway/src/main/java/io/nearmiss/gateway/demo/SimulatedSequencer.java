package io.nearmiss.gateway.demo;

import htsjdk.samtools.util.SequenceUtil;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * A barcoded nanopore run over isolates of several types, which carry different resistance genes.
 * All the letters are random, the genes' too, and follow from the seed.
 */
final class SimulatedSequencer {
  private static final String BASES = "ACGT";
  private static final int FLANK = 1_200;
  private static final double SUBSTITUTIONS = 0.015;
  private static final double INSERTIONS = 0.002;
  private static final double DELETIONS = 0.003;

  /** The share of a sample's reads that come from around a gene. */
  private record Carried(String gene, double share) {}

  /**
   * An isolate, whose other reads come from its chromosome.
   *
   * @param type its sequence type, or 0 if it has no chromosome
   * @param mutant the share of its molecules whose gyrase has leucine as its 83rd amino acid
   */
  private record Sample(String name, int type, double mutant, List<Carried> genes) {}

  private static final String GYRASE = "gyrase";
  private static final int MUTATED_CODON = 3 * 82;
  private static final List<String> LOCI =
      List.of("adk", "fumC", "icd", "mdh", "purA", "recA", "tonB");
  private static final int LOCUS_LENGTH = 300;
  private static final int TYPES = 4;

  static final String ANNOTATIONS =
      """
      target,class,drug,change
      carbapenemase-1,Beta-lactam,"Ampicillin, Meropenem",
      carbapenemase-2,Beta-lactam,"Ampicillin, Meropenem",
      beta-lactamase,Beta-lactam,Ampicillin,
      aminoglycoside-transferase,Aminoglycoside,Gentamicin,
      sulfonamide-bypass,Sulfonamide,Sulfamethoxazole,
      tetracycline-efflux,Tetracycline,Doxycycline,
      macrolide-methylase,Macrolide,Erythromycin,
      colistin-transferase,Polymyxin,Colistin,
      vancomycin-ligase,Glycopeptide,Vancomycin,
      gyrase,Quinolone,Ciprofloxacin,S83L
      """;

  private static final List<Sample> SAMPLES =
      List.of(
          new Sample(
              "icu-sink",
              1,
              1,
              List.of(
                  new Carried("carbapenemase-1", 0.2),
                  new Carried("beta-lactamase", 0.12),
                  new Carried("aminoglycoside-transferase", 0.1))),
          new Sample("ward-drain", 1, 0.3, List.of(new Carried("sulfonamide-bypass", 0.15))),
          new Sample(
              "wastewater",
              2,
              0,
              List.of(
                  new Carried("tetracycline-efflux", 0.15),
                  new Carried("macrolide-methylase", 0.12),
                  new Carried("carbapenemase-1", 0.02))),
          new Sample("farm-runoff", 3, 0, List.of(new Carried("colistin-transferase", 0.15))),
          new Sample("river", 4, 0, List.of()),
          new Sample("blank-control", 0, 0, List.of(new Carried("sulfonamide-bypass", 0.7))));

  private static final String GENE_OF_CONCERN = "carbapenemase-1";

  private final SplittableRandom random;
  private final Map<String, String> genes = new LinkedHashMap<>();
  private final Map<String, String> loci = new LinkedHashMap<>();
  private final List<List<String>> alleles = new ArrayList<>();
  private final String spacer;
  private long reads;

  SimulatedSequencer(long seed) {
    random = new SplittableRandom(seed);
    for (Sample sample : SAMPLES) {
      for (Carried carried : sample.genes()) {
        genes.computeIfAbsent(carried.gene(), _ -> codingSequence(random.nextInt(270, 400)));
      }
    }
    genes.forEach((name, gene) -> loci.put(name, letters(FLANK) + gene + letters(FLANK)));
    genes.put(GYRASE, withCodon(codingSequence(300), "TCG"));
    spacer = letters(2 * FLANK);
    for (int locus = 0; locus < LOCI.size(); locus++) {
      String letters = letters(LOCUS_LENGTH);
      alleles.add(Stream.of("AAA", "CCC", "GGG").map(codon -> withCodon(letters, codon)).toList());
    }
    // A near-identical allele that no sample carries, and a gene that none does.
    String first = genes.getOrDefault(GENE_OF_CONCERN, "");
    genes.put(
        "carbapenemase-2",
        withCodon(first, first.startsWith("GCC", MUTATED_CODON) ? "ACC" : "GCC"));
    genes.put("vancomycin-ligase", letters(1000));
  }

  /** The gene panel and a typing scheme, as a zip archive. */
  byte[] panel() throws IOException {
    Map<String, StringBuilder> files = new TreeMap<>();
    BiConsumer<String, String> append =
        (file, text) -> files.computeIfAbsent(file, _ -> new StringBuilder()).append(text);
    genes.forEach((name, gene) -> append.accept("genes.fa", ">" + name + "\n" + gene + "\n"));
    String profiles = "simulated-mlst/profiles.txt";
    append.accept(profiles, "ST\t" + String.join("\t", LOCI));
    for (int type = 1; type <= TYPES; type++) {
      append.accept(profiles, "\n" + type);
      for (int locus = 0; locus < LOCI.size(); locus++) {
        append.accept(profiles, "\t" + allele(type, locus));
      }
    }
    for (int locus = 0; locus < LOCI.size(); locus++) {
      for (int allele = 0; allele < alleles.get(locus).size(); allele++) {
        append.accept(
            "simulated-mlst/" + LOCI.get(locus) + ".tfa",
            ">" + (allele + 1) + "\n" + alleles.get(locus).get(allele) + "\n");
      }
    }
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      for (var file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue().toString().getBytes(StandardCharsets.US_ASCII));
      }
    }
    return bytes.toByteArray();
  }

  /** The names of the barcodes, as CSV. */
  static String sampleSheet() {
    List<String> lines = new ArrayList<>(List.of("barcode,alias,type"));
    for (int i = 0; i < SAMPLES.size(); i++) {
      String type = i == SAMPLES.size() - 1 ? "negative_control" : "test_sample";
      lines.add(barcode(i) + "," + SAMPLES.get(i).name() + "," + type);
    }
    lines.add(barcode(SAMPLES.size()) + ",failed-library,test_sample");
    return String.join("\n", lines);
  }

  /** The next read, as FASTQ with MinKNOW's header. */
  String nextRead() {
    // The blank control, which is last, yields few reads, and is contaminated.
    int sample = random.nextInt(50) == 0 ? SAMPLES.size() - 1 : random.nextInt(SAMPLES.size() - 1);
    int length = Math.clamp(Math.round(Math.exp(random.nextGaussian(7.2, 0.6))), 200, 2 * FLANK);
    String molecule = molecule(SAMPLES.get(sample), length);
    String read =
        withErrors(random.nextBoolean() ? molecule : SequenceUtil.reverseComplement(molecule));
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
    if (sample.type() == 0) {
      return letters(length);
    }
    var chromosome = new StringBuilder(spacer.substring(0, FLANK));
    for (int locus = 0; locus < LOCI.size(); locus++) {
      chromosome.append(alleles.get(locus).get(allele(sample.type(), locus) - 1));
    }
    chromosome.append(
        withCodon(
            genes.getOrDefault(GYRASE, ""), random.nextDouble() < sample.mutant() ? "TTG" : "TCG"));
    chromosome.append(spacer, FLANK, spacer.length());
    int start = random.nextInt(chromosome.length() - length);
    return chromosome.substring(start, start + length);
  }

  private static int allele(int type, int locus) {
    return 1 + (type * (locus + 1) + type / 4) % 3;
  }

  private String withErrors(String letters) {
    var changed = new StringBuilder();
    for (int i = 0; i < letters.length(); i++) {
      char base = letters.charAt(i);
      double draw = random.nextDouble();
      if (draw < SUBSTITUTIONS) {
        changed.append(BASES.charAt((BASES.indexOf(base) + random.nextInt(1, 4)) % 4));
      } else if (draw < SUBSTITUTIONS + INSERTIONS) {
        changed.append(base).append(letters(1));
      } else if (draw >= SUBSTITUTIONS + INSERTIONS + DELETIONS) {
        changed.append(base);
      }
    }
    return changed.toString();
  }

  private String codingSequence(int codons) {
    Stream<String> sense =
        Stream.generate(() -> letters(3)).filter(codon -> !codon.matches("TA[AG]|TGA"));
    return sense.limit(codons).collect(Collectors.joining("", "ATG", "TAA"));
  }

  private static String withCodon(String gene, String codon) {
    return gene.substring(0, MUTATED_CODON) + codon + gene.substring(MUTATED_CODON + 3);
  }

  private String letters(int length) {
    var letters = new StringBuilder(length);
    random.ints(length, 0, 4).forEach(base -> letters.append(BASES.charAt(base)));
    return letters.toString();
  }

  private static String barcode(int sample) {
    return "barcode0" + (sample + 1);
  }
}
