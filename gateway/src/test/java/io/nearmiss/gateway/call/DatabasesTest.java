package io.nearmiss.gateway.call;

import static io.nearmiss.gateway.call.DatabaseFiles.BLA;
import static io.nearmiss.gateway.call.DatabaseFiles.PAR;
import static io.nearmiss.gateway.call.DatabaseFiles.catalogue;
import static io.nearmiss.gateway.call.DatabaseFiles.fasta;
import static io.nearmiss.gateway.call.DatabaseFiles.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.panel.annotation.Entry;
import io.nearmiss.core.panel.database.AnnotationTable;
import io.nearmiss.core.panel.database.Archives;
import io.nearmiss.core.panel.database.Databases;
import io.nearmiss.core.panel.database.Gff;
import io.nearmiss.core.panel.database.PrimerBed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabasesTest {
  @TempDir private Path folder = Path.of("");

  @Test
  void foldersAndAnArchiveOfThemReadTheSame() throws IOException {
    List<Path> given =
        List.of(
            DatabaseFiles.resFinder(folder),
            DatabaseFiles.pointFinder(folder),
            DatabaseFiles.scheme(folder));
    Catalogue read = catalogue(given.toArray(Path[]::new));
    assertThat(read.warnings()).isEmpty();
    assertThat(read.panel().catalog().size()).isEqualTo(4 + 2 + 6);
    assertThat(read.annotations().sources())
        .map(each -> each.name() + " " + each.kind() + " " + each.version())
        .containsExactly(
            "resfinder_db ResFinder 2.4.0", "species PointFinder 4.0", "mlst typing scheme ");
    assertThat(rules(read))
        .contains(
            "mph(G) : Unknown Macrolide", "katG c.-15C>T: Isoniazid", "parC p.S80I: Ciprofloxacin");

    Path archive = folder.resolve("all.tar.gz");
    try (var databases = Databases.of(given)) {
      Archives.pack(databases.used(), new GZIPOutputStream(Files.newOutputStream(archive)));
    }
    assertThat(catalogue(archive).annotations()).isEqualTo(read.annotations());
  }

  @Test
  void amrFinderGivesGenesAndEachOrganismsChanges() throws IOException {
    write(
        folder,
        "version.txt",
        "2025-01-01.1\n",
        "AMR_CDS.fa",
        fasta(
            "WP_1.1|NG_1.1|1|1|blaX-1|blaX|lactamase NG_1.1:1-9",
            BLA,
            "WP_2.1|NG_2.1|1|1|parC|parC|ParC",
            PAR,
            "WP_3.1|NG_3.1|1|1|stx|stx|toxin",
            DatabaseFiles.MEF),
        "AMRProt.fa",
        fasta(
            "WP_1.1|1|1|blaX-1|blaX|hydrolase|2|CARBAPENEM/CEFIDEROCOL|BETA-LACTAM|lactamase",
            "MK",
            "0|WP_2.1|1|1|parC|parC|mutation|2|||ParC",
            "MK",
            "WP_3.1|1|1|stx|stx||1|stxA|STX2|toxin",
            "MK"),
        "fam.tsv",
        "#node_id\tparent_node_id\ttype\nblaX\tALL\tAMR\nstx\tALL\tVIRULENCE\n",
        "AMRProt-mutation.tsv",
        "#taxgroup\taccession_version\tmutation_position\tmutation_symbol\tclass\tsubclass\nEscherichia\tWP_2.1\t80\tparC_S80SGD\tQUINOLONE\tNALIDIXIC_ACID\n",
        "AMR_DNA-Escherichia.fa",
        fasta("NC_1.1@promoter@ampC:1-40", DatabaseFiles.KAT.substring(0, 40)),
        "AMR_DNA-Escherichia.tsv",
        "#accession\tmutation_position\tmutation_symbol\tclass\tsubclass\nNC_1.1@promoter@ampC:1-40\t26\tampC_C-15T\tBETA-LACTAM\tCEPHALOSPORIN\n");
    Catalogue read = catalogue(folder);
    assertThat(read.warnings()).isEmpty();
    assertThat(rules(read))
        .containsExactly(
            "blaX-1 : Carbapenem, Cefiderocol",
            "parC p.S80_S80delinsSGD: Nalidixic acid",
            "stx : ",
            "ampC g.26delCinsT: Cephalosporin");
  }

  @Test
  void cardsVariantModelsAreMarkersOnlyWithTheirChanges() throws IOException {
    write(
        folder,
        "card.json",
        "{\"1\": {\"_version\": \"no\"}, \"_version\": \"4.0.1\"}",
        "nucleotide_fasta_protein_homolog_model.fasta",
        fasta("gb|AB1.1|+|0-9|ARO:1|X-1 [Genus species]", BLA),
        "nucleotide_fasta_protein_variant_model.fasta",
        fasta("gb|AB2.1|+|0-9|ARO:2|Genus species parC with mutation [Genus species K]", PAR),
        "aro_index.tsv",
        "ARO Accession\tDrug Class\tCARD Short Name\nARO:1\tcarbapenem;penam\tX-1\nARO:2\tquinolone\tGspe_parC\n",
        "snps.txt",
        "Accession\tName\tMutations\n2\tparC\tS80Var\n2\tparC\t1,A2T+3,G4S\n");
    Catalogue read = catalogue(folder);
    assertThat(rules(read)).containsExactly("X-1 : carbapenem, penam", "Gspe_parC S80X: quinolone");
    assertThat(read.warnings())
        .singleElement()
        .asString()
        .contains("snps.txt, line 3", "is not a change");
    assertThat(read.annotations().sources().getFirst().version()).isEqualTo("4.0.1");
  }

  @Test
  void repliconsAndVirulenceGenesAreNoMarkers() throws IOException {
    Path plasmids =
        write(
            folder.resolve("p"),
            "config",
            "ent\tEnterobacteriales\tx\n",
            "ent.fsa",
            fasta("IncFIB(K)_1_Kpn3_JN233704", BLA));
    Path virulence =
        write(
            folder.resolve("v"),
            "config",
            "e\tE. coli\tx\n",
            "e.fsa",
            fasta("astA:1:AF161000", PAR),
            "notes.txt",
            "astA:  Enterotoxin:\n");
    Catalogue read = catalogue(plasmids, virulence);
    assertThat(rules(read)).containsExactly("IncFIB(K) : ", "astA : ");
    assertThat(read.ofTarget(0).drugClass()).isEqualTo("Plasmid replicon");
    assertThat(read.ofTarget(1).note()).isEqualTo("Enterotoxin");
  }

  @Test
  void genBankAndGffPlaceTheSameGenes() throws IOException {
    String record =
        """
        LOCUS       V1   40 bp    RNA
        VERSION     V1.2
        FEATURES             Location/Qualifiers
             gene            1..40
             CDS             join(1..10,
                             10..20)
                             /gene="ORF1ab"
             CDS             complement(join(22..30,<33..39))
                             /product="a protein"
                             /codon_start=2
        ORIGIN
                1 %s
        //
        """;
    write(folder, "v.gb", record.formatted(PAR.substring(0, 40)).replace("\n", "\r\n"));
    String gff =
        """
        ##gff-version 3
        V1.2 . gene 1 20 . + . ID=g;Name=ORF1ab
        V1.2 . CDS 1 10 . + 0 ID=a;Parent=g;Name=YP_1
        V1.2 . CDS 10 20 . + 2 ID=a;Parent=g;Name=YP_1
        V1.2 . CDS 22 30 . - 0 ID=b;Name=a%20protein
        V1.2 . CDS 33 39 . - 1 ID=b;Name=a%20protein
        """;
    var genes =
        List.of(
            new Feature(
                "ORF1ab", true, false, List.of(new Feature.Part(0, 10), new Feature.Part(9, 20))),
            new Feature(
                "a_protein",
                true,
                true,
                List.of(new Feature.Part(32, 38), new Feature.Part(21, 30))));
    assertThat(catalogue(folder.resolve("v.gb")).features(0)).isEqualTo(genes);
    assertThat(Gff.parse(gff.replace(' ', '\t'), "f").features()).isEqualTo(Map.of("V1.2", genes));
  }

  @Test
  void primersPairByTheirNumberWithinATarget() {
    String bed =
        "# v3\na\t0\t20\tx_1_LEFT_1\t1\t+\r\na\t5\t25\tx_1_LEFT_alt2\na\t300\t320\ty_1_RIGHT\n";
    assertThat(PrimerBed.parse(bed, "p").primers())
        .map(each -> each.amplicon() + each.left())
        .containsExactly("1true", "1true", "1false");
    assertThatThrownBy(() -> PrimerBed.parse(bed + "b\t0\t20\tx_1_LEFT", "p"))
        .hasMessage("p: amplicon 1 of b has no right primer");
  }

  @Test
  void aColumnThatPlacesAChangeIsNeverDropped() {
    assertThat(AnnotationTable.parse(TableText.of("Gene,Codon Pos.,Drug\ng,40,d"), "t").entries())
        .map(Entry::change)
        .containsExactly("any_missense_codon_40");
    assertThat(
            AnnotationTable.parse(TableText.of("gene,position,ref,alt,drug\ng,40,S,L,d"), "t")
                .entries())
        .map(Entry::change)
        .containsExactly("S40L");
    var unknown = AnnotationTable.parse(TableText.of("Gene,Mutated site,Drug\ng,40,d"), "t");
    assertThat(unknown.entries()).isEmpty();
    assertThat(unknown.warnings()).singleElement().asString().contains("Mutated site");
    assertThat(
            AnnotationTable.parse(
                    TableText.of("Gene,Mutation,drug,confidence\ng,S4L,d,Not assoc w R"), "t")
                .entries()
                .getFirst()
                .drugs())
        .isEmpty();
  }

  @Test
  void whatCannotBeADatabaseIsRefusedWithItsCause() throws IOException {
    Path scheme = DatabaseFiles.scheme(folder);
    Files.delete(scheme.resolve("icd.tfa"));
    assertThatThrownBy(() -> catalogue(scheme))
        .hasMessageContaining("has the locus icd, but there is no FASTA file");
    assertThatThrownBy(() -> catalogue(write(folder.resolve("empty"))))
        .hasMessageContaining("holds no FASTA file");

    Path archive = folder.resolve("a.tar");
    Archives.pack(
        Map.of("../escaped.fa", scheme.resolve("adk.tfa")), Files.newOutputStream(archive));
    assertThatThrownBy(() -> catalogue(archive)).hasMessageContaining("has a file outside itself");
    Archives.pack(Map.of("large.fa", scheme.resolve("adk.tfa")), Files.newOutputStream(archive));
    try (var small = new Databases(folder.resolve("scratch"), 100)) {
      assertThatThrownBy(() -> small.add(archive, "a")).hasMessageContaining("too many bytes");
    }
  }

  private static List<String> rules(Catalogue read) {
    return read.rules()
        .map(
            rule ->
                TargetName.of(read.panel().catalog().name(rule.target())).gene()
                    + " "
                    + rule.entry().change()
                    + ": "
                    + String.join(", ", rule.entry().drugs()))
        .toList();
  }
}
