package io.nearmiss.core.io.table;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PatternFileTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private ColumnChoice choice = ColumnChoice.NONE;
  private Alphabet alphabet = Alphabet.DNA;

  private List<String> read(byte[] content) throws IOException {
    Path file = Files.write(folder.resolve("patterns"), content);
    var collected = new PatternFile(new PatternReader(alphabet, choice, notes::add, warnings::add));
    collected.addFile(file);
    SequenceBatch patterns = collected.take();
    return IntStream.range(0, patterns.size())
        .mapToObj(i -> patterns.name(i) + "=" + patterns.letters().text(i))
        .toList();
  }

  private List<String> read(String content) throws IOException {
    return read(content.getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ">g1 first\nACGTAC\n>g2\nGGY\nTTA\n",
        "\ufeff; a comment\r\n\r\n>g1\r\nACGTAC\r\n>g2\r\nGGYTTA",
        "@g1\nACGTAC\n+\nIIIIII\n@g2\nGGYTTA\n+\nIIIIII\n",
        "g1,ACGTAC\ng2,GGYTTA\n",
        "ACGTAC\tg1\rGGYTTA\tg2\r",
        "g1 ACGTAC\ng2   GGYTTA\n",
        "name sequence\ng1 ACGTAC\ng2 GGYTTA\n",
        "# made on Monday\n#name\tsequence\ng1\tACGTAC\n# spare\ng2\tGGYTTA\n",
        "\ufeff\"Name\",\"Sequence\"\r\n\"g1\",\"ACGTAC\"\r\n\"g2\",\"GGYTTA\"\r\n,\r\n",
        "sep=;\nNr;Guide name;Tm;Sequence (5'-3')\n1;g1;60,5;ACG TAC\n2;g2;58,1;5'-GGY TTA-3'\n",
        ";Name;Sequenz\n;g1;ACGTAC\n;g2;GGYTTA\n",
        "Guide order,,\n,,\nid,spacer,PAM\ng1,ACGTAC,NGG\ng2,GGYTTA,NGG\n",
        "Bezeichnung,Basen\ng1,ACGTAC\ng2,GGYTTA\n",
        "gene,name,sequence,context\nTP53,g1,ACGTAC,TTACGTACTT\nTP53,g2,GGYTTA,TTGGCTTATT\n",
        "sgRNA ID,sgRNA Sequence,Gene\ng1,ACGTAC,TP53\ng2,GGYTTA,TP53\n",
        "name,Target Transcript,status,strain,spacer\ng1,NM_1,mutant,variant,ACGTAC\ng2,NM_2,mutant,unit,GGYTTA\n",
        "NAME,STATUS,SPACER\ng1,OK,ACGTAC\ng2,OK,GGYTTA\n",
        "name,TAG\ng1,ACGTAC\ng2,GGYTTA\n",
        "NAME,DNA\ng1,ACGTAC\ng2,GGYTTA\n",
        "gene_id,UID,seq\nA1BG,g1,ACGTAC\nA1BG,g2,GGYTTA\n",
        "Gene name,Guide name,Guide sequence,PAM\nGATA,g1,ACGTAC,TTTA\nGATA,g2,GGYTTA,TTTC\n",
        "#seqId\tguideId\ttargetSeq\nex\tg1\tACGTAC\nex\tg2\tGGYTTA\n",
        "c1\t0\t6\tg1\t1\t+\tACGTAC\tpw=1;gc=50\nc2\t9\t15\tg2\t1\t-\tGGYTTA\tpw=1;gc=33\n",
        "1,g1,ACGTAC\n2,g2,GGYTTA\n",
        "g1 ACG TAC\ng2 5' GGY TTA 3'\n",
        "name,sequence\ng1,ACGTAC\nname,sequence\ng2,GGYTTA\n",
        "[Settings]\nAdapter,CTGTCTCTTATA\n[BCLConvert_Data]\nLane,Sample_ID,Index\n1,g1,ACGTAC\n1,g2,GGYTTA\n[Cloud_Data]\nSample_ID,Project\ng1,x\n",
        "g1,ACGTAC\ng2,GGYTTA\ng1,acgtac\n"
      })
  void readsEveryUsualLayout(String content) throws IOException {
    assertThat(read(content)).containsExactly("g1=ACGTAC", "g2=GGYTTA");
    assertThat(read(content.replace("\ufeff", "").getBytes(UTF_16))).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      GTTGGICCAGTiTG                           | GTTGGNCCAGTnTG
      GTTGG[A/G]CC(C/T)AG[CG]T[A/C/G]          | GTTGGRCCYAGSTV
      5′–GTT-GGC-CCA–3′                        | GTTGGCCCA
      G*T*+T+GGCCCA                            | GTTGGCCCA
      rGrUrUrGrGrC                             | GUUGGC
      mG*mU*UGGCCCA                            | GUUGGCCCA
      GTTGGCCCArGrG+G                          | GTTGGCCCAGGG
      GTGyCAGCmGCC                             | GTGyCAGCmGCC
      /56-FAM/GTTGG/ZEN/C/ideoxyI/CA/3IABkFQ/  | GTTGGCNCA
      /5Phos/GTTGG/iMe-dC/CCA                  | GTTGGCCCA
      5'-VIC-GTTGGCCCA-MGB-3'                  | GTTGGCCCA
      [6FAM]GTT[+G]GCCCA[BHQ1]                 | GTTGGCCCA
      """)
  void notationsAreReadAlikeEverywhere(String written, String bases) throws IOException {
    assertThat(read("name,sequence\nx," + written)).containsExactly("x=" + bases);
    assertThat(read("x\t" + written)).containsExactly("x=" + bases);
    assertThat(read(">x\n" + written)).containsExactly("x=" + bases);
    assertThat(
            new PatternReader(alphabet, choice, notes::add, warnings::add).literal(written, "it"))
        .isEqualTo(bases);
  }

  @Test
  void noColumnOfDnaIsDroppedInSilence() throws IOException {
    assertThat(read("Assay,F,R\na,ACGTAC,GGITTAIC\n"))
        .containsExactly("a_F=ACGTAC", "a_R=GGNTTANC");
    assertThat(read("a  ACGTACGT GGTTAACC\n")).containsExactly("a_2=ACGTACGT", "a_3=GGTTAACC");
    assertThat(read("a ACGTACGTAC GGTTAACCAA CC\n")).containsExactly("a=ACGTACGTACGGTTAACCAACC");
    assertThat(read("[Data]\nSample_ID,I7_Index_ID,index,index2\nS,N701,ACGTAC,GGTTAA\n"))
        .containsExactly("S_index=ACGTAC", "S_index2=GGTTAA");
    assertThat(warnings).isEmpty();
    assertThat(read("Name,Sequence,Sequence R\na,ACGTAC,GGTTAA\n")).containsExactly("a=ACGTAC");
    assertThat(warnings).singleElement().asString().contains("column Sequence R is left out");
    assertThat(read("a,ACGTACGTACGT GGTTAAGGTTAA\n")).containsExactly("a=ACGTACGTACGTGGTTAAGGTTAA");
    assertThat(warnings.getLast()).contains("line 1: long sequences in one cell are joined");
  }

  @Test
  void columnsCanBeChosen() throws IOException {
    String table = "Title\nname,sequence,other,gene\na,ACGTAC,GGTTAA,TP53\n";
    choice = new ColumnChoice(List.of("OTHER"), "4");
    assertThat(read(table)).containsExactly("TP53=GGTTAA");
    choice = new ColumnChoice(List.of("3", "2"), null);
    assertThat(read(table)).containsExactly("a_other=GGTTAA", "a_sequence=ACGTAC");
    choice = new ColumnChoice(List.of("spacer"), null);
    assertThatThrownBy(() -> read(table))
        .hasMessageContainingAll("no column 'spacer'", "name, sequence, other, gene");
  }

  @Test
  void aWorkbookIsReadFromItsFirstSheet() throws IOException {
    byte[] book = Workbooks.of("Order\n\nName|Sequence\n17|ACGTAC\ng, \"2\"|GGYTTA", "notes");
    assertThat(read(book)).containsExactly("17=ACGTAC", "g,_\"2\"=GGYTTA");
    assertThat(warnings).singleElement().asString().contains("only the sheet 'Sheet1'", "'Sheet2'");
    assertThatThrownBy(() -> read(Workbooks.of("Name|Sequence\n\n\na|NA")))
        .hasMessageContaining("line 4");
    assertThatThrownBy(() -> read(Arrays.copyOf(book, book.length / 2)))
        .hasMessageContaining("cannot be read");
  }

  @Test
  void aWorkbooksNumbersAreAsShownAndKeepTheirDigits() throws IOException {
    assertThat(
            read(
                Workbooks.of(
                    "Name|Sequence\n7!|ACGTAC|=1+1\n1.1000000000000001|GGTTAA\n202501010042|GGTTAC")))
        .containsExactly("007=ACGTAC", "1.1=GGTTAA", "202501010042=GGTTAC");
  }

  @Test
  void aWorkbookThatUnpacksToTooMuchIsRefused() throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
      for (int megabyte = 0; megabyte <= 100; megabyte++) {
        zip.write(new byte[1_000_000]);
      }
    }
    assertThatThrownBy(() -> read(bytes.toByteArray())).hasMessageContaining("unpack to 100 MB");
  }

  @Test
  void anUploadMayBePeptidesButNotFaultyDna() throws IOException {
    Path file = Files.writeString(folder.resolve("upload"), "name,peptide\nova,SIINFEKL\n");
    assertThat(PatternFile.readAnyAlphabet(file, warnings::add).letters().text(0))
        .isEqualTo("SIINFEKL");
    Files.writeString(file, "name,sequence\na,ACGTACGTAC?GT\n");
    assertThatThrownBy(() -> PatternFile.readAnyAlphabet(file, warnings::add))
        .hasMessageContaining("'?' is no base");
  }

  @Test
  void patternsWithoutNamesAreTheirOwn() throws IOException {
    assertThat(read("ACGTAC\nGGT\n")).containsExactly("ACGTAC=ACGTAC", "GGT=GGT");
    assertThat(read("GGT\nACGTAC\n")).containsExactly("GGT=GGT", "ACGTAC=ACGTAC");
    assertThat(read("sequence,tm\nACGTAC,53.2\n")).containsExactly("ACGTAC=ACGTAC");
    assertThat(read("barcode\nACGTAC\n")).containsExactly("ACGTAC=ACGTAC");
    assertThat(read("TP53,ACGTAC\nTP53,GGTTAA\n"))
        .containsExactly("ACGTAC=ACGTAC", "GGTTAA=GGTTAA");
  }

  @Test
  void namesKeepTheirWordsAndAccents() throws IOException {
    assertThat(read("name,seq\n27F amorcé,ACGTAC\n".getBytes(Charset.forName("windows-1252"))))
        .containsExactly("27F_amorcé=ACGTAC");
    assertThat(warnings).singleElement().asString().contains("Windows-1252");
    assertThat(read("\033[1mbold,ACGTAC\n")).containsExactly("_[1mbold=ACGTAC");
    assertThat(read("#1,ACGTAC\n#2,GGTTAA\n")).containsExactly("#1=ACGTAC", "#2=GGTTAA");
    assertThat(read("probe,ACGTAC\nprimer,GGTTAA\n"))
        .containsExactly("probe=ACGTAC", "primer=GGTTAA");
  }

  @Test
  void aPrimerPairGivesBothPrimers() throws IOException {
    assertThat(read("assay,forward,reverse\nV4,GTGYCAGC,GGACTACN\nITS,CTTGGTCA,\n"))
        .containsExactly("V4_forward=GTGYCAGC", "V4_reverse=GGACTACN", "ITS_forward=CTTGGTCA");
    assertThat(notes)
        .singleElement()
        .asString()
        .endsWith("patterns from columns forward, reverse; names from column assay");
    assertThat(warnings).singleElement().asString().contains("line 3", "hold no pattern");
  }

  @Test
  void peptidesNeedNoHeadings() throws IOException {
    assertRefused("ova,SIINFEKL\n", "add --alphabet protein");
    alphabet = Alphabet.PROTEIN;
    assertThat(read("ova SIINFEKL\n")).containsExactly("ova=SIINFEKL");
    assertRefused("Lab report\nova,SIINFEKL\nflu,GILGFVFTL\n", "line 1: no pattern in column 2");
    assertThat(read("peptide A,RGDS\npeptide B,YIGSR\n"))
        .containsExactly("peptide_A=RGDS", "peptide_B=YIGSR");
    for (String head : List.of("", "name,peptide\n", "Protein,Epitope\n")) {
      assertThat(read(head + "ova,SIINFEKL\nflu,GILGFVFTL\n"))
          .containsExactly("ova=SIINFEKL", "flu=GILGFVFTL");
    }
    assertThat(read("SIINFEKL\nGATGAAGTK\nYLQPRTFLL\n")).hasSize(3);
    assertThat(read("ova,SIINFEKL\nrich,GATGAAGTK\n")).hasSize(2);
    assertThat(read("ovalbumins,SIINFEKL\n")).containsExactly("ovalbumins=SIINFEKL");
    assertThat(read("pep A,SIINFEKL\npeptide B,GILGFVFTL\n")).hasSize(2);
  }

  @Test
  void aFirstPatternIsNotTakenForHeadings() throws IOException {
    assertThat(read("p53,rrrcwwgyyy\nebox,canntg\n"))
        .containsExactly("p53=rrrcwwgyyy", "ebox=canntg");
    assertThat(read("id,Sequence A,Sequence B\np,ACGTAC,GGTTAA\n"))
        .containsExactly("p_Sequence_A=ACGTAC", "p_Sequence_B=GGTTAA");
  }

  @Test
  void headingsAreNotTakenForAFirstPattern() throws IOException {
    assertThat(read("Our primers\nname,Sequence F,Sequence R\np,ACGTAC,GGTTAA\n"))
        .containsExactly("p_Sequence_F=ACGTAC", "p_Sequence_R=GGTTAA");
    assertThat(read("Name,Target,Sequence A\np,16S,ACGTAC\n")).containsExactly("p=ACGTAC");
    assertThat(read("label,strand\np,ACGTAC\n")).containsExactly("p=ACGTAC");
  }

  @Test
  void garbledNamesAreAnnounced() throws IOException {
    // In this code page, some pairs of bytes happen to be valid UTF-8.
    assertThat(read("name,seq\n度猜仓渐,ACGTAC\n".getBytes(Charset.forName("GBK")))).hasSize(1);
    assertThat(warnings).singleElement().asString().contains("not UTF-8");
  }

  @Test
  void textPatternsThatDifferInCaseAreNotMerged() {
    alphabet = Alphabet.TEXT;
    assertRefused(">a\nword\n>a\nWord\n", "record 2 (a): an earlier pattern");
  }

  @Test
  void faultsNameTheirPlace() {
    assertRefused("# epitopes\n>ova\nSIINFEKL\n", "line 2: a FASTA header in a table");
    assertRefused("name,sequence\na,ACGTAC\nTotal\n", "a note, begin it with #");
    assertRefused("", "holds no patterns");
    assertRefused("name,sequence\n", "holds no patterns");
    assertRefused("name,sequence\na,ACGTAC\nb,\n", "line 3: no pattern in column sequence");
    assertRefused("a,/5Odd/ACGTACGTACGTACGT\nb,ACGTAC\n", "line 1: '/5Odd/ACGT");
    assertRefused("name,sequence\na,ACGTAC\na,GGGTAC\n", "line 3 (a): an earlier pattern");
    assertRefused(">a\nACGT\n>a\nACGA\n", "record 2 (a): an earlier pattern");
    assertRefused("name,sequence\nP1,NA\nP2,ACGTAC\n", "line 2: no pattern");
    assertRefused("P1,TBD\nP2,ACGTAC\n", "line 1: no pattern");
    assertRefused(
        "name,sequence\nP1,ACGTAC\nP2,Standard\n",
        "line 3: 'Standard' in column sequence is a word");
    assertRefused("Nr,Basen\nP1,fehlt\nP2,ACGTAC\n", "line 2: 'fehlt'");
    assertRefused("id,F,R\na,ACGTACGTACGT,ACGTAC?TACGT\n", "line 2: 'ACGTAC?TACGT' in column R");
    assertRefused("S1 ACGTACGTAC GGTTAACCAA\n", "line 1: this may be one sequence");
    assertRefused("a,ACGTrACGT\n", "'r' may be an IUPAC code or a modified sugar");
    assertRefused(">a\nACGT[AC\n", "record 1 (a) is not a sequence: '['");
    assertRefused(
        "id,forward,reverse\na,ACGTAC,/5Odd//iOdder//iOddest/ACGTACGTAC\n", "in column reverse");
    assertRefused("LOCUS       pUC19\n", "GenBank");
    assertRefused("1,2\n3,4\n", "head that column 'sequence'");
    assertRefused("PK\3\4workbook", "spreadsheet");
  }

  private void assertRefused(String content, String cause) {
    assertThatThrownBy(() -> read(content))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("patterns", cause);
  }

  @Test
  void damagedTablesAreReadOrRefusedButNeverCrash() throws IOException {
    var random = new Random(12);
    String spice = ",;\t\"\n\r #>@'5A\0";
    int refused = 0;
    for (int round = 0; round < 600; round++) {
      var text = new StringBuilder("name,sequence,note\ng1,ACGTAC,x\ng2,\"GGYTTA\",y\n");
      for (int i = random.nextInt(8); i >= 0 && !text.isEmpty(); i--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(6), "" + spice.charAt(random.nextInt(spice.length())));
      }
      try {
        assertThat(read(text.toString())).isNotEmpty();
      } catch (BadInputException _) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 599);
  }
}
