package io.nearmiss.gateway.call;

import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.panel.database.Databases;
import io.nearmiss.core.sequence.Alphabet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Small databases, laid out as their makers' are, of seeded genes. */
public final class DatabaseFiles {
  public static final List<String> LOCI = List.of("adk", "gyrB", "icd");

  /** A promoter of 40 bases that has C at -15, and then a gene with serine as residue 83. */
  public static final String KAT =
      withCodon(dna(1, 25) + "C" + dna(2, 14) + gene(3, 200), 40, 83, "TCG");

  public static final String PAR = withCodon(gene(4, 150), 0, 80, "AGC");
  public static final String BLA = withCodon(gene(5, 280), 0, 100, "GAA");

  /** Differs from {@link #BLA} in codon 100, and is a marker of one more drug. */
  public static final String ESBL = withCodon(BLA, 0, 100, "AAA");

  public static final String MEF = gene(6, 150);
  public static final String MPH = gene(7, 150);

  private DatabaseFiles() {}

  public static Path resFinder(Path parent) throws IOException {
    return write(
        parent.resolve("resfinder_db"),
        "VERSION",
        "2.4.0\n",
        "config",
        "# Database configuration file\nbeta-lactam\tBeta-lactam\tBeta-lactam\nmacrolide\tMacrolide\tMacrolide\n",
        "beta-lactam.fsa",
        fasta("blaX-1_1_AB000001", BLA, "blaX-2_1_AB000002", ESBL),
        "macrolide.fsa",
        fasta("mef(C)_1_AB000003", MEF, "mph(G)_1_AB000004", MPH, "blaX-1_1_AB000001", BLA),
        "all.fsa",
        fasta("other", MEF),
        "phenotypes.txt",
        """
            Gene_accession no.\tClass\tPhenotype\tPMID\tMechanism of resistance\tNotes\tRequired_gene
            blaX-1_1_AB000001\tBeta-lactam\tAmpicillin\t1\tHydrolysis
            blaX-2_1_AB000002\tBeta-lactam\tAmpicillin, Ceftazidime\t1\tHydrolysis
            mef(C)_1_AB000003\tMacrolide\tErythromycin\t1\tEfflux\t\tmph(G )
            """);
  }

  /** Its joint file lacks parC, and spells the promoter's name otherwise than the table. */
  public static Path pointFinder(Path parent) throws IOException {
    write(parent.resolve("pointfinder_db"), "VERSION", "4.0\n");
    String katG = "katG-promoter-size-40bp_1_AB000010.1";
    return write(
        parent.resolve("pointfinder_db/species"),
        "genes.txt",
        "katG-promoter-size-40bp\nparC\n",
        "species.fsa",
        fasta("katG_promoter_size_40bp_1_AB000010.1", KAT),
        "parC.fsa",
        fasta("parC", PAR),
        "phenotypes.txt",
        """
            #Gene_accession\tTypeGene\tMutation ID\tCodon_pos\tRef_nuc\tRef_codon\tRes_codon\tClass\tPhenotype\tPMID\tMechanism of resistance\tNotes\tRequired mutation
            KATG\tAA\tSER-83\t83\tTCG\tS\tL,W\tHydrazide\tISONIAZID\t1\t\tIn doubt
            KATG\tNUC\t\t-15\tC\tC\tT\tHydrazide\tIsoniazid
            # Indels
            parC_1_AB000011.1\tAA\tSER-80\t80\tAGC\tS\tI\tQuinolone\tCiprofloxacin\t1\t\t\tKATG_S83L.W
            """
            .replace("KATG", katG));
  }

  /** Type 1 has each locus's first allele, and type 2 each one's second. */
  public static Path scheme(Path parent) throws IOException {
    Path folder =
        write(
            parent.resolve("mlst"),
            "profiles.txt",
            "ST\tadk\tgyrB\ticd\tclonal_complex\n1\t1\t1\t1\t\n2\t2\t2\t2\t7\n");
    for (String locus : LOCI) {
      write(
          folder,
          locus + ".tfa",
          fasta(locus + "_1", allele(locus, 1), locus + "_2", allele(locus, 2)));
    }
    return folder;
  }

  public static String allele(String locus, int number) {
    return withCodon(dna(20 + LOCI.indexOf(locus), 402), 0, 60, number == 1 ? "AAA" : "CCC");
  }

  public static String withCodon(String letters, int start, int number, String codon) {
    int at = start + 3 * (number - 1);
    return letters.substring(0, at) + codon + letters.substring(at + 3);
  }

  public static String dna(int seed, int length) {
    return dna(new Random(seed), length);
  }

  private static String dna(Random random, int length) {
    return random
        .ints(length, 0, 4)
        .mapToObj(base -> "ACGT".substring(base, base + 1))
        .collect(Collectors.joining());
  }

  public static String gene(int seed, int codons) {
    var random = new Random(seed);
    return Stream.generate(() -> dna(random, 3))
        .filter(codon -> !codon.matches("TA[AG]|TGA"))
        .limit(codons)
        .collect(Collectors.joining("", "ATG", "TAA"));
  }

  public static String fasta(String... namesAndLetters) {
    return IntStream.range(0, namesAndLetters.length)
        .mapToObj(i -> (i % 2 == 0 ? ">" : "") + namesAndLetters[i] + "\n")
        .collect(Collectors.joining());
  }

  public static Path write(Path folder, String... namesAndTexts) throws IOException {
    Files.createDirectories(folder);
    for (int i = 0; i < namesAndTexts.length; i += 2) {
      Files.writeString(folder.resolve(namesAndTexts[i]), namesAndTexts[i + 1]);
    }
    return folder;
  }

  /** The databases applied to the panel that they make. */
  public static Catalogue catalogue(Path... given) throws IOException {
    try (var databases = Databases.of(List.of(given));
        var source = ReferenceSource.of(databases.sequences(), _ -> {})) {
      return new Catalogue(new Panel(source.reference(Alphabet.DNA)), databases.annotations());
    }
  }
}
