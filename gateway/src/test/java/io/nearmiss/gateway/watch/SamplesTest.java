package io.nearmiss.gateway.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.io.table.SpreadsheetText;
import io.nearmiss.core.sample.SampleNamer;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.sample.SampleType;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.store.legacy.SheetsV1;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SamplesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fastq_pass/barcode02/x.fastq.gz    | ''                                      | barcode02
          c/fastq_fail/unclassified/x.fq     | ch=4                                    | unclassified
          bam_pass/ward 3/x.bam              | SM:Z:barcode02                          | ward 3
          barcode04/x.fastq                  | ''                                      | barcode04
          demux/SQK-NBD114-24_barcode11.bam  | ''                                      | barcode11
          fastq_pass/x.fastq                 | ch=1 barcode=barcode06 truebc=1         | barcode06
          x.fastq                            | barcode_alias=soil ch=1 barcode=barcode06 | soil
          x.fastq                            | 'ch:i:1\tSM:Z:barcode06\tal:Z:top soil' | top soil
          x.bam                              | BC:Z:SQK-RBK114-96_barcode96            | barcode96
          x.bam                              | BC:Z:ACGTAC                             | default
          x.fastq                            | rear_barcode=barcode06                  | default
          barcode02/x.fastq                  | barcode=barcode03 barcode_alias=old     | barcode02
          barcode02/x.fastq                  | barcode=barcode02 barcode_alias=new     | new
          Data/Liver_2_S1_L001_R2_001.fastq.gz | 2:N:0:ATCACG                          | Liver_2
          Liver_S12_R1_001.fastq.gz          | ''                                      | Liver
          fastq_pass/x.fastq                 | ''                                      | default
          fastq_pass/barcode07/x.fastq       | barcode=barcode07 barcode_alias=other   | sheet
          fastq_pass/other/x.fastq           | barcode=barcode07                       | sheet
          x.fastq                            | barcode=BC07                            | sheet
          """)
  void namesTheSample(String input, String header, String sample) {
    var namer = namer(input, SampleSheet.parse("barcode,alias\nbarcode07,sheet"));
    assertThat(namer.of(withHeaders(header), 0)).isEqualTo(sample);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x.sam           | SM:barcode01~al:ward 3 | RG:Z:g                     | ward 3
          x.sam           | SM:barcode01~BC:ACGT   | RG:Z:g                     | barcode01
          x.sam           | SM:barcode07~al:other  | RG:Z:g                     | sheet
          x.sam           | SM:NA12878~BC:ACGT-TTA | RG:Z:g                     | NA12878
          x.sam           | BC:kit_barcode03       | RG:Z:g                     | barcode03
          x.sam           | SM:library             | BC:Z:kit_barcode04~RG:Z:g  | barcode04
          x.sam           | SM:library             | RG:Z:g~BC:Z:soil           | soil
          x.sam           | SM:barcode01~al:group  | RG:Z:g~al:Z:own            | own
          x.sam           | SM:barcode01~al:group  | RG:Z:unknown               | default
          barcode02/x.sam | SM:barcode01~al:old    | RG:Z:g                     | barcode02
          barcode02/x.sam | SM:library             | RG:Z:g                     | barcode02
          """)
  void namesTheSampleByItsReadGroup(String input, String group, String tags, String sample) {
    String sam = "@RG~ID:h~SM:x\n@RG~ID:g~%s\nr~4~*~0~0~*~*~0~0~AC~II~%s\n".formatted(group, tags);
    byte[] bytes = sam.replace('~', '\t').getBytes(StandardCharsets.UTF_8);
    try (var reader = SequenceReader.open(new ByteArrayInputStream(bytes), input)) {
      var sheet = SampleSheet.parse("barcode,alias\nbarcode07,sheet");
      var namer = namer(input, sheet);
      assertThat(namer.of(reader.next(100), 0)).isEqualTo(sample);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          flow_cell_id,barcode,alias~PA1,1,a~PA2,1,b    | barcode01/x.fq | flow_cell_id=PA2 | b
          flow_cell_id,barcode,alias~PA1,1,a            | barcode01/x.fq | PU:Z:PA2 | barcode01
          flow_cell_id,barcode,alias~PA1,1,a~PA2,1,b    | barcode01/x.fq | '' | barcode01
          position_id,barcode,alias~1A,1,a~1B,1,b       | 20250603_1201_1B_PA1_aaaaaaaa/fastq_pass/barcode01/x.fq | '' | b
          flow_cell_id,sample_id,barcode~PA1,pool,1     | barcode01/x.fq | flow_cell_id=PA1 | barcode01
          flow_cell_id,sample_id,barcode~PA1,pool,1     | barcode01/x.fq | flow_cell_id=PA2 | PA2/barcode01
          sample_id,barcode~pool,1~pool,2               | barcode01/x.fq | '' | barcode01
          sample_id,barcode~a,1~b,2                     | barcode01/x.fq | '' | a
          flow_cell_id,sample_id~PA1,a~PA2,b            | fastq_pass/x.fq | flow_cell_id=PA2 | b
          internal_barcode,external_barcode,alias~internal01,external02,a~internal02,external01,b | fastq_pass/external01/internal02/x.fq | '' | b
          [Header],~Sample_ID,Name~[Data],~Sample_ID,Sample_Name~7,a_b | a-b_S1_L001_R1_001.fq | '' | a_b
          [BCLConvert_Data],~Sample_ID,alias~s1,a~[Cloud_Data],~Sample_ID,alias~s1,b | s1_S1_R1_001.fq | '' | a
          barcode,alias~siteA,sink                      | siteA/x.fq | '' | sink
          barcode,alias~7,sink                          | 7/x.fq | '' | default
          barcode,alias~9,sink                          | x.fq | barcode=barcode01 barcode_alias=barcode01 | barcode01
          """)
  void appliesTheRowThatIsMeant(String sheet, String input, String header, String sample) {
    assertThat(namer(input, SampleSheet.parse(sheet.replace('~', '\n'))).of(withHeaders(header), 0))
        .isEqualTo(sample);
  }

  @Test
  void everyRowIsAppliedOrNamedInAWarning() {
    var sheet =
        SampleSheet.parse(
            "barcode,alias,type\n1,a,na\n2,,ntc\n3,,\n4,b,stool\n5,c,positive_control_1\n6,,");

    assertThat(sheet.samples()).containsExactly("a", "b", "barcode02", "c");
    assertThat(sheet.typeOf("barcode02")).isEqualTo(SampleType.NO_TEMPLATE_CONTROL);
    assertThat(sheet.typeOf("c")).isEqualTo(SampleType.POSITIVE_CONTROL);
    assertThat(sheet.warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).contains("lines 4, 7: there is no alias"),
            warning -> assertThat(warning).contains("line 5: the type \"stool\""));
  }

  @Test
  void refusesAnAliasThatAMixOfEncodingsHasGarbled() {
    byte[] sheet = "barcode,alias,note\n1,Zoë,?".getBytes(StandardCharsets.UTF_8);
    sheet[sheet.length - 1] = (byte) 0xb5;
    assertThatThrownBy(() -> SampleSheet.parse(SpreadsheetText.decode(sheet)))
        .hasMessageContaining("is garbled; save the sheet as CSV UTF-8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Zoë", "Größe", "Ødegård", "5 µl", "SÃO JOÃO", "José’s", "37°"})
  void readsAccentsAtTheVeryEndOfAShortSheet(String alias) {
    for (String encoding : new String[] {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"}) {
      byte[] sheet = ("barcode,alias\n1," + alias).getBytes(Charset.forName(encoding));
      assertThat(SampleSheet.parse(SpreadsheetText.decode(sheet)).aliasOf("1", "", ""))
          .isEqualTo(alias);
    }
  }

  @Test
  void aStoredSheetLoadsThoughItsRowsWouldBeRefusedToday() {
    var sheet = SheetsV1.read("barcode,alias\n1,a\n1.0,b\n#N/A,c\n2,Ïî÷âà\n");

    assertThat(sheet.aliasOf("barcode01", "", "")).isEqualTo("a");
    assertThat(sheet.aliasOf("barcode02", "", "")).isEqualTo("Ïî÷âà");
  }

  @Test
  void aFoldersNameMayStandAmongNumberedBarcodes() {
    assertThat(SampleSheet.parse("barcode,alias\n1,a\nNTC,control\n").aliasOf("NTC", "", ""))
        .isEqualTo("control");
  }

  @ParameterizedTest
  @ValueSource(strings = {"12", "12.0", "12,00", "1.20E+01", "１２", "NB12", "Barcode 012"})
  void knowsABarcodeHoweverItsNumberIsWritten(String cell) {
    var sheet = SampleSheet.parse("barcode;alias\n" + cell + ";soil\nbarcode12a;river\n");

    assertThat(sheet.aliasOf("barcode12", "", "")).isEqualTo("soil");
    assertThat(sheet.aliasOf("barcode12a", "", "")).isEqualTo("river");
  }

  @Test
  void followsTheHeadersOfAMixedFile() {
    var namer = namer("x.fq", SampleSheet.NONE);
    SequenceBatch batch = withHeaders("barcode=barcode01", "", "barcode=barcode02");
    assertThat(namer.of(batch, 0)).isEqualTo("barcode01");
    assertThat(namer.of(batch, 1)).isEqualTo("default");
    assertThat(namer.of(batch, 2)).isEqualTo("barcode02");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "barcode,alias\r\nbarcode01,\"Zoë, ward 2\"\r\n,\r\n,\r\n",
        "sep=;\r\nBarcode;Alias\r\nNB01;Zoë, ward 2\r\nNB02;\r\n",
        "Run 7, May;;\r\r alias ; kit ; BARCODE\rZoë, ward 2\u00a0;LSK;1",
        "sample_id\tbarcode\talias\nlibrary\tbarcode01\tZoë, ward 2\nmade on Monday\n",
        "\"Sample name\", \"Barcode\"\n\"Zoë,\nward 2\", \"01\"\n\"Sample name\", \"Barcode\"\n"
      })
  void readsSheetsAsSpreadsheetsSaveThem(String text) {
    for (String encoding : new String[] {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"}) {
      String decoded = SpreadsheetText.decode(text.getBytes(Charset.forName(encoding)));
      assertThat(SampleSheet.parse(decoded).aliasOf("barcode01", "", "")).isEqualTo("Zoë, ward 2");
    }
    assertThat(SampleSheet.parse("\ufeff" + text).aliasOf("barcode01", "", ""))
        .isEqualTo("Zoë, ward 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "barcode01,a                    | needs a header row",
        "barcode,alias                  | no row with both",
        "barcode,alias~1,a~~barcode01,b | line 4: barcode01 is both",
        "barcode,alias,type~1,a,control | line 2: the type \"control\" must be",
        "barcode,alias,type~1,a,ntc~2,a,test | line 3: \"a\" has two types",
        "barcode,alias,barcode,alias~1,a,2,b | two columns are headed barcode",
        "barcode,alias~,a               | line 2: \"a\" has no barcode",
        "barcode,alias~1,a~2,\"b~3,c    | line 3: a quote is never closed",
        "barcode,alias~1,a~#N/A,b       | line 3: \"#N/A\" is not a barcode",
        "barcode,alias~1,a~2.5,b        | line 3: \"2.5\" is not a barcode",
        "barcode,alias~1,a\33[0m        | line 2: the alias holds a control",
        "barcode,alias~1,Ïî÷âà          | save the sheet as CSV UTF-8",
        "PK\3\4 workbook                | save the workbook as CSV"
      })
  void refusesSheetsThatItCannotTrust(String text, String cause) {
    assertThatThrownBy(() -> SampleSheet.parse(text.replace('~', '\n')))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  private static SequenceBatch withHeaders(String... headers) {
    var rows = new ByteRows.Builder();
    for (String header : headers) {
      rows.append(header).endRow();
    }
    ByteRows all = rows.take();
    return new SequenceBatch(all, all, all, all, null, all);
  }

  private static SampleNamer namer(String path, SampleSheet sheet) {
    return new SampleNamer(SampleNamer.originAlone(path), sheet);
  }
}
