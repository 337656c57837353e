package io.nearmiss.gateway.http;

import io.nearmiss.gateway.call.DatabaseFiles;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A seeded panel with the traps of real ones, and noisy long reads of its genes. It has 30 alleles
 * of bla that each differ from the first in one base and one with an insertion, a gene aac with a
 * fusion entry that holds it, and the unrelated genes tet and van.
 */
public final class Isolates {
  public static final String BLA = "bla-1_1_AB000001";
  public static final String SIBLING = "bla-2_1_AB000002";
  public static final String AAC = "aac_1_AB000100";
  public static final String TET = "tet_1_AB000102";
  public static final String ANNOTATIONS =
      "target,class,note\n%s,Beta-lactam,Meropenem\n%s,Tetracycline,<b>Doxycycline</b>\n"
          .formatted(BLA, TET);

  private static final int FLANK = 150;

  private final Lab lab;
  private final Random random = new Random(7);
  private final Map<String, String> genes = new LinkedHashMap<>();
  private final String before;
  private final String after;
  private int reads;

  public Isolates(Path folder) {
    lab = new Lab(folder, 13);
    before = lab.dna(FLANK);
    after = lab.dna(FLANK);
    String bla = lab.dna(700);
    genes.put(BLA, bla);
    for (int allele = 2; allele <= 30; allele++) {
      genes.put("bla-%d_1_AB%06d".formatted(allele, allele), withChange(bla, 20 * allele + 30));
    }
    genes.put("bla-31_1_AB000031", bla.substring(0, 400) + lab.dna(24) + bla.substring(400));
    genes.put(AAC, lab.dna(550));
    // As in an integron, the fusion has some of what lies before the gene.
    genes.put("ant-aac_1_AB000101", lab.dna(700) + before.substring(FLANK - 60) + gene(AAC));
    genes.put(TET, lab.dna(900));
    genes.put("van_1_AB000103", lab.dna(800));
  }

  public String panel() {
    var fasta = new StringBuilder();
    genes.forEach((name, gene) -> fasta.append(">" + name + "\n" + gene + "\n"));
    return fasta.toString();
  }

  public String gene(String name) {
    return genes.get(name);
  }

  /** FASTQ of reads that span the sequence, from both strands, with 3% errors. */
  public String reads(String sequence, int count) {
    var fastq = new StringBuilder();
    for (int i = 0; i < count; i++) {
      String read = noisy(before.substring(random.nextInt(80)) + sequence + after);
      fastq.append(Lab.fastq("r" + reads++, i % 2 == 0 ? read : Lab.reverseComplement(read)));
    }
    return fastq.toString();
  }

  /** An isolate of this type in {@link DatabaseFiles}, with katG S83L and the wider blaX. */
  public static String genome(int type) {
    Stream<String> genes =
        Stream.of(
            DatabaseFiles.withCodon(DatabaseFiles.KAT, 40, 83, "TTG"),
            DatabaseFiles.PAR,
            DatabaseFiles.ESBL);
    return Stream.concat(
            DatabaseFiles.LOCI.stream().map(locus -> DatabaseFiles.allele(locus, type)), genes)
        .map(gene -> gene + DatabaseFiles.dna(gene.hashCode(), 200))
        .collect(Collectors.joining());
  }

  /** Has another base at a position that counts from 1. */
  public static String withChange(String gene, int position) {
    char base = gene.charAt(position - 1) == 'A' ? 'C' : 'A';
    return gene.substring(0, position - 1) + base + gene.substring(position);
  }

  private String noisy(String letters) {
    var read = new StringBuilder();
    for (char base : letters.toCharArray()) {
      switch (random.nextInt(130)) {
        case 0 -> {}
        case 1 -> read.append(base).append(lab.dna(1));
        case 2, 3, 4 -> read.append(lab.dna(1));
        default -> read.append(base);
      }
    }
    return read.toString();
  }
}
